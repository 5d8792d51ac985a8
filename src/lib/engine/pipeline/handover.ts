const ROOM = 2;

/** A short queue between a calling transform and the pipeline that it calls. */
export class Handover<T> {
  private readonly items: T[] = [];
  private isClosed = false;
  private waiters: (() => void)[] = [];

  /** Waits for room. After `close`, the item is dropped. */
  async put(item: T): Promise<void> {
    while (this.items.length >= ROOM && !this.isClosed) await this.change();
    if (!this.isClosed) this.items.push(item);
    this.notify();
  }

  /** Undefined once it is closed and empty. */
  async take(): Promise<T | undefined> {
    while (this.items.length === 0 && !this.isClosed) await this.change();
    this.notify();
    return this.items.shift();
  }

  close(): void {
    this.isClosed = true;
    this.notify();
  }

  private change(): Promise<void> {
    return new Promise((wake) => this.waiters.push(wake));
  }

  private notify(): void {
    for (const wake of this.waiters.splice(0)) wake();
  }
}
