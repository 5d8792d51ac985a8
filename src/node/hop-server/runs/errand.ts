// A short job that is no run. It gets a run's process, so that whatever befalls it, the server goes on.
import { UserError } from '$lib/data/errors';
import type { FromRunner, ToRunner } from '../runner/messages';
import type { Claim, RunnerPool } from './runner-pool';

export interface Errand<Type extends FromRunner['type']> {
  readonly message: ToRunner;
  readonly answerType: Type;
  /** Completes "Cannot". */
  readonly purpose: string;
  readonly limitMs: number;
  /** Tells the process to stop, which must still answer. */
  readonly signal?: AbortSignal;
}

export function runErrand<Type extends FromRunner['type']>(
  pool: RunnerPool,
  { message, answerType, purpose, limitMs, signal }: Errand<Type>,
): Promise<FromRunner & { type: Type }> {
  pool.checkRoom();
  return new Promise((resolve, reject) => {
    const deny = (reason: string): void => reject(new UserError(`Cannot ${purpose}: ${reason}.`));
    let cancel = (): void => {
      pool.withdraw(claim);
      deny('the client hung up');
    };
    const claim: Claim = {
      deny,
      grant(runner) {
        const timer = setTimeout(() => runner.kill('it took too long'), limitMs);
        cancel = () => runner.send({ type: 'command', command: 'stop' });
        runner.user = {
          onDeath: deny,
          onMessage(answer) {
            if (answer.type !== answerType) return;
            clearTimeout(timer);
            cancel = () => {};
            pool.giveBack(runner, 'isWorn' in answer && answer.isWorn);
            resolve(answer as FromRunner & { type: Type });
          },
        };
        runner.send(message);
      },
    };
    signal?.addEventListener('abort', () => cancel());
    pool.request(claim);
  });
}
