import type { LogLine } from '../log';
import type { CopyMetrics } from '../run-types';
import type { Coordinator, RowsReport } from './executor';

const LINES_PER_REPORT = 2000;

/** Gathers a thread's log lines, sampled rows and metrics, so that they cross to the coordinator in few messages. */
export class Reporter {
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
  }

  addRows(rows: RowsReport): void {
    this.rows.push(rows);
  }

  flush(): Promise<void> {
    const { lines, rows } = this;
    this.lines = [];
    this.rows = [];
    return this.coordinator.report({ lines, rows, metrics: this.metrics() });
  }
}
