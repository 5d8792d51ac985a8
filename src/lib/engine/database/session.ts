import type { Field } from '$lib/data/field';
import type { PackedBatch } from '$lib/data/packing';
import { Stopped } from '../gate';
import type { FileSystem } from '../host';
import { Cursor } from './cursor';
import type { Line } from './line';
import type { DatabaseLink, InsertTarget, Outcome, RunOptions } from './link';
import type { Turns } from './turns';

/** How long a call in progress may take to end by itself, before a stop cuts its link. */
const GRACE_MS = 500;

/** One transform's or action's use of a database. Its calls do not overlap. */
export interface Session extends Pick<
  DatabaseLink,
  'describe' | 'run' | 'insert' | 'open' | 'read' | 'finish'
> {
  /** Whether it is part of a run's one transaction. */
  readonly isTransactional?: boolean;
  /** Until the matching `end`, no one else uses the link. So never wait for a hop in between. */
  begin(isTransaction: boolean): Promise<void>;
  end(commits: boolean): Promise<void>;
  /** Rolls back what is open. It may come in the middle of a call. */
  close(): Promise<void>;
}

/** Where a session's calls go: to a line of its own, a shared one, or one in the run's transaction. */
export interface Seat {
  readonly line: Line;
  readonly turns: Turns;
  leave(): Promise<void>;
}

export class LineSession implements Session {
  /** For each `begin`, whether it was a transaction. */
  private readonly begun: boolean[] = [];
  private endTurn: (() => void) | undefined;
  private cursor: Cursor | undefined;
  private working: Promise<unknown> | undefined;
  private isClosed = false;

  constructor(
    private readonly seat: Seat,
    private readonly files: FileSystem,
  ) {}

  describe(sql: string, parameters: readonly Field[]): Promise<readonly Field[]> {
    return this.inTurn((line) => line.use((link) => link.describe(sql, parameters)));
  }

  run(sql: string, parameters: PackedBatch, options: RunOptions): Promise<Outcome> {
    return this.inTurn((line) => line.use((link) => link.run(sql, parameters, options)));
  }

  insert(target: InsertTarget, rows: PackedBatch, options: RunOptions): Promise<Outcome> {
    return this.inTurn((line) => line.use((link) => link.insert(target, rows, options)));
  }

  open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    return this.inTurn(async (line) => {
      await this.closeCursor();
      const fields = await line.use((link) => link.open(sql, parameters));
      this.cursor = new Cursor(line, this.files);
      return fields;
    });
  }

  read(rows: number): Promise<PackedBatch | undefined> {
    return this.inTurn(() => this.cursor!.read(rows));
  }

  finish(): Promise<void> {
    return this.inTurn(() => this.closeCursor());
  }

  begin(isTransaction: boolean): Promise<void> {
    return this.inTurn(async (line) => {
      await (isTransaction ? line.begin() : line.use(async () => {}));
      this.begun.push(isTransaction);
    });
  }

  end(commits: boolean): Promise<void> {
    return this.inTurn(async (line) => void (this.begun.pop() && (await line.end(commits))));
  }

  async close(): Promise<void> {
    const { line, turns } = this.seat;
    this.isClosed = true;
    const unfinished = [this.working, this.cursor?.abandon()];
    if (unfinished.some(Boolean)) {
      const timer = setTimeout(() => void line.abort(), GRACE_MS);
      await Promise.allSettled(unfinished);
      clearTimeout(timer);
      // The call that has just ended may have opened one.
      void this.cursor?.abandon();
    }
    if (this.cursor || this.begun.length > 0) {
      this.endTurn ??= await turns.take();
      // Neither can fail unless the link is lost, and then it has been done.
      await this.closeCursor().catch(() => {});
      while (this.begun.length > 0) if (this.begun.pop()) await line.end(false).catch(() => {});
      this.endTurn();
    }
    await this.seat.leave();
  }

  private async closeCursor(): Promise<void> {
    const { cursor } = this;
    this.cursor = undefined;
    await cursor?.close();
  }

  private async inTurn<T>(work: (line: Line) => Promise<T>): Promise<T> {
    if (this.isClosed) throw new Stopped();
    const endTurn = this.endTurn ?? (await this.seat.turns.take());
    if (this.isClosed) {
      endTurn();
      throw new Stopped();
    }
    this.endTurn = endTurn;
    const working = work(this.seat.line).finally(() => {
      this.working = undefined;
      if (this.begun.length > 0) return;
      this.endTurn = undefined;
      endTurn();
    });
    return (this.working = working);
  }
}
