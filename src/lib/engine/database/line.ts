import { Batch } from '$lib/data/batch';
import { pack } from '$lib/data/packing';
import { DatabaseError, isEmbedded, type Connection, type DatabaseHost, type DatabaseLink } from './link';
import { Turns } from './turns';

/** The parameters of a statement that has none, and runs once. */
export const ONCE = pack(new Batch([], [], 1));

/** The embedded databases that are in use on this thread, by any run. */
const embedded = new Map<string, Line>();

/** One link and those who share it. Only the holder of a turn may use it. */
export class Line {
  readonly turns = new Turns();
  /** Of transactions and savepoints. */
  depth = 0;
  /** Set while a cursor has the link. It frees the link, by setting the rest of its rows aside. */
  makeRoom: (() => Promise<void>) | undefined;
  private link: DatabaseLink | undefined;
  private connecting: AbortController | undefined;
  private wasLost = false;
  private users = 0;

  private constructor(
    private readonly host: DatabaseHost,
    private readonly connection: Connection,
    private readonly place?: string,
  ) {}

  /** Each call needs its `leave`. */
  static join(host: DatabaseHost, connection: Connection): Line {
    const place = isEmbedded(connection) ? host.locateDatabase(connection) : undefined;
    const line = (place !== undefined && embedded.get(place)) || new Line(host, connection, place);
    if (place !== undefined) embedded.set(place, line);
    line.users++;
    return line;
  }

  /** Whether a run on this thread has the embedded database. */
  static isInUse(host: DatabaseHost, connection: Connection): boolean {
    return embedded.has(host.locateDatabase(connection));
  }

  async use<T>(work: (link: DatabaseLink) => Promise<T>): Promise<T> {
    await this.makeRoom?.();
    if (!this.link) await this.connect();
    return this.useAsItIs(work);
  }

  /** For the cursor that has the link. */
  async useAsItIs<T>(work: (link: DatabaseLink) => Promise<T>): Promise<T> {
    if (!this.link) throw lost();
    try {
      return await work(this.link);
    } catch (error) {
      if (error instanceof DatabaseError && error.isLost) await this.abort();
      throw error;
    }
  }

  async begin(): Promise<void> {
    await this.use((link) => link.begin(this.depth));
    this.depth++;
  }

  async end(commits: boolean): Promise<void> {
    try {
      if (commits || this.link) await this.use((link) => link.end(this.depth - 1, commits));
    } finally {
      this.depth--;
    }
  }

  async abort(): Promise<void> {
    const { link } = this;
    this.link = undefined;
    this.wasLost = true;
    this.connecting?.abort();
    await link?.abort();
  }

  async leave(): Promise<void> {
    if (--this.users > 0) return;
    // One who joins meanwhile waits here, and so never opens a file that is still being closed.
    const release = await this.turns.take();
    try {
      const { link } = this;
      if (this.users > 0) return;
      this.link = undefined;
      await link?.close();
    } finally {
      if (this.users === 0 && this.place !== undefined) embedded.delete(this.place);
      release();
    }
  }

  private async connect(): Promise<void> {
    // An embedded database opens again for its other users, but never in the middle of a transaction.
    if (this.wasLost && (this.depth > 0 || this.place === undefined)) throw lost();
    const { signal } = (this.connecting = new AbortController());
    const link = await this.host.connect(this.connection, signal);
    try {
      if (signal.aborted) throw lost();
      signal.onabort = () => void link.abort();
      for (const sql of this.connection.openingSql) {
        const [failure] = (await link.run(sql, ONCE, {})).failures;
        if (failure) throw new DatabaseError(`Its SQL to run on connecting failed: ${failure.message}`);
      }
    } catch (error) {
      await link.abort();
      throw error;
    } finally {
      this.connecting = undefined;
    }
    this.link = link;
  }
}

function lost(): DatabaseError {
  return new DatabaseError('The connection was lost, and what had not been committed was rolled back.', true);
}
