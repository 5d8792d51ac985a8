import type { Flow, FlowKind } from '$lib/model/flow/flow';
import type { JsonObject } from '$lib/model/json-document';
import type { DatabaseDesk } from './database/desk';
import type { Host } from './host';
import type { LogLevel, LogSink } from './log';
import type { ParameterSource } from './parameters';
import type { CallStreams } from './pipeline/call-desk';
import type { Catalogue } from './plugin/catalogue';
import type { MetadataStore } from './project/metadata';
import type { RemoteEngine } from './remote-engine';
import type { Result } from './result';
import type { RunRecord } from './run-record';
import type { RunEvent, RunRequest, Sniff } from './run-types';
import type { Scope } from './scope';
import type { Variables, VariableValues } from './variables';

/** What a run and all the runs under it share. */
export interface Runtime {
  readonly host: Host;
  readonly catalogue: Catalogue;
  readonly remote?: RemoteEngine;
  readonly metadata: MetadataStore;
  /** The pipeline logs and workflow logs that are enabled. */
  readonly runLogs: Readonly<Record<FlowKind, readonly JsonObject[]>>;
  readonly emit: (event: RunEvent) => void;
  nextRunId(): number;
  createRun(launch: Launch): FlowRun;
}

/** How to start one pipeline or workflow. */
export interface Launch<F extends Flow = Flow> extends Pick<
  RunRequest,
  | 'runConfiguration'
  | 'startAction'
  | 'sampleRows'
  | 'wholeSamples'
  | 'skipsWriters'
  | 'breakpoints'
  | 'substitutes'
  | 'trial'
  | 'ticket'
  | 'leavesFiles'
> {
  readonly flow: F;
  /** It is a trial, or runs under one. */
  readonly isConfined?: boolean;
  readonly path: string;
  /** Where its variables start from, and where those that it sets may go. */
  readonly caller: Scope;
  /** Seen by this run alone. */
  readonly variables?: VariableValues;
  readonly parameters: ParameterSource;
  readonly previous: Result;
  readonly logLevel: LogLevel;
  /** Also gets its log lines, and those of the runs under it. */
  readonly logCopy?: LogSink;
  readonly parent?: { readonly run: number; readonly step: number };
  /** Transforms whose rows are all wanted, in `captured`. */
  readonly capture?: readonly string[];
  readonly streams?: CallStreams;
  /** The caller's. A run joins its transaction. */
  readonly desk?: DatabaseDesk;
  /** For a logging pipeline: the run that it is told of. */
  readonly observed?: RunRecord;
}

/** `drain` stops the sources, and lets the rows that they have read go through. */
export type PipelineOrder = 'drain' | Sniff;

export interface FlowRun {
  readonly kind: FlowKind;
  /** Never rejects. */
  run(): Promise<FlowResult>;
  pause(): void;
  resume(): void;
  stop(): void;
  order?(order: PipelineOrder): void;
}

export interface FlowResult extends Result {
  readonly captured?: ReadonlyMap<string, Result['rows']>;
  /** Its own, as it left them. */
  readonly variables?: Variables;
  /** Whether an End repeat action ran in this very workflow. */
  readonly endsRepeat?: boolean;
}
