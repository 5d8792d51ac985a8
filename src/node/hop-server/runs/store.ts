// History and logs, in LevelDB. A write reaches the system before it resolves, so it outlives a killed process.
import { messageOf, UserError } from '$lib/data/errors';
import type { RunEvent } from '$lib/engine/run-types';
import { ClassicLevel } from 'classic-level';
import { mkdirSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { summaryOf, type RunRecord, type RunSummary } from './record';

const FORMAT = 1;
/** Sorts after every character of a key. */
const LAST = '~';

const KEYS = {
  record: (id: string) => `record!${id}`,
  submission: (id: string) => `submission!${id}`,
  rows: (id: string) => `rows!${id}`,
  /** There while the run is queued or running. */
  active: (id: string) => `active!${id}`,
  summary: ({ registered, id }: RunSummary) => `summary!${padded(registered)}!${id}`,
  /** A list of events, by how many the run had once they were added. */
  events: (id: string, count: number) => `events!${id}!${padded(count)}`,
};

function padded(number: number): string {
  return String(number).padStart(16, '0');
}

/** Each is encoded already. */
export interface Attachments {
  readonly submission?: string;
  readonly events?: string;
  readonly rows?: string;
}

interface Write {
  /** By key. Undefined deletes. */
  readonly changes: Map<string, string | undefined>;
  readonly written: Promise<void>;
}

export class RunStore {
  private next: Write | undefined;
  private lastWrite: Promise<unknown> = Promise.resolve();

  private constructor(private readonly db: ClassicLevel<string, string>) {}

  static async open(folder: string): Promise<RunStore> {
    try {
      // Submissions hold the passwords of the clients' connections.
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      mkdirSync(`${folder}/history`, { recursive: true, mode: 0o700 });
      const db = new ClassicLevel<string, string>(`${folder}/history`);
      await db.open();
      const format = db.getSync('format');
      if (format === undefined) await db.put('format', `${FORMAT}`);
      else if (Number(format) > FORMAT) throw new Error('a later version of Sluice wrote it');
      return new RunStore(db);
    } catch (error) {
      const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
      const reason =
        cause?.code === 'LEVEL_LOCKED' ? 'another server is using it' : messageOf(cause ?? error);
      throw new UserError(`Cannot open the history in ${folder}: ${reason}. --data can name another folder.`);
    }
  }

  async close(): Promise<void> {
    await this.lastWrite;
    await this.db.close();
  }

  /** Saves take effect in the order made. */
  save(record: RunRecord, { submission, events, rows }: Attachments = {}): Promise<void> {
    const { id, phase } = record;
    const { changes, written } = this.nextWrite();
    changes.set(KEYS.record(id), JSON.stringify(record));
    changes.set(KEYS.summary(record), JSON.stringify(summaryOf(record)));
    if (phase !== 'waiting') changes.set(KEYS.active(id), phase === 'ended' ? undefined : '');
    if (submission) changes.set(KEYS.submission(id), submission);
    if (events) changes.set(KEYS.events(id, record.eventCount), events);
    if (rows) changes.set(KEYS.rows(id), rows);
    return written;
  }

  async remove(summary: RunSummary): Promise<void> {
    const { id } = summary;
    await this.db.clear({ gt: KEYS.events(id, 0), lt: KEYS.events(id, Number.MAX_SAFE_INTEGER) });
    const keys = [
      KEYS.record(id),
      KEYS.submission(id),
      KEYS.rows(id),
      KEYS.active(id),
      KEYS.summary(summary),
    ];
    await this.db.batch(keys.map((key) => ({ type: 'del', key })));
  }

  record(id: string): RunRecord | undefined {
    const stored = this.db.getSync(KEYS.record(id));
    return stored === undefined ? undefined : JSON.parse(stored);
  }

  submission(id: string): string | undefined {
    return this.db.getSync(KEYS.submission(id));
  }

  rows(id: string): string | undefined {
    return this.db.getSync(KEYS.rows(id));
  }

  async activeIds(): Promise<string[]> {
    const prefix = KEYS.active('');
    return (await this.db.keys({ gt: prefix, lt: prefix + LAST }).all()).map((key) =>
      key.slice(prefix.length),
    );
  }

  async *summaries(order: 'newest' | 'oldest'): AsyncIterable<RunSummary> {
    for await (const stored of this.db.values({
      gt: 'summary!',
      lt: `summary!${LAST}`,
      reverse: order === 'newest',
    }))
      yield JSON.parse(stored);
  }

  /** The events after the first `from` and up to the `to`-th, in the lists that they were stored in. Rows stay encoded. */
  async *events(
    id: string,
    from: number,
    to: number,
    order: 'newest' | 'oldest' = 'oldest',
  ): AsyncIterable<RunEvent[]> {
    if (from >= to) return;
    const listAt = (key: string, stored: string): RunEvent[] => {
      const events: RunEvent[] = JSON.parse(stored);
      return events.slice(Math.max(0, from - (Number(key.slice(-16)) - events.length)));
    };
    // Most often the last list is all that is asked for, and an iterator costs several times a lookup.
    const lastKey = KEYS.events(id, to);
    const last = listAt(lastKey, this.db.getSync(lastKey) ?? '[]');
    if (order === 'newest') yield last;
    if (last.length < to - from) {
      for await (const [key, stored] of this.db.iterator({
        gt: KEYS.events(id, from),
        lt: lastKey,
        reverse: order === 'newest',
      }))
        yield listAt(key, stored);
    }
    if (order === 'oldest') yield last;
  }

  /** Handing a write to LevelDB's thread costs more than the write, so all that comes during one goes in the next. */
  private nextWrite(): Write {
    if (this.next) return this.next;
    const changes: Write['changes'] = new Map();
    const written = this.lastWrite
      .then(() => nextTurn())
      .then(() => {
        this.next = undefined;
        const batch = this.db.batch();
        for (const [key, value] of changes)
          void (value === undefined ? batch.del(key) : batch.put(key, value));
        return batch.write();
      });
    this.lastWrite = written.catch(() => {});
    return (this.next = { changes, written });
  }
}
