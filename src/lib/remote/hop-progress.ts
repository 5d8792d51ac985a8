import { decodeUtf8 } from '$lib/data/utf8';
import { emptyMetrics } from '$lib/engine/pipeline/copy-state';
import { copyLabel } from '$lib/engine/pipeline/executor';
import type { RemoteJob } from '$lib/engine/remote-engine';
import { lineCounts, type Failure, type Result } from '$lib/engine/result';
import type { CopyMetrics } from '$lib/engine/run-types';
import { portablePacker } from './messages/base64';
import { parseLogText, plainReason } from './messages/log-text';
import { hasEnded, type ActionStatus, type HopStatus, type TransformStatus } from './messages/status';

const COPY_STATUSES: Readonly<Record<string, CopyMetrics['status']>> = {
  Running: 'Running',
  Halting: 'Running',
  Paused: 'Paused',
  Finished: 'Finished',
  Disposed: 'Finished',
  Stopped: 'Stopped',
  Halted: 'Stopped',
};

/** Turns each status from Apache Hop's server into the events that a local run would give. */
export class HopProgress {
  private failure: Failure | undefined;
  private steps = 0;
  private readonly actions = new Map<string, ActionStatus & { step: number; started: number }>();
  private readonly copyStarts = new Map<string, number>();

  constructor(private readonly job: RemoteJob) {}

  take(status: HopStatus): void {
    const { job } = this;
    const { description, transforms, actions, log } = status;
    const nodes = job.launch.flow.nodes.map(({ name }) => name);
    for (const line of parseLogText(decodeUtf8(portablePacker.unpack(log.packed)), nodes)) {
      if (line.level === 'Error')
        this.failure ??= { message: plainReason(line.message), file: job.launch.path, node: line.node };
      job.writeLine(line);
    }
    if (transforms.length > 0)
      job.emit({ type: 'metrics', copies: transforms.map((copy) => this.metricsOf(copy, hasEnded(status))) });
    for (const action of actions) this.follow(action);
    if (description === 'Running' || description === 'Paused') job.setStatus(description);
  }

  outcome({ kind, description, error, transforms, result }: HopStatus): Omit<Result, 'rows' | 'files'> {
    const counted = transforms.reduce((sum, { errors }) => sum + errors, 0) || (result?.errors ?? 0);
    const stopped = this.job.commands.stopped || description === 'Stopped';
    const isFalse = kind === 'workflow' && !result?.success;
    const figures = { counts: lineCounts(transforms), exitStatus: 0, stopped };
    if (counted === 0 && !description.includes('errors') && (stopped || !isFalse))
      return { success: !isFalse, errors: 0, ...figures };
    const failure = this.failure ?? { message: plainReason(error) || `The ${kind} failed on the server.` };
    return { success: false, errors: Math.max(counted, 1), failure, ...figures };
  }

  private metricsOf(copy: TransformStatus, runHasEnded: boolean): CopyMetrics {
    const { input, output, read, written, updated, rejected, errors, description, seconds } = copy;
    const status =
      errors > 0 ? 'Failed' : (COPY_STATUSES[description] ?? (runHasEnded ? 'Stopped' : 'Waiting'));
    const metrics = {
      ...emptyMetrics(copy),
      input,
      output,
      read,
      written,
      updated,
      rejected,
      errors,
      status,
    };
    if (status === 'Waiting') return metrics;
    const started = this.copyStarts.get(copyLabel(copy)) ?? Date.now() - seconds * 1000;
    this.copyStarts.set(copyLabel(copy), started);
    return {
      ...metrics,
      started,
      ended: status === 'Running' || status === 'Paused' ? 0 : started + seconds * 1000,
    };
  }

  // Hop tells only of each action's latest execution, so quick turns of a loop go unseen.
  private follow(action: ActionStatus): void {
    const { name, status, elapsed } = action;
    let known = this.actions.get(name);
    if (known?.status === status && known.elapsed === elapsed) return;
    const announce = (state: 'started' | 'succeeded' | 'failed', time: number): void =>
      this.job.emit({ type: 'action', step: known!.step, action: name, time, state });
    if (known?.status !== 'RUNNING') {
      known = { ...action, step: this.steps++, started: Date.now() - elapsed };
      announce('started', known.started);
    }
    if (status !== 'RUNNING')
      announce(status === 'FINISHED' ? 'succeeded' : 'failed', known.started + elapsed);
    this.actions.set(name, { ...known, ...action });
  }
}
