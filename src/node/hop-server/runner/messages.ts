// Between the server and the processes that do its runs.
import type { Workspace } from '$lib/engine/project/project';
import type { CopyMetrics, RunCommand, RunEvent, RunStatus } from '$lib/engine/run-types';
import type { PipelineOrder } from '$lib/engine/runtime';
import type { Settings } from '$lib/model/settings/setting';
import type { FieldsQuestion, RunEnd } from '$lib/remote/messages/native';
import type { ActionStatus } from '$lib/remote/messages/status';

/** Which rows make a web service's response. */
export interface ServiceOutput {
  readonly transform: string;
  readonly field: string;
  readonly statusField: string;
}

export interface Job {
  /** Encoded, as it is stored. */
  readonly submission: string;
  readonly folder: string;
  readonly service?: ServiceOutput;
  /** With every core busy, threads of its own would only slow a run down. */
  readonly hasThreads: boolean;
}

export type ToRunner =
  | { readonly type: 'setup'; readonly workspace: Workspace }
  | { readonly type: 'run'; readonly job: Job }
  | { readonly type: 'command'; readonly command: RunCommand }
  | { readonly type: 'order'; readonly order: PipelineOrder }
  /** The last update is safe, so the next may come. */
  | { readonly type: 'stored' }
  | { readonly type: 'guess'; readonly question: FieldsQuestion }
  /** An encoded `DatabaseQuestion`. */
  | { readonly type: 'database'; readonly question: string };

export interface Progress {
  readonly status: RunStatus;
  readonly copies: readonly CopyMetrics[];
  /** The latest execution of each. */
  readonly actions: readonly ActionStatus[];
}

export interface Update extends Progress {
  readonly type: 'update';
  /** An encoded list, which the server stores unread. */
  readonly events: string;
  readonly eventCount: number;
  /** The latest figures of the runs under this one that are still going. */
  readonly live: readonly RunEvent[];
  readonly ending?: Ending;
}

export interface Ending {
  readonly end: RunEnd;
  /** Encoded `RunRows`, where there are any. */
  readonly rows?: string;
  readonly responseStatus?: number;
  /** Whether the process has grown, and should make way for a fresh one. */
  readonly isWorn?: boolean;
}

export type FromRunner =
  | { readonly type: 'ready' }
  | Update
  /** `rows` is an encoded packed batch. */
  | { readonly type: 'sniffed'; readonly id: number; readonly rows: string }
  | { readonly type: 'guessed'; readonly settings?: Settings; readonly error?: string }
  /** An encoded `DatabaseAnswer`. */
  | { readonly type: 'answered'; readonly answer: string; readonly isWorn: boolean };
