// The contract between the engine and a workflow action.
import type { UserError } from '$lib/data/errors';
import type { FlowKind } from '$lib/model/flow/flow';
import type { Schema, Settings, SettingsOf } from '$lib/model/settings/setting';
import type { RunAbilities } from '../abilities';
import type { Databases } from '../database/access';
import type { FileSearch } from '../file-walk';
import type { FileSystem } from '../host';
import type { Logger, LogLevel } from '../log';
import type { MetadataStore } from '../project/metadata';
import type { Failure, Result } from '../result';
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
  /** In place of the workflow's. */
  readonly metadata?: MetadataStore;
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
  readonly abilities: RunAbilities;
  readonly databases: Databases;
  /** What the action before this one gave. */
  readonly previous: Result;
  /** How many actions began before this one. */
  readonly step: number;
  /** The log of the workflow and its children so far. Empty unless the declaration `readsLog`. */
  logText(): string;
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
  /** Tells a Repeat action that runs this workflow not to run it again. */
  endRepeat(): void;
  /** How many times this action has run before, in this run of the workflow. */
  readonly round: number;
  /** The latest actions that have ended in this workflow, oldest first. */
  readonly trail: readonly { readonly action: string; readonly success: boolean; readonly time: number }[];
  /** Logs an error that does not end the action, with its place. */
  report(error: UserError): Failure;
  /** Call it now and then in long work, so that pause and stop act. */
  checkpoint(): Promise<void>;
  sleep(milliseconds: number): Promise<void>;
}

export type PlanningContext<S = Settings> = Pick<ActionContext<S>, 'settings' | 'variables' | 'metadata'>;

export interface ActionDeclaration<S extends Schema = Schema> extends Declaration<S> {
  /** Where a workflow begins. It has one such action, and no hop leads to it. */
  readonly isStart?: boolean;
  /** For a start action: whether the workflow begins again whenever it has ended. */
  repeats?(settings: SettingsOf<S>): boolean;
  /** It runs once for all the branches that lead to it, when no more of them can arrive. */
  readonly joins?: boolean;
  /** Its result says nothing, so only unconditional hops from it are followed. */
  readonly unconditional?: boolean;
  /** The files that it reads and that no setting names one by one. A remote run takes them along. */
  filesRead?(context: PlanningContext<SettingsOf<S>>): Promise<(string | FileSearch)[]>;
  /** A check that takes heavy code, made before the workflow begins. Throws `UserError`. */
  check?(settings: SettingsOf<S>): Promise<void>;
  /** Whether it calls `logText`, for which the workflow must keep its log. */
  readsLog?(settings: SettingsOf<S>): boolean;
  /** To fail, return a failed result or throw `UserError`. Either way the failure hops are followed. */
  run(context: ActionContext<SettingsOf<S>>): Promise<Result>;
}

/** Types the settings inside the declaration, and erases them outside so that it fits a catalogue. */
export function defineAction<S extends Schema>(declaration: ActionDeclaration<S>): ActionDeclaration {
  return declaration as unknown as ActionDeclaration;
}
