import { messageOf } from '$lib/data/errors';
import { Stopped } from '$lib/engine/gate';

export interface Loaded<T> {
  /** The latest that came. It stays while the next is on its way. */
  readonly value?: T;
  readonly problem?: string;
  readonly isBusy: boolean;
}

/** For a component: loads again whenever something that `load` reads before its first `await` changes. */
export function loaded<T>(load: (signal: AbortSignal) => Promise<T | undefined>): Loaded<T> {
  let latest = $state.raw<{ value?: T; problem?: string }>({});
  let isBusy = $state(true);
  $effect(() => {
    const outdated = new AbortController();
    const settle = (outcome: typeof latest): void => {
      if (!outdated.signal.aborted) [latest, isBusy] = [outcome, false];
    };
    isBusy = true;
    load(outdated.signal).then(
      (value) => settle({ value }),
      (error) => settle({ problem: error instanceof Stopped ? 'It was cancelled.' : messageOf(error) }),
    );
    return () => outdated.abort();
  });
  return {
    get value() {
      return latest.value;
    },
    get problem() {
      return latest.problem;
    },
    get isBusy() {
      return isBusy;
    },
  };
}
