import { DatabaseError } from '$lib/engine/database/link';
import type { Cell, SqliteDriver, SqliteStatement } from '$lib/formats/sql/sqlite/driver';
import { SqliteLink } from '$lib/formats/sql/sqlite/link';
import { sqliteOptions } from '$lib/formats/sql/sqlite/options';
import loadSqlite, { type Database, type Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import wasmUrl from '@sqlite.org/sqlite-wasm/sqlite3.wasm?url';
import { keepEngine } from '../offline/engines';
import { installFiles } from './sqlite-files';
import { DATA, type EngineFiles, type FileEngine } from './working-copy';

/** The library's types lack these. */
type Sqlite = Sqlite3Static & {
  readonly capi: {
    sqlite3_get_autocommit(database: Database): number;
    sqlite3_column_decltype(statement: number, index: number): string | null;
  };
};

let loaded: Promise<{ sqlite: Sqlite; useFiles: (files: EngineFiles) => string }> | undefined;

async function load(): NonNullable<typeof loaded> {
  await keepEngine('SQLite', [wasmUrl]);
  // It would warn that its own storage, which is not used, needs cross-origin isolation.
  Object.assign(globalThis, { sqlite3ApiConfig: { warn: () => {} } });
  const sqlite = await (loadSqlite() as Promise<Sqlite>);
  return { sqlite, useFiles: installFiles(sqlite) };
}

export const openSqlite: FileEngine = async (connection, files) => {
  const options = sqliteOptions(connection);
  if (files?.get(DATA)!.getSize() === 0 && !options.mayCreate)
    throw new DatabaseError('There is no such file.');
  const { sqlite, useFiles } = await (loaded ??= load());
  const flags = options.isReadOnly ? 'r' : 'c';
  const database = files
    ? new sqlite.oo1.DB(DATA, flags, useFiles(files))
    : new sqlite.oo1.DB(':memory:', flags);
  // Nobody else has the copy. And only so does a write-ahead log work without shared memory.
  database.exec('PRAGMA locking_mode = EXCLUSIVE');
  const driver: SqliteDriver = {
    get isInTransaction() {
      return !sqlite.capi.sqlite3_get_autocommit(database);
    },
    prepare: (sql) => prepare(sqlite, database, sql),
    close: async () => database.close(),
  };
  return SqliteLink.over(driver, options);
};

function prepare({ capi, wasm }: Sqlite, database: Database, sql: string): SqliteStatement {
  const fail = (): never => {
    throw new Error(capi.sqlite3_errmsg(database));
  };
  let statement: ReturnType<Database['prepare']>;
  try {
    statement = database.prepare(sql);
  } catch (error) {
    throw new Error((error as Error).message.replace(/^\w+: sqlite3 result code \d+: /, ''), {
      cause: error,
    });
  }
  const pointer = statement.pointer!;
  const columns = Array.from({ length: statement.columnCount }, (_, index) => ({
    name: capi.sqlite3_column_name(pointer, index),
    type: capi.sqlite3_column_decltype(pointer, index) ?? '',
  }));
  // The library's own ways would make an INTEGER of 2.0, and a number of a small INTEGER.
  const bind = (cell: Cell, index: number): unknown =>
    typeof cell === 'number'
      ? capi.sqlite3_bind_double(pointer, index + 1, cell)
      : typeof cell === 'bigint'
        ? capi.sqlite3_bind_int64(pointer, index + 1, cell)
        : statement.bind(index + 1, cell);
  const cellAt = (_: unknown, index: number): Cell => {
    const type = capi.sqlite3_column_type(pointer, index);
    if (type === capi.SQLITE_INTEGER) return BigInt(capi.sqlite3_column_int64(pointer, index));
    if (type === capi.SQLITE_FLOAT) return capi.sqlite3_column_double(pointer, index);
    if (type === capi.SQLITE_TEXT) return capi.sqlite3_column_text(pointer, index);
    if (type === capi.SQLITE_NULL) return null;
    const start = capi.sqlite3_column_blob(pointer, index);
    return wasm.heap8u().slice(start, start + capi.sqlite3_column_bytes(pointer, index));
  };
  function* rows(cells: Cell[]): IterableIterator<Cell[]> {
    try {
      cells.forEach(bind);
      for (let code; (code = capi.sqlite3_step(pointer)) !== capi.SQLITE_DONE;)
        yield code === capi.SQLITE_ROW ? columns.map(cellAt) : fail();
    } finally {
      capi.sqlite3_reset(pointer);
    }
  }
  return {
    columns,
    rows,
    run: (cells) => (rows(cells).next(), capi.sqlite3_changes(database)),
    free: () => void statement.finalize(),
  };
}
