import type { RunStatus } from '$lib/engine/run-types';
import type { FlowKind } from '$lib/model/flow/flow';
import type { Phase, RunEnd } from '$lib/remote/messages/native';
import type { Progress, ServiceOutput } from '../runner/messages';

/** What lists show of a run. Times are in milliseconds from 1970. */
export interface RunSummary {
  readonly id: string;
  readonly kind: FlowKind;
  readonly name: string;
  readonly phase: Phase;
  readonly status: RunStatus;
  readonly stopWasAsked?: boolean;
  /** A web service may ask not to be listed. */
  readonly isHidden?: boolean;
  readonly registered: number;
  readonly started?: number;
  readonly ended?: number;
}

export interface RunRecord extends RunSummary, Progress {
  /** The names of its transforms, for the status of a pipeline that has not begun. */
  readonly nodes: readonly string[];
  readonly eventCount: number;
  readonly end?: RunEnd;
  /** It came with its data files, which go when it ends. */
  readonly hasSentFiles?: boolean;
  /** It pauses for someone to look, so it is stopped when nobody does. */
  readonly isPreview?: boolean;
  readonly service?: ServiceOutput;
}

export function summaryOf({
  id,
  kind,
  name,
  phase,
  status,
  stopWasAsked,
  isHidden,
  registered,
  started,
  ended,
}: RunRecord): RunSummary {
  return { id, kind, name, phase, status, stopWasAsked, isHidden, registered, started, ended };
}

/** Hop's words. Its client gives up on a pipeline at any but Initializing, Running and Paused. */
export function descriptionOf({ phase, status, stopWasAsked }: RunSummary): string {
  if (phase === 'waiting') return 'Waiting';
  if (phase === 'ended')
    return status === 'Failed' ? `${stopWasAsked ? 'Stopped' : 'Finished'} (with errors)` : status;
  if (stopWasAsked) return 'Halting';
  if (status === 'Paused') return status;
  return status === 'Preparing' ? 'Initializing' : 'Running';
}
