import type { LogLine } from '$lib/engine/log';

const MOST_LINES = 50_000;

/** One line on the screen. A message of several lines gives several. */
export interface LogEntry extends LogLine {
  /** The run that wrote it, and those above it, from the top. */
  readonly runs: readonly number[];
}

/** The newest lines of a run and of the runs that it starts. */
export class RunLog {
  entries = $state.raw<readonly LogEntry[]>([]);
  dropped = $state(0);

  append(added: readonly LogEntry[]): void {
    if (added.length === 0) return;
    const lines = added.flatMap((entry) =>
      entry.message.includes('\n')
        ? entry.message.split(/\r?\n/).map((message) => ({ ...entry, message }))
        : entry,
    );
    const all = this.entries.concat(lines);
    this.dropped += Math.max(all.length - MOST_LINES, 0);
    this.entries = all.length > MOST_LINES ? all.slice(-MOST_LINES) : all;
  }

  clear(): void {
    this.entries = [];
    this.dropped = 0;
  }
}
