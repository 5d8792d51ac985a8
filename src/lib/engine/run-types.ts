// How a run is asked for, watched and steered. All of it is plain data, so it can cross threads and networks.
import type { Condition } from '$lib/data/condition';
import type { PackedBatch } from '$lib/data/packing';
import type { FlowKind } from '$lib/model/flow/flow';
import type { LogLevel, LogLine } from './log';
import type { Failure, ResultFile } from './result';
import type { VariableValues } from './variables';

export type RunStatus = 'Preparing' | 'Running' | 'Paused' | 'Halting' | 'Finished' | 'Stopped' | 'Failed';

export type RunCommand = 'pause' | 'resume' | 'stop';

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
  /** In a trial: whether it reached its limit with rows left to give. */
  wasCut?: boolean;
  /** Only from a transform that knows how much work it has, in a unit of its own such as bytes. */
  progress?: { readonly done: number; readonly total: number };
}

/** Pauses the pipeline after every `rows` rows of a transform or, with a condition, at each row that meets it. */
export interface Breakpoint {
  readonly transform: string;
  /** With a condition: how many rows to show, ending with the one that met it. */
  readonly rows: number;
  readonly condition?: Condition;
}

/** Asks a running pipeline for the next rows that one copy reads or writes. */
export interface Sniff {
  /** Comes back with the rows. */
  readonly id: number;
  readonly transform: string;
  readonly copy: number;
  readonly side: 'input' | 'output';
  readonly rows: number;
}

/** What it takes to find a run on a server again. */
export interface RemoteTicket {
  readonly id: string;
  /** The name of the server's metadata. */
  readonly server: string;
  readonly product: 'Sluice' | 'Hop';
  readonly runConfiguration: string;
  /** Whether the run appends to files, so that one which it made there may be only the end of one here. */
  readonly mayAppend?: boolean;
}

/** A file that a remote run wrote in its copy of the project, under the path that it would have here. */
export interface RemoteFile {
  readonly path: string;
  readonly size: number;
  /** It may be only the end of the file that is here, and so must not replace it. */
  readonly isPartial?: boolean;
}

export interface RemoteState {
  readonly server: string;
  readonly phase: 'connecting' | 'sending' | 'queued' | 'running' | 'reconnecting' | 'fetching' | 'ended';
  /** Once the server knows the run. */
  readonly ticket?: RemoteTicket;
  /** The address of the run's page on the server. */
  readonly page?: string;
  readonly bytes?: { readonly done: number; readonly total: number };
  readonly started?: number;
  readonly ended?: number;
  /** The connection was given up while the run may still have been going on. */
  readonly isAbandoned?: boolean;
  /** Those left on the server. */
  readonly files?: readonly RemoteFile[];
}

/** The rows that a transform once sent down each hop, by the next transform's name. */
export interface Replay {
  readonly hops: ReadonlyMap<string, PackedBatch>;
}

/** Stands in for a transform during one run: nothing, a pass-through, a dead end, or given rows. */
export type Substitute = 'remove' | 'bypass' | 'discard' | PackedBatch | Replay;

/**
 * A run on a sample, which nobody asked for. It and the runs under it are confined: nothing is written, and no
 * request is sent. A transform that fails ends its output there, and the others go on.
 */
export interface Trial {
  /** By transform: it ends once it has given this many rows. All that it gives is sent in `rows` events. */
  readonly rowLimits: ReadonlyMap<string, number>;
}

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
  /** Transforms whose every row is sent so. */
  readonly wholeSamples?: readonly string[];
  /** Transforms that change something outside pass their rows on instead, in called pipelines too. */
  readonly skipsWriters?: boolean;
  readonly breakpoints?: readonly Breakpoint[];
  /** By transform name. */
  readonly substitutes?: Readonly<Record<string, Substitute>>;
  readonly trial?: Trial;
  /** Follows this run on a server, from its first line, in place of starting one. */
  readonly ticket?: RemoteTicket;
  /** What a remote run writes stays on the server, to be fetched when the user asks. */
  readonly leavesFiles?: boolean;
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
      /** Absent means now. */
      readonly time?: number;
    }
  | { readonly type: 'status'; readonly status: RunStatus; readonly time?: number }
  | { readonly type: 'remote'; readonly state: RemoteState }
  | { readonly type: 'log'; readonly line: LogLine }
  /** The copies whose figures changed. */
  | { readonly type: 'metrics'; readonly copies: readonly CopyMetrics[] }
  /** In a trial, for each copy that fails. */
  | { readonly type: 'failure'; readonly transform: string; readonly failure: Failure }
  /** A sample comes in pieces, to be joined. `unpack` gives the batch. */
  | {
      readonly type: 'rows';
      readonly purpose: 'sample' | 'breakpoint' | 'sniff' | 'hop';
      readonly sniff?: Sniff['id'];
      /** In a trial, where a transform has several hops or an error hop: where this one leads. */
      readonly to?: string;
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
