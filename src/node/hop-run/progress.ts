import { copyLabel } from '$lib/engine/pipeline/executor';
import type { CopyMetrics } from '$lib/engine/run-types';

const FIRST_DRAW_MS = 1000;
const REDRAW_MS = 250;
const ERASE_LINE = '\r\x1b[2K';

/** One line at the foot of a terminal that says how far a long run has come. */
export class Progress {
  private readonly started = Date.now();
  private readonly copies = new Map<string, CopyMetrics>();
  private readonly timer = setInterval(() => this.draw(), REDRAW_MS).unref();
  private isDrawn = false;

  constructor(private readonly terminal: Pick<NodeJS.WriteStream, 'write' | 'columns'>) {}

  update(run: number, copies: readonly CopyMetrics[]): void {
    for (const copy of copies) {
      const key = `${run} ${copyLabel(copy)}`;
      if (copy.ended) this.copies.delete(key);
      else this.copies.set(key, copy);
    }
  }

  /** Makes room for a log line. */
  erase(): void {
    if (this.isDrawn) this.terminal.write(ERASE_LINE);
    this.isDrawn = false;
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private draw(): void {
    const elapsed = Date.now() - this.started;
    if (elapsed < FIRST_DRAW_MS) return;
    const parts = [...this.copies.values()].map((copy) => {
      const rows = Math.max(copy.input, copy.read, copy.written, copy.output);
      return `${copy.transform} ${rows.toLocaleString('en-US')}`;
    });
    const line = [`${Math.floor(elapsed / 1000)} s`, ...parts].join(' | ').replace(/\p{Cc}/gu, ' ');
    this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.isDrawn = true;
  }
}
