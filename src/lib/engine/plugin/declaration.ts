import type { Schema } from '$lib/model/settings/setting';
import type { IconNode } from 'lucide';

/** What transforms and actions both state about themselves. */
export interface Declaration<S extends Schema = Schema> {
  /** Hop's id, as in the file's `<type>`. */
  readonly type: string;
  readonly name: string;
  readonly category: string;
  /** More words that search finds it by. */
  readonly tags: readonly string[];
  /** Imported from `lucide`. */
  readonly icon: IconNode;
  readonly help: string;
  readonly settings: S;
}
