// The contract between the engine and a workflow action.
import type { FlowKind } from '$lib/model/flow/flow';
import type { Schema, Settings, SettingsOf } from '$lib/model/settings/setting';
import type { FileSystem } from '../host';
import type { Logger, LogLevel } from '../log';
import type { MetadataStore } from '../project/metadata';
import type { Result } from '../result';
import type { FlowResult, Launch } from '../runtime';
import type { VariableScope } from '../scope';
import type { Variables, VariableValues } from '../variables';
import type { Declaration } from './declaration';

export interface ChildRequest extends Partial<
  Pick<
    Launch,
    'runConfiguration' | 'variables' | 'parameters' | 'previous' | 'logCopy' | 'substitutes' | 'capture'
  >
> {
  readonly kind: FlowKind;
  readonly path: string;
  readonly logLevel?: LogLevel;
}

export interface ActionContext<S = Settings> {
  readonly name: string;
  /** With variables replaced, in the settings that allow them. */
  readonly settings: S;
  /** The workflow's. Change them with `setVariable`. */
  readonly variables: Variables;
  readonly log: Logger;
  readonly files: FileSystem;
  readonly metadata: MetadataStore;
  /** What the action before this one gave. */
  readonly previous: Result;
  /** The parameter values that the workflow was started with, without defaults. */
  readonly parameters: VariableValues;
  /** Returns false where the workflow has no caller so far up. */
  setVariable(name: string, value: string | null, scope: VariableScope): boolean;
  /** Pause and stop reach the child. Throws where its file cannot be opened. */
  runChild(request: ChildRequest): Promise<FlowResult>;
  /** Lets work go on while the workflow moves to the next action. The workflow waits for it before it ends. */
  detach(work: Promise<unknown>): void;
  /** Ends the whole workflow, parallel branches too, once this action returns. */
  abortWorkflow(): void;
  sleep(milliseconds: number): Promise<void>;
}

export type PlanningContext<S = Settings> = Pick<ActionContext<S>, 'settings' | 'variables' | 'metadata'>;

export interface ActionDeclaration<S extends Schema = Schema> extends Declaration<S> {
  /** Where a workflow begins. It has one such action, and no hop leads to it. */
  readonly isStart?: boolean;
  /** Its result says nothing, so only unconditional hops from it are followed. */
  readonly unconditional?: boolean;
  /** The files that it reads and that no setting of its own names. A remote run takes them along. */
  filesRead?(context: PlanningContext<SettingsOf<S>>): Promise<string[]>;
  /** To fail, return a failed result or throw `UserError`. Either way the failure hops are followed. */
  run(context: ActionContext<SettingsOf<S>>): Promise<Result>;
}

/** Types the settings inside the declaration, and erases them outside so that it fits a catalogue. */
export function defineAction<S extends Schema>(declaration: ActionDeclaration<S>): ActionDeclaration {
  return declaration as unknown as ActionDeclaration;
}
