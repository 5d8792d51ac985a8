import { messageOf, UserError } from '$lib/data/errors';
import { formatLogLine, type LogLine } from '$lib/engine/log';
import { mkdirSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';

/** Writes log lines as Hop does: errors to standard error, the rest to standard output, and all to a log file. */
export class ConsoleLog {
  private file: number | undefined;

  constructor() {
    // A reader that has gone, such as `head`, must not end the run.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  }

  copyTo(path: string): void {
    try {
      mkdirSync(dirname(path), { recursive: true });
      this.file = openSync(path, 'w');
    } catch (error) {
      throw new UserError(`Cannot write the log file ${path}: ${messageOf(error)}`);
    }
  }

  write(line: LogLine): void {
    const text = `${formatLogLine(line)}\n`;
    (line.level === 'Error' ? process.stderr : process.stdout).write(text);
    if (this.file !== undefined) writeSync(this.file, text);
  }

  async flush(): Promise<void> {
    await Promise.all(
      [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
    );
  }
}
