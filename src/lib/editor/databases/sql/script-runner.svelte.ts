import { messageOf } from '$lib/data/errors';
import { Stopped } from '$lib/engine/gate';
import { countOf, formatDuration } from '../../ui/format';
import { runUserScript, type ScriptOutcome } from '../reaching/scripts';
import type { DatabaseScope } from '../surroundings';

export const SHOWN_ROWS = 10_000;

/** Runs one script at a time, and says how it went. */
export class ScriptRunner {
  outcome = $state.raw<ScriptOutcome>();
  summary = $state('');
  problem = $state('');
  private running = $state.raw<AbortController>();

  get isRunning(): boolean {
    return !!this.running;
  }

  /** Gives whether all of it ran. */
  async run(scope: DatabaseScope, connection: string, script: string): Promise<boolean> {
    if (this.running) return false;
    const { signal } = (this.running = new AbortController());
    const started = performance.now();
    [this.outcome, this.summary, this.problem] = [undefined, '', ''];
    try {
      const outcome = (this.outcome = await runUserScript(scope, connection, script, SHOWN_ROWS, signal));
      const { statements, done, changed, failure } = outcome;
      const changes = changed === undefined ? '' : `, and changed ${countOf(changed, 'row')}`;
      this.summary = `${countOf(done, 'statement')} ran in ${formatDuration(performance.now() - started)}${changes}.`;
      if (failure)
        this.problem = statements > 1 ? `Statement ${done + 1} of ${statements} failed: ${failure}` : failure;
    } catch (error) {
      this.problem =
        error instanceof Stopped
          ? 'It was cancelled. Statements that had ended stay done.'
          : messageOf(error);
    }
    this.running = undefined;
    return !this.problem;
  }

  cancel(): void {
    this.running?.abort();
  }
}
