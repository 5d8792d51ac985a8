import { DatabaseError, type Connection } from '$lib/engine/database/link';
import type { LocalLink } from '$lib/formats/sql/embedded/remote-link';
import type { Cell, SqliteDriver, SqliteStatement } from '$lib/formats/sql/sqlite/driver';
import { SqliteLink } from '$lib/formats/sql/sqlite/link';
import { sqliteOptions } from '$lib/formats/sql/sqlite/options';
import { tokensOf } from '$lib/formats/sql/statements';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';

export function openSqlite(connection: Connection, path: string): Promise<LocalLink> {
  const options = sqliteOptions(connection);
  if (path && !options.mayCreate && !existsSync(path)) throw new DatabaseError('There is no such file.');
  const database = new DatabaseSync(path || ':memory:', { readOnly: options.isReadOnly });
  const driver: SqliteDriver = {
    get isInTransaction() {
      return database.isTransaction;
    },
    prepare: (sql, isReal) => prepare(database, sql, isReal),
    async close() {
      // The library ends a statement only when it is collected, and SQLite keeps the file open until all have ended.
      await setImmediate();
      globalThis.gc?.();
      await setImmediate();
      database.close();
    },
  };
  return SqliteLink.over(driver, options);
}

function prepare(database: DatabaseSyncInstance, sql: string, isReal: readonly boolean[]): SqliteStatement {
  const hasReals = isReal.includes(true);
  const statement = database.prepare(hasReals ? withProducts(sql, isReal) : sql);
  statement.setReadBigInts(true);
  statement.setReturnArrays(true);
  const bound = (cells: Cell[]): Cell[] => (hasReals ? asFactors(cells, isReal) : cells);
  return {
    columns: statement
      .columns()
      .map(({ name, type }) => ({ name: name.replaceAll(PRODUCT, '?'), type: type ?? '' })),
    run: (cells) => Number(statement.run(...bound(cells)).changes),
    *rows(cells) {
      yield* statement.iterate(...bound(cells)) as Iterable<Cell[]>;
    },
    free() {},
  };
}

// The library binds 2.0 as an integer, and so too what lies just above 0 or -1. A Number therefore goes in two factors.
const PRODUCT = '(? * 1.0 * ?)';

function withProducts(sql: string, isReal: readonly boolean[]): string {
  const places = tokensOf(sql, 'sqlite').filter(([token]) => token === '?');
  return places.reduceRight(
    (text, { index }, place) =>
      isReal[place] ? text.slice(0, index) + PRODUCT + text.slice(index + 1) : text,
    sql,
  );
}

function asFactors(cells: readonly Cell[], isReal: readonly boolean[]): Cell[] {
  const factors: Cell[] = [];
  cells.forEach((cell, place) => {
    if (!isReal[place]) factors.push(cell);
    else if (typeof cell === 'number' && cell !== 0 && cell - Math.floor(cell) < Number.EPSILON)
      factors.push(-cell, -1n);
    else factors.push(cell, 1n);
  });
  return factors;
}
