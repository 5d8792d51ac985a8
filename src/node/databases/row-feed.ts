const MOST_WAITING = 8192;

export interface Tap {
  pause(): void;
  resume(): void;
}

/** The rows that a driver pushes, for a reader that pulls. */
export class RowFeed<Column> {
  columns: Column[] | undefined;
  hasEnded = false;
  /** Of a statement that returns no rows. */
  count = 0;
  private rows: unknown[][] = [];
  private error: Error | undefined;
  private wake: (() => void) | undefined;
  private isPaused = false;
  private isDropping = false;

  constructor(private readonly tap: Tap) {}

  /** Only the first result counts. */
  describe(columns: Column[]): void {
    if (this.columns) this.isDropping = true;
    this.columns ??= columns;
    this.wake?.();
  }

  push(row: unknown[]): void {
    if (this.isDropping) return;
    // The reader wakes once the driver has parsed all that has arrived.
    this.wake?.();
    if (this.rows.push(row) < MOST_WAITING || this.isPaused) return;
    this.isPaused = true;
    this.tap.pause();
  }

  end(error?: Error): void {
    this.hasEnded = true;
    this.error ??= error;
    this.wake?.();
  }

  /** Undefined where the statement returns no rows. */
  async described(): Promise<Column[] | undefined> {
    await this.until(() => !!this.columns);
    if (!this.columns && this.error) throw this.error;
    return this.columns;
  }

  /** Empty at the end. An error comes after the rows before it. */
  async take(most: number): Promise<unknown[][]> {
    await this.until(() => this.rows.length > 0);
    if (this.rows.length === 0 && this.error) throw this.error;
    return this.rows.splice(0, most);
  }

  /** Waits for the end, and gives the first rows. */
  async all(most = Infinity): Promise<unknown[][]> {
    const all: unknown[][] = [];
    for (let rows; (rows = await this.take(MOST_WAITING)).length > 0;)
      for (const row of rows) if (all.length < most) all.push(row);
    return all;
  }

  /** Waits for the end, whatever it is. */
  async drop(): Promise<void> {
    this.isDropping = true;
    await this.until(() => false);
  }

  private async until(isReady: () => boolean): Promise<void> {
    while (!this.hasEnded && !isReady()) {
      const woken = new Promise<void>((wake) => (this.wake = wake));
      if (this.isPaused) {
        this.isPaused = false;
        this.tap.resume();
      }
      await woken;
    }
  }
}
