// The contract between the engine and a transform. docs/architecture.md walks through it.
import type { Batch } from '$lib/data/batch';
import type { ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Injected } from '$lib/model/settings/injection';
import type { Schema, Settings, SettingsOf } from '$lib/model/settings/setting';
import type { RunAbilities } from '../abilities';
import type { Databases } from '../database/access';
import type { FileSearch } from '../file-walk';
import type { FileSystem } from '../host';
import type { Logger } from '../log';
import type { MetadataStore } from '../project/metadata';
import type { Result, ResultFile } from '../result';
import type { RunFacts } from '../run-facts';
import type { RunRecord } from '../run-record';
import type { VariableScope } from '../scope';
import type { Spill } from '../spill';
import type { Variables } from '../variables';
import type { PlanningContext } from './action';
import type { FormAid } from './aid';
import type { Call, RunningCall } from './call';
import type { Catalogue } from './catalogue';
import type { Declaration } from './declaration';
import type { FileGuesser } from './file-guesser';

export interface FieldsContext<S = Settings> {
  /** With variables replaced, in the settings that allow them. */
  readonly settings: S;
  readonly variables: Variables;
  /** The fields of the main input. */
  readonly input: readonly Field[];
  /** The transforms whose hops lead here, in the order of those hops. */
  readonly sources: readonly string[];
  /** The fields that come from one of those, such as the one that an `info` setting names. */
  fieldsOf(transform: string): readonly Field[];
}

/** What planning may look at besides the pipeline. */
export interface Surroundings {
  readonly catalogue: Catalogue;
  readonly metadata: MetadataStore;
  /** For reading only: the editor and `--check` plan too. */
  readonly files: FileSystem;
  /** Absent where none may be reached unasked, as under `--check`. For reading only. */
  readonly databases?: Databases;
  /** Takes the database's reason for fields that stay unknown. */
  explainUnknown?(reason: string): void;
  readonly previous: Result;
  /** How many calls lead here. */
  readonly depth: number;
}

export interface DiscoveryContext<S = Settings> extends FieldsContext<S>, Surroundings {}

export interface DatabaseContext<S = Settings> extends DiscoveryContext<S> {
  readonly databases: Databases;
}

export type PreparingContext<S = Settings> = Pick<
  TransformContext<S>,
  'settings' | 'variables' | 'log' | 'files' | 'metadata' | 'databases'
>;

export interface RowReader extends AsyncIterable<Batch> {
  readonly fields: readonly Field[];
  /** Whether any hop feeds it. */
  readonly connected: boolean;
  /** The next batch, never empty, or undefined at the end. The transform may keep it. */
  read(): Promise<Batch | undefined>;
  /** Faster than plain iteration, but a batch's memory is reused once the next is asked for. */
  borrow(): AsyncIterable<Batch>;
}

export interface IncomingStream {
  readonly from: string;
  readonly reader: RowReader;
}

export interface RowWriter {
  /** Waits while the next transforms are behind. Never change a batch's memory after writing it. */
  write(batch: Batch): Promise<void>;
  /**
   * Where the hop copies a batch at once, writes what `make` gives, whose columns then never leave the kernels'
   * memory. So `make` must keep none. False means that nothing was written: it was not called, or gave nothing.
   */
  writeLent?(rows: number, make: () => Batch | undefined): Promise<boolean>;
}

/** Gathers what is wrong with the rows of one batch. */
export interface RowProblems {
  readonly report: ReportProblem;
  /**
   * Sends the reported rows down the error hop, and returns `result`, which must have a row for each row of
   * the batch, without them. With no error hop it fails the run on the first of them.
   */
  settle(result: Batch): Promise<Batch>;
  withoutReported(result: Batch): Batch;
}

/** What the copies of all transforms in a run share. */
export interface PipelineServices {
  /** Claims the next `count` numbers of a named counter that starts at 0, and returns the first. */
  reserve(counter: string, count: number): Promise<number>;
  setVariable(name: string, value: string | null, scope: VariableScope): Promise<void>;
  previousRows(): Promise<Batch[]>;
  previousResult(): Promise<Omit<Result, 'rows'>>;
  facts(): Promise<RunFacts>;
  addResultRows(batch: Batch): Promise<void>;
  addResultFile(file: ResultFile): Promise<void>;
  /** The run that a pipeline log or workflow log has started this one for. */
  observed(): Promise<RunRecord | undefined>;
  /** Starts another pipeline or workflow. Pause and stop reach it. */
  call(call: Call, previous?: Partial<Result>): RunningCall;
  /** Ends the run with no error: at once, or with `drain` once the rows already read have gone through. */
  stop(options?: { readonly drain?: boolean }): Promise<void>;
}

export interface TransformContext<S = Settings> {
  readonly name: string;
  /** From 0. */
  readonly copy: number;
  readonly copies: number;
  readonly settings: S;
  readonly variables: Variables;
  readonly log: Logger;
  /** Files that are still open when the transform ends are closed, and those not committed are discarded. */
  readonly files: FileSystem;
  readonly metadata: MetadataStore;
  readonly catalogue: Catalogue;
  readonly pipeline: PipelineServices;
  readonly abilities: RunAbilities;
  readonly databases: Databases;
  /** What the declaration's `prepare` gave. */
  readonly prepared: unknown;

  readonly input: RowReader;
  /** The rows of the transform that an `info` setting names. */
  info(transform: string): RowReader;
  /** In place of `input` and `info`: a stream for each hop, in their order, or for each copy that sends down one. */
  readApart(by: 'hop' | 'copy'): readonly IncomingStream[];
  /** What the declaration's `fields` gave. */
  readonly outputFields: readonly Field[];
  readonly output: RowWriter;
  /** The hop to the transform that a `target` setting names. */
  target(transform: string): RowWriter;

  /**
   * `batch` is the one last read. A transform that makes its own rows passes them as its `errorHop` describes,
   * with `origin` to say where a row came from, such as "line 7 of a.csv".
   */
  problems(batch: Batch, origin?: (row: number) => string): RowProblems;
  readonly hasErrorHop: boolean;

  /** Hop's I, O and U. The engine counts W, rejected rows, and R for rows that come over hops. */
  count(counter: 'input' | 'output' | 'updated' | 'read', rows: number): void;
  /** For the progress bar, where it knows how much work it has: bytes of a file, or rows still to write. */
  progress(done: number, total: number): void;
  /** How many rows a batch that the transform makes should have, at most. No result may depend on it. */
  readonly batchRows: number;
  /** Bytes of rows to hold before spilling. */
  readonly memoryBudget: number;
  /** Removed when the transform ends. */
  openSpill(folder?: string): Promise<Spill>;
  /** Reading and writing do this. Call it now and then in long work that does neither, so that pause and stop act. */
  checkpoint(): Promise<void>;
  sleep(milliseconds: number): Promise<void>;
}

/** An order that incoming rows must have. */
export interface NeededOrder {
  /** The transform that they come from. Absent means any. */
  readonly stream?: string;
  readonly keys: readonly { readonly name: string; readonly ascending?: boolean }[];
  /** Rows with equal keys need only be together. */
  readonly onlyGrouped?: boolean;
}

export interface TransformDeclaration<S extends Schema = Schema> extends Declaration<S> {
  /**
   * The main port; `rows` unless given. With `any-rows` the incoming hops need not agree on their fields.
   * With `apart` it uses `readApart`. Info and target ports are text settings with those roles.
   */
  readonly input?: 'none' | 'optional' | 'rows' | 'any-rows' | 'apart';
  /** Whether its rows leave by its target ports alone. */
  readonly onlyTargets?: boolean;
  /** It starts once these copies have finished. Its input is queued until then. */
  waitsFor?(settings: SettingsOf<S>): readonly { readonly transform: string; readonly copy: number }[];
  /** The editor warns where a sample of the rows is not so. */
  neededOrders?(settings: SettingsOf<S>): readonly NeededOrder[];
  /** Whether it changes anything outside the pipeline. */
  readonly writes?: boolean;
  /** Narrows `writes` to some settings, as they are before variables are replaced. */
  writesWith?(settings: SettingsOf<S>): boolean;
  /** Whether it needs the `origin` of its incoming fields. */
  readonly readsOrigins?: boolean;
  /** Whether it can have an error hop, which carries the input's fields or else those of `errorFields`. */
  readonly errorHop?: boolean;
  errorFields?(
    context: FieldsContext<SettingsOf<S>> & { readonly output: readonly Field[] },
  ): readonly Field[];
  /** A pure function. The input's fields unless given. Throws `UserError` for settings that cannot work. */
  fields?(context: FieldsContext<SettingsOf<S>>): readonly Field[];
  /** The fields on the hop to `target`, where they are not those of `fields`. */
  targetFields?(context: FieldsContext<SettingsOf<S>>, target: string): readonly Field[] | undefined;
  /**
   * Overrides `fields` where it takes metadata, another file or heavy code to tell, and may throw as that does.
   * Undefined lets `fields` stand. So does `unknown`, which says that only the rows can tell: the
   * transforms downstream are then planned again when their first rows come.
   */
  discoverFields?(
    context: DiscoveryContext<SettingsOf<S>>,
  ): Promise<readonly Field[] | 'unknown' | undefined>;
  /** The files that it reads and that no setting names. A remote run takes them along. */
  filesRead?(context: PlanningContext<SettingsOf<S>>): Promise<(string | FileSearch)[]>;
  /** The CREATE or ALTER statements that its table needs for the incoming rows, each ending in a semicolon. Empty if none. */
  requiredSql?(context: DatabaseContext<SettingsOf<S>>): Promise<string>;
  /** Runs once, before any transform starts. It gives plain data, or undefined if it changed nothing. */
  prepare?(context: PreparingContext<SettingsOf<S>>): Promise<unknown>;
  readonly fromFile?: FileGuesser<SettingsOf<S>>;
  readonly aids?: readonly FormAid<SettingsOf<S>>[];
  /** For metadata injection keys that are no setting of their own: their labels, and what they do. */
  readonly injection?: {
    readonly keys: Readonly<Record<string, string>>;
    apply(settings: SettingsOf<S>, injected: ReadonlyMap<string, Injected>): SettingsOf<S>;
  };
  /** Reads, writes and returns. To fail the run, throw `UserError`. */
  run(context: TransformContext<SettingsOf<S>>): Promise<void>;
}

/** Types the settings inside the declaration, and erases them outside so that it fits a catalogue. */
export function defineTransform<S extends Schema>(
  declaration: TransformDeclaration<S>,
): TransformDeclaration {
  return declaration as unknown as TransformDeclaration;
}
