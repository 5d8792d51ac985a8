import type { Field } from '$lib/data/field';
import type { Schema, SettingsOf } from '$lib/model/settings/setting';
import type { IconNode } from 'lucide';
import type { Ability } from '../host';

/** What transforms and actions both state about themselves. */
export interface Declaration<S extends Schema = Schema> {
  /** Hop's id, as in the file's `<type>`. */
  readonly type: string;
  /** Ids that older files have for it. */
  readonly formerTypes?: readonly string[];
  readonly name: string;
  readonly category: string;
  /** More words that search finds it by. */
  readonly tags: readonly string[];
  /** Imported from `lucide`. */
  readonly icon: IconNode;
  readonly help: string;
  readonly settings: S;
  /** What it asks of the host. A browser has none of these, so there it needs a server. */
  readonly needs?: Ability;
  /**
   * Where, with these settings, the result may differ from Hop's: a sentence for each. `input` is the incoming
   * fields of a transform, where they are known.
   */
  caveats?(settings: SettingsOf<S>, input: readonly Field[]): readonly string[];
}
