// SQLite, on whichever build the host has.
import type { Batch } from '$lib/data/batch';
import { messageOf, ValueError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { unpack, type PackedBatch } from '$lib/data/packing';
import {
  DatabaseError,
  type InsertTarget,
  type Outcome,
  type RowFailure,
  type RunOptions,
} from '$lib/engine/database/link';
import type { LocalLink } from '../embedded/remote-link';
import { beginSql, endSql, insertSql } from '../link-parts';
import { packRows, resultFields, type ResultColumn } from '../result-rows';
import { splitStatements, tokensOf, verbOf } from '../statements';
import type { Cell, SqliteDriver, SqliteStatement } from './driver';
import { fieldsOf, isDeclared } from './fields';
import type { SqliteOptions } from './options';
import { cellReader, cellWriter } from './values';

/** So many rows tell the type of a column that declares none. */
const SAMPLE_ROWS = 4096;
const CHANGES_ROWS = /^(insert|update|delete|replace|with)$/;
/** Faults of the database, and not of a row. */
const NOT_THE_ROW =
  /database (table )?is locked|disk is full|disk I\/O|readonly database|malformed$|out of memory/;

type Columns = ResultColumn<NonNullable<Cell>>[];

interface Cursor {
  readonly statement: SqliteStatement;
  readonly rest: IterableIterator<Cell[]>;
  readonly ahead: Cell[][];
  readonly columns: Columns;
}

export class SqliteLink implements LocalLink {
  private cursor: Cursor | undefined;
  /** SQLite has rolled back a transaction that its user has yet to end. */
  private isSpoiled = false;

  private constructor(
    private readonly driver: SqliteDriver,
    private readonly options: SqliteOptions,
  ) {}

  static async over(driver: SqliteDriver, options: SqliteOptions): Promise<SqliteLink> {
    const link = new SqliteLink(driver, options);
    try {
      // The query fails on a file that is no database.
      for (const sql of [...options.pragmas, 'SELECT 1 FROM sqlite_master LIMIT 1']) link.say(sql);
    } catch (error) {
      await driver.close();
      throw error;
    }
    return link;
  }

  async describe(sql: string, parameters: readonly Field[]): Promise<readonly Field[]> {
    return this.withStatement(sql, parameters, (statement) => {
      const isSampled = parameters.length === 0 && !statement.columns.every(isDeclared) && isQuery(sql);
      const rest = isSampled ? statement.rows([]) : [].values();
      try {
        return resultFields(this.columnsOf(sql, statement, take(rest, SAMPLE_ROWS)));
      } finally {
        rest.return?.();
      }
    });
  }

  async run(sql: string, parameters: PackedBatch, options: RunOptions): Promise<Outcome> {
    const batch = unpack(parameters);
    // Each commit waits for the disk.
    const isWrapped = batch.length > 1 && !this.driver.isInTransaction && !this.isSpoiled;
    if (!isWrapped) return this.runRows(sql, batch, options);
    this.say(isQuery(sql) ? 'BEGIN' : this.options.beginning);
    let outcome: Outcome | undefined;
    try {
      return (outcome = this.runRows(sql, batch, options));
    } finally {
      await this.end(0, !!outcome && !this.isSpoiled);
    }
  }

  insert(target: InsertTarget, rows: PackedBatch, options: RunOptions): Promise<Outcome> {
    return this.run(insertSql(target, 'sqlite'), rows, options);
  }

  async open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    const batch = unpack(parameters);
    const statement = this.prepare(sql, batch.fields);
    try {
      if (statement.columns.length === 0) throw new DatabaseError('The SQL is no query: it returns no rows.');
      const rest = statement.rows(batch.fields.map((_, index) => cellWriter(batch, index, this.options)(0)));
      const ahead = take(rest, SAMPLE_ROWS);
      this.cursor = { statement, rest, ahead, columns: this.columnsOf(sql, statement, ahead) };
      return resultFields(this.cursor.columns);
    } catch (error) {
      statement.free();
      throw refusal(error);
    }
  }

  async read(count: number): Promise<PackedBatch | undefined> {
    const { ahead, rest, columns } = this.cursor!;
    try {
      const rows = ahead.length > 0 ? ahead.splice(0, count) : take(rest, count);
      return rows.length > 0 ? packRows(columns, rows) : undefined;
    } catch (error) {
      throw refusal(error);
    }
  }

  async finish(): Promise<void> {
    const { cursor } = this;
    this.cursor = undefined;
    cursor?.rest.return?.();
    cursor?.statement.free();
  }

  async begin(depth: number): Promise<void> {
    this.say(depth === 0 ? this.options.beginning : beginSql(depth));
  }

  async end(depth: number, commits: boolean): Promise<void> {
    const { isSpoiled, driver } = this;
    if (depth === 0) this.isSpoiled = false;
    if (commits && isSpoiled) throw spoiled();
    try {
      // The user's own SQL may have ended it.
      if (driver.isInTransaction) for (const sql of endSql(depth, commits)) this.say(sql);
    } catch (error) {
      // A commit that fails leaves the transaction open.
      if (depth === 0 && driver.isInTransaction) this.say('ROLLBACK');
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.finish();
    await this.end(0, false);
    await this.driver.close();
  }

  private runRows(sql: string, batch: Batch, { isTolerant, limit }: RunOptions): Outcome {
    const writers = batch.fields.map((_, index) => cellWriter(batch, index, this.options));
    const changesRows = CHANGES_ROWS.test(verbOf(sql, 'sqlite'));
    const wasInTransaction = this.driver.isInTransaction;
    const counts = new Array<number>(batch.length).fill(0);
    const failures: RowFailure[] = [];
    const rows: Cell[][] = [];
    return this.withStatement(sql, batch.fields, (statement) => {
      const returnsRows = statement.columns.length > 0;
      for (let row = 0; row < batch.length && (isTolerant || failures.length === 0); row++) {
        const cells: Cell[] = [];
        try {
          for (const write of writers) cells.push(write(row));
          if (returnsRows) {
            const rest = statement.rows(cells);
            const found = take(rest, limit || Infinity);
            rest.return?.();
            for (const one of found) rows.push(one);
            counts[row] = found.length;
          } else counts[row] = statement.run(cells) * Number(changesRows);
        } catch (error) {
          const message = messageOf(error);
          this.isSpoiled = wasInTransaction && !this.driver.isInTransaction;
          if (NOT_THE_ROW.test(message) || (this.isSpoiled && isTolerant)) throw error;
          const named = /constraint failed: [^,]*\.([^,]+)$/.exec(message)?.[1];
          failures.push({
            row,
            message,
            column: error instanceof ValueError ? batch.fields[cells.length].name : named,
          });
        }
      }
      return {
        counts,
        failures,
        rows: returnsRows ? packRows(this.columnsOf(sql, statement, rows), rows) : undefined,
      };
    });
  }

  private columnsOf(sql: string, { columns }: SqliteStatement, rows: readonly Cell[][]): Columns {
    return fieldsOf(sql, columns, rows).map((field) => ({
      field,
      read: cellReader(field.type, this.options),
    }));
  }

  private prepare(sql: string, parameters: readonly Field[]): SqliteStatement {
    if (this.isSpoiled) throw spoiled();
    // SQLite would run the first, and pass over the rest.
    const count = splitStatements(sql, 'sqlite').length;
    if (count !== 1) throw new DatabaseError(`The SQL must be one statement, but it is ${count}.`);
    try {
      return this.driver.prepare(
        sql,
        parameters.map(({ type }) => type === 'Number'),
      );
    } catch (error) {
      throw refusal(error);
    }
  }

  private withStatement<T>(
    sql: string,
    parameters: readonly Field[],
    work: (statement: SqliteStatement) => T,
  ): T {
    const statement = this.prepare(sql, parameters);
    try {
      return work(statement);
    } catch (error) {
      throw refusal(error);
    } finally {
      statement.free();
    }
  }

  private say(sql: string): void {
    this.withStatement(sql, [], (statement) => [...statement.rows([])]);
  }
}

function isQuery(sql: string): boolean {
  const words = tokensOf(sql, 'sqlite').map(([token]) => token.toLowerCase());
  const writes = words.some(
    (word, index) =>
      /^(insert|update|delete)$/.test(word) || (word === 'replace' && words[index + 1] === 'into'),
  );
  return !writes && /^(select|values|with)$/.test(verbOf(sql, 'sqlite'));
}

function take(rest: Iterator<Cell[]>, most: number): Cell[][] {
  const rows: Cell[][] = [];
  for (let next; rows.length < most && !(next = rest.next()).done;) rows.push(next.value);
  return rows;
}

function refusal(error: unknown): DatabaseError {
  if (error instanceof DatabaseError) return error;
  return new DatabaseError(
    messageOf(error).replace(/^database is locked$/, 'The database is locked by another program.'),
  );
}

function spoiled(): DatabaseError {
  return new DatabaseError('The transaction had failed, and was rolled back.');
}
