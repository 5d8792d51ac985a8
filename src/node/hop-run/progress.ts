import { copyLabel } from '$lib/engine/pipeline/executor';
import { advanceProgress, describeTimeLeft, percentOf, type RunProgress } from '$lib/engine/run-progress';
import type { CopyMetrics, RemoteState } from '$lib/engine/run-types';

const FIRST_DRAW_MS = 1000;
const REDRAW_MS = 250;
const ERASE_LINE = '\r\x1b[2K';
const BAR_CELLS = 12;

interface RunningPipeline {
  readonly copies: Map<string, CopyMetrics>;
  progress?: RunProgress;
}

/** One line at the foot of a terminal that says how far a long run has come. */
export class Progress {
  private readonly started = Date.now();
  private readonly pipelines = new Map<number, RunningPipeline>();
  private readonly timer = setInterval(() => this.draw(), REDRAW_MS).unref();
  private transfer: string | undefined;
  private isDrawn = false;

  constructor(private readonly terminal: Pick<NodeJS.WriteStream, 'write' | 'columns'>) {}

  update(run: number, copies: readonly CopyMetrics[]): void {
    const pipeline = this.pipelines.get(run) ?? { copies: new Map<string, CopyMetrics>() };
    for (const copy of copies) pipeline.copies.set(copyLabel(copy), copy);
    if ([...pipeline.copies.values()].every(({ ended }) => ended)) this.pipelines.delete(run);
    else this.pipelines.set(run, pipeline);
  }

  showRemote({ phase, bytes }: RemoteState): void {
    const isMoving = bytes && (phase === 'sending' || phase === 'fetching');
    this.transfer = isMoving
      ? `${phase} ${[bytes.done, bytes.total].map((size) => (size / 1e6).toFixed(1)).join(' of ')} MB`
      : undefined;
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
    const pipelines = [...this.pipelines.values()];
    for (const pipeline of pipelines)
      pipeline.progress = advanceProgress(pipeline.progress, [...pipeline.copies.values()], Date.now());
    const elapsed = Date.now() - this.started;
    if (elapsed < FIRST_DRAW_MS) return;
    const parts = pipelines.flatMap(({ progress, copies }) => [
      ...(progress ? [describeProgress(progress)] : []),
      ...[...copies.values()].filter(({ ended }) => !ended).map(describeCopy),
    ]);
    const line = [`${Math.floor(elapsed / 1000)} s`, this.transfer ?? [], parts]
      .flat()
      .join(' | ')
      .replace(/\p{Cc}/gu, ' ');
    this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.isDrawn = true;
  }
}

function describeProgress(progress: RunProgress): string {
  const bar = '#'.repeat(Math.floor(BAR_CELLS * progress.fraction)).padEnd(BAR_CELLS, '-');
  const timeLeft = progress.secondsLeft === undefined ? '' : `, ${describeTimeLeft(progress.secondsLeft)}`;
  return `[${bar}] ${percentOf(progress)}%${timeLeft}`;
}

function describeCopy({ transform, input, read, written, output }: CopyMetrics): string {
  return `${transform} ${Math.max(input, read, written, output).toLocaleString('en-US')}`;
}
