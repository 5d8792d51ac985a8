import { messageOf } from '$lib/data/errors';
import { DatabaseError, type Connection } from '$lib/engine/database/link';
import { duckOptions, type Cell, type DuckDriver } from '$lib/formats/sql/duckdb/driver';
import { DuckLink } from '$lib/formats/sql/duckdb/link';
import { PATIENCE_MS, type LocalLink } from '$lib/formats/sql/embedded/remote-link';
import {
  DuckDBInstance,
  type DuckDBPreparedStatement,
  type DuckDBResult,
  type DuckDBValue,
} from '@duckdb/node-api';
import { setTimeout as sleep } from 'node:timers/promises';

const IS_LOCKED = /Could not set lock|used by another process|already open in/;

export async function openDuckdb(connection: Connection, path: string): Promise<LocalLink> {
  const { isReadOnly, settings } = duckOptions(connection);
  const instance = await onceFree(path || ':memory:', {
    ...settings,
    access_mode: isReadOnly ? 'READ_ONLY' : 'READ_WRITE',
    // Nothing is downloaded unasked.
    autoinstall_known_extensions: 'false',
  });
  const session = await instance.connect();
  let last: { sql: string; statement: DuckDBPreparedStatement } | undefined;
  const start = async (
    sql: string,
    parameters: readonly (string | null)[],
    how: 'run' | 'stream',
  ): Promise<DuckDBResult> => {
    if (parameters.length === 0) return session[how](sql);
    if (last?.sql !== sql) {
      const statement = await session.prepare(sql);
      last?.statement.destroySync();
      last = { sql, statement };
    }
    last.statement.bind([...parameters]);
    return last.statement[how]();
  };
  const driver: DuckDriver = {
    async query(sql, parameters, isStream) {
      const result = await start(sql, parameters, isStream ? 'stream' : 'run');
      const next = async (): Promise<Cell[][] | undefined> => {
        const chunk = await result.fetchChunk();
        return chunk?.rowCount ? chunk.getRows().map((row) => row.map(cellOf)) : undefined;
      };
      return { names: result.columnNames(), next };
    },
    async close() {
      // Closing would do this too, but hide a failure.
      if (!isReadOnly) await session.run('CHECKPOINT');
      session.closeSync();
      instance.closeSync();
    },
  };
  return new DuckLink(driver);
}

async function onceFree(path: string, settings: Record<string, string>): Promise<DuckDBInstance> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
    try {
      return await DuckDBInstance.create(path, settings);
    } catch (error) {
      if (!IS_LOCKED.test(messageOf(error))) throw error;
      if (Date.now() > deadline) throw new DatabaseError('Another process is using the database.');
    }
  }
}

/** The library wraps a value in an object, whose one member is named for its unit. */
const UNITS = ['value', 'bytes', 'days', 'micros', 'millis', 'seconds', 'nanos'];

function cellOf(value: DuckDBValue): Cell {
  if (value === null || typeof value !== 'object') return value;
  const unit =
    'months' in value || 'offset' in value || 'tag' in value
      ? undefined
      : UNITS.find((name) => name in value);
  return unit ? Reflect.get(value, unit) : value.toString();
}
