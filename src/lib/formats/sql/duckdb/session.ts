// DuckDB's one transaction. It has no savepoints, and most failures end it.
import { messageOf } from '$lib/data/errors';
import { DatabaseError } from '$lib/engine/database/link';
import type { Cell, DuckDriver, DuckResult } from './driver';

/** Of the changes that are remembered, to find the row that fails. */
const MOST_CHARACTERS = 32 << 20;

type Values = readonly (string | null)[];

export class DuckSession {
  isInTransaction = false;
  /** Its transaction has been rolled back, but its user has yet to end it. */
  isSpoiled = false;
  /** How many changes were ever made. */
  changeCount = 0;
  private changes: [string, Values][] | undefined;
  private characters = 0;
  private readonly catalog = new Map<string, Cell[][]>();

  constructor(private readonly driver: DuckDriver) {}

  private async query(sql: string, values: Values, isStream = false): Promise<DuckResult> {
    if (this.isSpoiled) throw spoiled();
    const result = await this.checked(() => this.driver.query(sql, values, isStream));
    return { names: result.names, next: () => this.checked(() => result.next()) };
  }

  /** Only within a transaction, whose state tells whether the rows came to their end or to a failure. */
  async stream(sql: string, values: Values): Promise<DuckResult['next']> {
    const result = await this.query(sql, values, true);
    return async () => {
      const rows = await result.next();
      if (rows || (await this.all('SELECT 1').catch(() => undefined))) return rows;
      const again = (): Promise<unknown> =>
        this.all(`SELECT max(hash(COLUMNS(*))) FROM (${sql})`, values).catch((error) => error);
      const reason = await this.lookBack(this.changeCount, again);
      throw reason instanceof DatabaseError
        ? reason
        : new DatabaseError('The query failed before its last row.');
    };
  }

  async all(sql: string, values: Values = []): Promise<{ names: readonly string[]; rows: Cell[][] }> {
    const result = await this.query(sql, values);
    const rows: Cell[][] = [];
    for (let more; (more = await result.next());) for (const row of more) rows.push(row);
    return { names: result.names, rows };
  }

  /** For a query on the definitions of tables, which is slow. No one else can change those. */
  async catalogRows(sql: string): Promise<Cell[][]> {
    if (!this.catalog.has(sql)) this.catalog.set(sql, (await this.all(sql)).rows);
    return this.catalog.get(sql)!;
  }

  /** Before anything that may change the definition of a table. */
  forgetCatalog(): void {
    this.catalog.clear();
  }

  async change(sql: string, values: Values): ReturnType<DuckSession['all']> {
    const result = await this.all(sql, values);
    this.changeCount++;
    this.characters += values.reduce((sum, value) => sum + 16 + (value?.length ?? 0), sql.length);
    if (this.characters > MOST_CHARACTERS) this.changes = undefined;
    this.changes?.push([sql, values]);
    return result;
  }

  async begin(): Promise<void> {
    await this.all('BEGIN');
    [this.isInTransaction, this.changes, this.characters] = [true, [], 0];
  }

  async end(commits: boolean): Promise<void> {
    const { isSpoiled, isInTransaction } = this;
    [this.isInTransaction, this.isSpoiled, this.changes] = [false, false, undefined];
    // A rollback may undo a definition.
    if (isInTransaction) this.forgetCatalog();
    if (commits && isSpoiled) throw spoiled();
    if (isInTransaction && !isSpoiled) await this.all(commits ? 'COMMIT' : 'ROLLBACK');
  }

  async spoil(): Promise<void> {
    if (!this.isInTransaction || this.isSpoiled) return;
    this.isSpoiled = true;
    await this.driver.query('ROLLBACK', []);
  }

  /** After a failure, lets `look` see the database as it was just before, if that can be done. It all rolls back. */
  async lookBack<T>(changeCount: number, look: () => Promise<T>): Promise<T | undefined> {
    const changes = this.changes?.slice(0, this.changes.length - (this.changeCount - changeCount));
    if (!changes) return undefined;
    this.isSpoiled = false;
    await this.begin();
    try {
      for (const [sql, values] of changes) await this.all(sql, values);
      return await look();
    } catch {
      return undefined;
    } finally {
      await this.spoil();
    }
  }

  private async checked<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      // What follows LINE is the SQL as it was rewritten.
      const message = messageOf(error).replace(/\s*\nLINE \d+:[^]*/, '');
      if (/^(FATAL|INTERNAL) Error/.test(message)) throw new DatabaseError(message, true);
      if (this.isInTransaction) await this.driver.query('SELECT 1', []).catch(() => this.spoil());
      throw new DatabaseError(message);
    }
  }
}

function spoiled(): DatabaseError {
  return new DatabaseError(
    'The transaction had failed, and was rolled back. DuckDB cannot undo a part of one.',
  );
}
