// What a pipeline or workflow log is told of a run.
import type { Flow, FlowKind } from '$lib/model/flow/flow';
import { formatLogLine, type LogLine } from './log';
import { copyLabel } from './pipeline/executor';
import type { Result } from './result';
import type { CopyMetrics, RunEventBody } from './run-types';

export interface ActionRecord {
  readonly name: string;
  readonly id: string;
  readonly step: number;
  readonly started: number;
  readonly ended: number;
  readonly success: boolean;
  readonly errors: number;
  readonly exitStatus: number;
  /** The pipeline or workflow that it ran, if any. */
  readonly file: string;
  readonly log: string;
}

/** Plain data. Times are milliseconds from 1970. */
export interface RunRecord {
  readonly phase: 'start' | 'interval' | 'end';
  readonly time: number;
  readonly kind: FlowKind;
  readonly name: string;
  readonly path: string;
  readonly id: string;
  readonly parentId?: string;
  readonly started: number;
  readonly ended?: number;
  readonly status: string;
  readonly errors: number;
  readonly log: string;
  readonly copies: readonly (CopyMetrics & { readonly log: string })[];
  readonly actions: readonly ActionRecord[];
}

export type RunIdentity = Pick<RunRecord, 'name' | 'path' | 'id' | 'parentId'> & Pick<Flow, 'kind'>;

/** Hop's own limit. A run that logs for days must not grow for ever. */
const MOST_LINES = 10_000;

export class RunRecorder {
  private readonly started = Date.now();
  private readonly lines: LogLine[] = [];
  private readonly copies = new Map<string, CopyMetrics>();
  private readonly actions: ActionRecord[] = [];

  constructor(private readonly identity: RunIdentity) {}

  addLine(line: LogLine): void {
    if (this.lines.push(line) >= 2 * MOST_LINES) this.lines.splice(0, MOST_LINES);
  }

  see(event: RunEventBody): void {
    if (event.type === 'metrics') for (const copy of event.copies) this.copies.set(copyLabel(copy), copy);
  }

  addAction(action: Pick<ActionRecord, 'name' | 'id' | 'step' | 'started' | 'file'>, result: Result): void {
    const { success, errors, exitStatus } = result;
    const log = textOf(
      this.lines.filter(({ time, subject }) => time >= action.started && subject !== this.identity.name),
    );
    if (this.actions.push({ ...action, ended: Date.now(), success, errors, exitStatus, log }) > MOST_LINES)
      this.actions.shift();
  }

  record(phase: RunRecord['phase'], result?: Result): RunRecord {
    const { identity, started, lines } = this;
    const time = Date.now();
    const copies = Array.from(this.copies, ([label, copy]) => ({
      ...copy,
      log: textOf(lines.filter(({ subject }) => subject === label)),
    }));
    return {
      ...identity,
      phase,
      time,
      started,
      ended: result && time,
      status: this.describe(phase, result),
      errors: result?.errors ?? copies.reduce((sum, { errors }) => sum + errors, 0),
      log: textOf(lines),
      copies,
      actions: [...this.actions],
    };
  }

  /** In Hop's words, which people's logging pipelines test for. */
  private describe(phase: RunRecord['phase'], result: Result | undefined): string {
    if (phase === 'start') return this.identity.kind === 'pipeline' ? 'Preparing executing' : 'Waiting';
    if (!result) return 'Running';
    return `${result.stopped ? 'Stopped' : 'Finished'}${result.errors > 0 ? ' (with errors)' : ''}`;
  }
}

function textOf(lines: readonly LogLine[]): string {
  return lines.map((line) => `${formatLogLine(line)}\n`).join('');
}
