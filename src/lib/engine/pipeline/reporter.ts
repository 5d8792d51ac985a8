import type { LogLine } from '../log';
import type { CopyMetrics } from '../run-types';
import type { Coordinator, RowsReport } from './executor';

const LINES_PER_REPORT = 2000;
const TICK_MS = 125;
/** Each report of figures redraws a page, on cores that the run needs. */
const TICKS_PER_FIGURES = 2;

/** Gathers a thread's log lines, sampled rows and metrics, so that they cross to the coordinator in few messages. */
export class Reporter {
  /** Something that should not wait for the next figures. */
  hasNews = true;
  private lines: LogLine[] = [];
  private rows: RowsReport[] = [];

  constructor(
    private readonly coordinator: Coordinator,
    private readonly metrics: () => CopyMetrics[],
  ) {}

  get isFull(): boolean {
    return this.lines.length >= LINES_PER_REPORT;
  }

  addLine(line: LogLine): void {
    this.lines.push(line);
    this.hasNews = true;
  }

  addRows(rows: RowsReport): void {
    this.rows.push(rows);
    this.hasNews = true;
  }

  /** By the clock, so that all threads report at one moment. Returns the function that ends it. */
  reportRegularly(): () => void {
    let timer: ReturnType<typeof setTimeout>;
    let lastTick = 0;
    // The nearest, because a timer may fire a moment early.
    const tickNow = (): number => Math.round(Date.now() / TICK_MS);
    const schedule = (): void => void (timer = setTimeout(report, (tickNow() + 1) * TICK_MS - Date.now()));
    const report = (): void => {
      const [before, now] = [lastTick, tickNow()].map((tick) => Math.floor(tick / TICKS_PER_FIGURES));
      if (this.hasNews || now !== before) void this.flush();
      lastTick = tickNow();
      schedule();
    };
    schedule();
    return () => clearTimeout(timer);
  }

  flush(): Promise<void> {
    const { lines, rows } = this;
    this.lines = [];
    this.rows = [];
    this.hasNews = false;
    return this.coordinator.report({ lines, rows, metrics: this.metrics() });
  }
}
