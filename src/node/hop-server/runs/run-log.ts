import { formatLogLine, type LogLine } from '$lib/engine/log';
import type { RunEvent } from '$lib/engine/run-types';
import type { RunRecord } from './record';
import type { RunStore } from './store';

/** A few long lines must not fill the server's memory either. */
const MOST_CHARACTERS = 32 * 2 ** 20;

function linesOf(events: readonly RunEvent[]): LogLine[] {
  return events.flatMap((event) => (event.type === 'log' ? [event.line] : []));
}

export function logText(lines: readonly LogLine[]): string {
  return lines.map((line) => `${formatLogLine(line)}\n`).join('');
}

/** The last lines after `from`, oldest first. */
export async function logTail(
  store: RunStore,
  { id, eventCount }: RunRecord,
  from: number,
  most: number,
): Promise<{ lines: LogLine[]; isCut: boolean }> {
  const lines: LogLine[] = [];
  let characters = 0;
  for await (const events of store.events(id, from, eventCount, 'newest')) {
    for (const line of linesOf(events).reverse()) {
      if (lines.length >= most || characters > MOST_CHARACTERS)
        return { lines: lines.reverse(), isCut: true };
      lines.push(line);
      characters += line.message.length;
    }
  }
  return { lines: lines.reverse(), isCut: false };
}

export async function* wholeLog(store: RunStore, { id, eventCount }: RunRecord): AsyncIterable<Buffer> {
  for await (const events of store.events(id, 0, eventCount)) yield Buffer.from(logText(linesOf(events)));
}
