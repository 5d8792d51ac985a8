import type { Field } from '$lib/data/field';
import type { Suggestion } from '$lib/engine/plugin/aid';
import type { Variables } from '$lib/engine/variables';
import type { Schema, Setting, Settings } from '$lib/model/settings/setting';
import { createContext } from 'svelte';
import type { OpenProject } from '../project/open-project.svelte';

export interface BoundAid {
  readonly button?: string;
  suggest?(siblings: Settings): Promise<Suggestion[]>;
  fill?(): Promise<Settings[]>;
}

/** What the controls of a form can offer. */
export interface FormScope {
  readonly project: OpenProject;
  readonly variables: Variables;
  /** All of a transform's or action's form, for a control that depends on other settings. */
  readonly form?: { readonly schema: Schema; readonly values: Settings };
  /** Asks the databases upstream for fields that are not known yet. False if the user backs out. */
  learnFields?(): Promise<boolean>;
  /** The incoming fields: those of the main input, or of the stream that the `info` setting names. */
  fields?(info?: string): readonly Field[];
  /** The transforms that a setting with this role could name. */
  neighbours?(role: 'info' | 'target' | 'transform'): readonly string[];
  /** What the transform itself offers for one of its settings. */
  aidFor?(setting: Setting): BoundAid | undefined;
  /** Told of a file that was picked or uploaded, with the value that it gave. */
  fileChosen?(value: string): void;
}

export const [getScope, setScope] = createContext<FormScope>();
