import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import { unpack, type PackedBatch } from '$lib/data/packing';
import {
  DatabaseError,
  type DatabaseLink,
  type InsertTarget,
  type Outcome,
  type RunOptions,
} from '$lib/engine/database/link';
import { beginSql, endSql, insertSql } from '$lib/formats/sql/link-parts';
import { packRows, resultFields, type ResultColumn } from '$lib/formats/sql/result-rows';
import type mysql from 'mysql2';
import { eachRow, type Execution } from './each-row';
import type { MysqlValues } from './mysql-values';
import { RowFeed } from './row-feed';
import { lostConnection } from './sockets';

const MOST_PARAMETERS = 65_535;
/** Well within the smallest usual `max_allowed_packet`. */
const STATEMENT_BYTES = 2 ** 20;
/** Deadlock, which rolls back the whole transaction, shutdown, and connection killed. */
const ENDS_ALL = [1213, 1053, 1927];
const NO_SUCH_SAVEPOINT = /SAVEPOINT .* does not exist/;

type Feed = RowFeed<ResultColumn<never>> & { key?: bigint };

export class MysqlLink implements DatabaseLink {
  private feed: Feed | undefined;
  private lost: DatabaseError | undefined;
  private limit: number | undefined;
  /** By table: whether a statement that fails leaves nothing behind. */
  private readonly isAtomic = new Map<string, boolean>();

  constructor(
    private readonly client: mysql.Connection,
    private readonly values: MysqlValues,
    private readonly logInAgain: () => Promise<mysql.Connection>,
  ) {
    client.on('error', (error) => this.lose(error));
    client.on('end', () => this.lose(new Error('the server closed it')));
  }

  async describe(sql: string): Promise<readonly Field[]> {
    const feed = this.newFeed();
    this.client.prepare(sql, (error, statement) => {
      if (error) return feed.end(this.translated(error));
      feed.describe(
        (statement as unknown as { columns: mysql.FieldPacket[] }).columns.map((packet) =>
          this.values.column(packet),
        ),
      );
      // The driver would keep it, and tell of the old columns after the table has changed.
      this.client.unprepare(sql);
      feed.end();
    });
    return resultFields((await feed.described())!);
  }

  async run(sql: string, parameters: PackedBatch, { isTolerant, limit }: RunOptions): Promise<Outcome> {
    const batch = unpack(parameters);
    await this.limitTo(limit);
    return eachRow(batch, isTolerant, {
      one: (row) => this.perform(sql, this.values.parameters(batch, row), limit),
    });
  }

  async insert(target: InsertTarget, packed: PackedBatch, { isTolerant }: RunOptions): Promise<Outcome> {
    const batch = unpack(packed);
    const sql = insertSql(target, 'mysql');
    const tuple = `, (${target.columns.map(() => '?').join(', ')})`;
    const insert = (start: number, end: number): Promise<Execution> => {
      const values = Array.from({ length: end - start }, (_, row) =>
        this.values.parameters(batch, start + row),
      );
      return this.perform(sql + tuple.repeat(end - start - 1), values.flat());
    };
    const several =
      batch.length > 1 && (await this.undoesFailures(target.table))
        ? { rows: rowsAtOnce(batch), insert }
        : undefined;
    return eachRow(batch, isTolerant, { one: (row) => insert(row, row + 1), several });
  }

  async open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    await this.limitTo(undefined);
    const columns = await this.start(sql, this.values.parameters(unpack(parameters), 0)).described();
    if (!columns) throw new DatabaseError('The SQL is no query: it returns no rows.');
    return resultFields(columns);
  }

  async read(most: number): Promise<PackedBatch | undefined> {
    const rows = await this.feed!.take(most);
    return rows.length > 0 ? packRows(this.feed!.columns!, rows as never[][]) : undefined;
  }

  async finish(): Promise<void> {
    const dropped = this.feed!.drop();
    // The protocol has no way to say "enough", so a long rest is cut off from another connection.
    let killed: Promise<void> | undefined;
    const timer = setTimeout(() => (killed = this.kill('QUERY')), 200);
    await dropped;
    clearTimeout(timer);
    await killed;
  }

  begin(depth: number): Promise<void> {
    // Unlike BEGIN, this outlasts the commit that TRUNCATE and other DDL imply.
    return this.say(depth === 0 ? 'SET autocommit = 0' : beginSql(depth));
  }

  async end(depth: number, commits: boolean): Promise<void> {
    try {
      for (const sql of endSql(depth, commits)) await this.say(sql);
    } catch (error) {
      // DDL has committed, and taken the savepoint with it.
      if (!NO_SUCH_SAVEPOINT.test((error as Error).message)) throw error;
      if (!commits) await this.say('ROLLBACK');
    }
    if (depth === 0) await this.say('SET autocommit = 1');
  }

  async say(sql: string): Promise<void> {
    await this.perform(sql, []);
  }

  async close(): Promise<void> {
    if (!this.lost) await new Promise((resolve) => this.client.end(resolve));
  }

  async abort(): Promise<void> {
    const isBusy = this.feed?.hasEnded === false;
    this.lose(new Error('it was stopped'));
    if (isBusy) await this.kill('CONNECTION');
  }

  private async perform(sql: string, parameters: unknown[], limit?: number): Promise<Execution> {
    const feed = this.start(sql, parameters);
    const rows = await feed.all(limit);
    return { count: feed.count, key: feed.key, columns: feed.columns, rows: feed.columns && rows };
  }

  private start(sql: string, parameters: unknown[]): Feed {
    const feed = this.newFeed();
    // Not every statement can be prepared.
    const command =
      parameters.length > 0 ? this.client.execute(sql, parameters as never) : this.client.query(sql);
    command.on('fields', (packets?: unknown) => {
      if (packets)
        feed.describe((packets as mysql.FieldPacket[]).map((packet) => this.values.column(packet)));
    });
    command.on('result', (result: unknown) => {
      if (Array.isArray(result)) return feed.push(result);
      const { affectedRows, insertId } = result as mysql.ResultSetHeader;
      feed.count += Number(affectedRows);
      feed.key = BigInt(insertId) || undefined;
    });
    command.on('error', (error) => feed.end(this.translated(error)));
    command.on('end', () => feed.end());
    return feed;
  }

  private newFeed(): Feed {
    if (this.lost) throw this.lost;
    return (this.feed = new RowFeed(this.client));
  }

  private async limitTo(limit: number | undefined): Promise<void> {
    if (limit !== this.limit) await this.say(`SET sql_select_limit = ${limit ?? 'DEFAULT'}`);
    this.limit = limit;
  }

  private async undoesFailures(table: string): Promise<boolean> {
    if (!this.isAtomic.has(table)) {
      const shown = await this.perform(`SHOW CREATE TABLE ${table}`, []).catch(() => undefined);
      this.isAtomic.set(table, /^\) ENGINE=InnoDB/m.test(String(shown?.rows?.[0][1])));
    }
    return this.isAtomic.get(table)!;
  }

  private translated(error: mysql.QueryError): DatabaseError {
    return error.fatal || ENDS_ALL.includes(error.errno ?? 0)
      ? this.lose(error)
      : new DatabaseError(error.message);
  }

  private lose(reason: Error): DatabaseError {
    this.lost ??= lostConnection(reason);
    this.feed?.end(this.lost);
    this.client.destroy();
    return this.lost;
  }

  /** If it fails, the statement ends by itself later. */
  private async kill(what: 'QUERY' | 'CONNECTION'): Promise<void> {
    const other = await this.logInAgain().catch(() => undefined);
    if (other)
      await new Promise((resolve) =>
        other.query(`KILL ${what} ${this.client.threadId}`, () => other.end(resolve)),
      );
  }
}

function rowsAtOnce({ fields, byteSize, length }: Batch): number {
  return Math.max(
    1,
    Math.floor(Math.min(500, MOST_PARAMETERS / fields.length, (STATEMENT_BYTES * length) / byteSize)),
  );
}
