// Between the coordinator of a pipeline run and the threads that run its transform copies.
import type { Field } from '$lib/data/field';
import type { PackedBatch } from '$lib/data/packing';
import type { Settings } from '$lib/model/settings/setting';
import type { AskDesk } from '../database/access';
import type { LogLevel, LogLine } from '../log';
import type { Call } from '../plugin/call';
import type { MetadataStore } from '../project/metadata';
import type { Resolvers } from '../resolvers';
import type { PlainResult } from '../plain-result';
import type { Failure, Result, ResultFile } from '../result';
import type { RunRecord } from '../run-record';
import type { Breakpoint, CopyMetrics, RunCommand, Sniff, Substitute } from '../run-types';
import type { VariableScope } from '../scope';
import type { VariableValues } from '../variables';
import type { RunFacts } from '../run-facts';
import type { CallReply } from './call-desk';

export interface ErrorHopPlan {
  readonly fields: readonly Field[];
  /** Which of the four error fields end the row, in order. */
  readonly parts: readonly ('count' | 'descriptions' | 'fields' | 'codes')[];
  readonly maxErrors: number;
  readonly maxPercent: number;
  readonly minRowsForPercent: number;
}

export interface Partitioning {
  /** With `mirror`, every partition gets every row. */
  readonly method: 'remainder' | 'mirror';
  readonly schema: string;
  readonly field: string;
  /** One for each copy. */
  readonly ids: readonly string[];
  readonly isSchemaMissing: boolean;
}

export interface TransformPlan {
  readonly name: string;
  readonly type: string;
  /** As in the file: variables are replaced per copy. */
  readonly settings: Settings;
  /** With `fed`, it gives the rows of the transform that called the pipeline. */
  readonly standIn?: Exclude<Substitute, 'remove'> | 'fed';
  /** For a writer that is bypassed: the fields that it would add, which are then null. */
  readonly blankFields?: readonly Field[];
  /** Whether its rows go to that transform too. */
  readonly isTapped: boolean;
  readonly copies: number;
  readonly partitioning?: Partitioning;
  readonly distribute: boolean;
  readonly inputFields: readonly Field[];
  readonly outputFields: readonly Field[];
  /** Only rows can tell its fields, or those upstream. As in Hop, a missing field then matters only if a row comes. */
  readonly fieldsUnknown: boolean;
  /** Such a missing field, where planning found it. */
  readonly problem?: string;
  readonly errorHop?: ErrorHopPlan;
  readonly prepared?: unknown;
  readonly sampleRows: number;
  /** In a trial. */
  readonly rowLimit?: number;
  readonly breakpoint?: Breakpoint;
}

export interface CopyId {
  readonly transform: string;
  readonly copy: number;
}

/** One hop between two copies. */
export interface Link {
  readonly id: number;
  readonly from: CopyId;
  readonly to: CopyId;
  readonly fields: readonly Field[];
  readonly isError: boolean;
  readonly isInfo: boolean;
  /** It is no hop and carries no rows. Its end tells the receiver that the sender has finished. */
  readonly isSignal?: boolean;
  /** The receiver's, where the sender must sort its rows into those partitions. */
  readonly partitioning?: Partitioning;
  /** It may have to grow without limit to avoid a deadlock. */
  readonly elastic: boolean;
}

export interface PipelinePlan {
  readonly path: string;
  readonly transforms: readonly TransformPlan[];
  readonly links: readonly Link[];
  readonly variables: VariableValues;
  readonly resolvers: Resolvers;
  readonly metadata: Pick<MetadataStore, 'folders' | 'overrides'>;
  readonly logLevel: LogLevel;
  readonly singleThread: boolean;
  /** Hop's safe mode: incoming rows must agree in their field names too. */
  readonly safeMode: boolean;
  readonly isTransactional: boolean;
  readonly isConfined?: boolean;
  readonly isTrial?: boolean;
  readonly batchRows: number;
  readonly memoryBudget: number;
}

export interface RowsReport extends CopyId {
  readonly purpose: 'sample' | 'breakpoint' | 'sniff' | 'hop';
  readonly sniff?: Sniff['id'];
  readonly to?: string;
  readonly rows: PackedBatch;
}

export interface Report {
  readonly lines: readonly LogLine[];
  readonly metrics: readonly CopyMetrics[];
  readonly rows: readonly RowsReport[];
}

export type Command = RunCommand | 'drain' | Sniff;

/** What a copy may ask of the run. Every call may cross a thread. */
export interface Coordinator {
  report(report: Report): Promise<void>;
  fail(failure: Failure, transform?: string): Promise<void>;
  request(command: RunCommand | 'drain'): Promise<void>;
  reserve(counter: string, count: number): Promise<number>;
  setVariable(name: string, value: string | null, scope: VariableScope): Promise<void>;
  previousRows(): Promise<PackedBatch[]>;
  facts(): Promise<RunFacts>;
  previousResult(): Promise<Omit<Result, 'rows'>>;
  addResultRows(rows: PackedBatch): Promise<void>;
  addResultFile(file: ResultFile): Promise<void>;
  observed(): Promise<RunRecord | undefined>;
  call(id: string, call: Call, previous: PlainResult): Promise<CallReply>;
  feedCall(id: string, rows?: PackedBatch): Promise<void>;
  readCall(id: string): Promise<PackedBatch | undefined>;
  readonly database: AskDesk;
  takeCallerRows(): Promise<PackedBatch | undefined>;
  giveCallerRows(rows: PackedBatch): Promise<void>;
}

export interface Execution {
  readonly finished: Promise<void>;
  command(command: Command): void;
}

export interface CopyExecutor {
  /** The usual size, unless given. */
  readonly mostBatchRows?: number;
  /** A hint that this many threads are about to be wanted. */
  warm(threads: number): void;
  start(plan: PipelinePlan, coordinator: Coordinator): Execution;
}

export function copiesOf(plan: PipelinePlan): CopyId[] {
  return plan.transforms.flatMap(({ name, copies }) =>
    Array.from({ length: copies }, (_, copy) => ({ transform: name, copy })),
  );
}

export function sameCopy(a: CopyId, b: CopyId): boolean {
  return a.copy === b.copy && a.transform === b.transform;
}

export function copyLabel({ transform, copy }: CopyId): string {
  return `${transform}.${copy}`;
}
