// Help that a transform gives its own form, where that takes other files.
import type { Setting, Settings } from '$lib/model/settings/setting';
import type { DiscoveryContext } from './transform';

export interface Suggestion {
  readonly value: string;
  readonly detail?: string;
}

/** Variables are replaced in the settings that it sees, except in the one that it is for. */
export interface FormAid<S = Settings> {
  readonly setting: Setting;
  /** For a text. `siblings` are the other values of its form or row. */
  suggest?(context: DiscoveryContext<S>, siblings: Settings): Promise<readonly (string | Suggestion)[]>;
  /** For a table: the label of a button, and the rows that it gives. */
  readonly button?: string;
  fill?(context: DiscoveryContext<S>): Promise<Settings[]>;
}
