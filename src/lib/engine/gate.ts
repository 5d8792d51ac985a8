/** Thrown into whatever is waiting or working when a run is stopped. It is not a failure. */
export class Stopped extends Error {}

// A longer timer would fire at once.
const LONGEST_TIMER = 2 ** 31 - 1;

/** Everything that one transform copy or workflow waits for goes through its gate, so pause and stop always reach it. */
export class Gate {
  paused = false;
  stopped = false;
  private waiters: (() => void)[] = [];

  /** Makes those who wait look again. */
  readonly notify = (): void => {
    for (const wake of this.waiters.splice(0)) wake();
  };

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.notify();
  }

  stop(): void {
    this.stopped = true;
    this.notify();
  }

  /** Resolves once `ready` holds and there is no pause. */
  async until(ready: () => boolean): Promise<void> {
    while (!this.stopped && (this.paused || !ready()))
      await new Promise<void>((wake) => this.waiters.push(wake));
    if (this.stopped) throw new Stopped();
  }

  pass(): Promise<void> {
    return this.until(() => true);
  }

  /** Waits for work, through a pause too. A stop ends the wait, and not the work. */
  async unlessStopped<T>(start: () => Promise<T>): Promise<T> {
    if (this.stopped) throw new Stopped();
    const work = start();
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.notify();
    };
    work.then(settle, settle);
    while (!this.stopped && !isSettled) await new Promise<void>((wake) => this.waiters.push(wake));
    if (!isSettled) throw new Stopped();
    return work;
  }

  async sleep(milliseconds: number): Promise<void> {
    let due = false;
    const timer = setTimeout(
      () => {
        due = true;
        this.notify();
      },
      Math.min(milliseconds, LONGEST_TIMER),
    );
    try {
      await this.until(() => due);
    } finally {
      clearTimeout(timer);
    }
    if (milliseconds > LONGEST_TIMER) await this.sleep(milliseconds - LONGEST_TIMER);
  }
}
