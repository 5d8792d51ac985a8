// How a run is asked for, watched and steered. All of it is plain data, so it can cross threads and networks.
import type { Condition } from '$lib/data/condition';
import type { PackedBatch } from '$lib/data/packing';
import type { FlowKind } from '$lib/model/flow/flow';
import type { LogLevel, LogLine } from './log';
import type { Failure, ResultFile } from './result';
import type { VariableValues } from './variables';

export type RunStatus = 'Preparing' | 'Running' | 'Paused' | 'Halting' | 'Finished' | 'Stopped' | 'Failed';

export interface CopyMetrics {
  readonly transform: string;
  readonly copy: number;
  status: 'Waiting' | 'Running' | 'Paused' | 'Finished' | 'Stopped' | 'Failed';
  /** Hop's I, O, R, W, U and E. */
  input: number;
  output: number;
  read: number;
  written: number;
  updated: number;
  errors: number;
  rejected: number;
  /** Milliseconds from 1970; 0 until it happens. */
  started: number;
  ended: number;
  /** Milliseconds spent waiting for rows, waiting for room downstream, and otherwise paused or asleep. */
  starved: number;
  blocked: number;
  idle: number;
  /**
   * By the next transform's name: the rows sent to it, those of them that it has not taken yet, and how full
   * the hop is. At a fill of 1 the sender has to wait.
   */
  hops: Record<string, { sent: number; queued: number; fill: number }>;
}

/** Pauses the pipeline after every `rows` rows of a transform or, with a condition, at each row that meets it. */
export interface Breakpoint {
  readonly transform: string;
  /** With a condition: how many rows to show, ending with the one that met it. */
  readonly rows: number;
  readonly condition?: Condition;
}

/** Stands in for a transform during one run: nothing, a pass-through, or given rows. */
export type Substitute = 'remove' | 'bypass' | PackedBatch;

export interface RunRequest {
  readonly kind: FlowKind;
  readonly path: string;
  /** The file's content, where it may differ from what is stored at `path`. */
  readonly content?: Uint8Array;
  /** Empty for the project's default. `local` needs no metadata. */
  readonly runConfiguration?: string;
  readonly logLevel?: LogLevel;
  /** A name that the file does not declare becomes a variable. */
  readonly parameters?: VariableValues;
  readonly startAction?: string;
  /** How many of each transform's first rows to send as `rows` events. None unless given. */
  readonly sampleRows?: number;
  readonly breakpoints?: readonly Breakpoint[];
  /** By transform name. */
  readonly substitutes?: Readonly<Record<string, Substitute>>;
}

/** `run` tells the run that was asked for, which is 0, from those that its actions start. */
export type RunEvent = { readonly run: number } & RunEventBody;

export type RunEventBody =
  | {
      readonly type: 'started';
      readonly kind: FlowKind;
      readonly name: string;
      readonly path: string;
      readonly parent?: { readonly run: number; readonly step: number };
    }
  | { readonly type: 'status'; readonly status: RunStatus }
  | { readonly type: 'log'; readonly line: LogLine }
  /** The copies whose figures changed. */
  | { readonly type: 'metrics'; readonly copies: readonly CopyMetrics[] }
  /** A sample comes in pieces, to be joined. `unpack` gives the batch. */
  | {
      readonly type: 'rows';
      readonly purpose: 'sample' | 'breakpoint';
      readonly transform: string;
      readonly copy: number;
      readonly rows: PackedBatch;
    }
  /** `step` numbers the executions of actions within a workflow, since a loop repeats one. */
  | {
      readonly type: 'action';
      readonly step: number;
      readonly action: string;
      readonly time: number;
      readonly state: 'started' | 'succeeded' | 'failed';
    };

export interface RunOutcome {
  readonly status: 'Finished' | 'Stopped' | 'Failed';
  readonly errors: number;
  readonly failure?: Failure;
  readonly files: readonly ResultFile[];
}

export interface RunControl {
  /** Never rejects: whatever goes wrong is logged and is in the outcome. */
  readonly finished: Promise<RunOutcome>;
  pause(): void;
  resume(): void;
  stop(): void;
}
