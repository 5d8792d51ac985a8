// What a host's build of DuckDB offers. Any failure throws an error with DuckDB's message.
import { DatabaseError, type Connection } from '$lib/engine/database/link';
import { refuseOtherOptions } from '../link-parts';

/** A decimal is its digits without the point, and a date or time is the count of its type's units from 1970. */
export type Cell = null | boolean | number | bigint | string | Uint8Array;

export interface DuckResult {
  readonly names: readonly string[];
  /** Some more rows, or undefined at the end. */
  next(): Promise<Cell[][] | undefined>;
}

export interface DuckDriver {
  /**
   * Parameters are texts, which is all that both builds can bind alike. A stream ends with the next query, and may
   * end early without a word when it fails.
   */
  query(sql: string, parameters: readonly (string | null)[], isStream?: boolean): Promise<DuckResult>;
  close(): Promise<void>;
}

export interface DuckOptions {
  readonly isReadOnly: boolean;
  readonly settings: Readonly<Record<string, string>>;
}

const SETTINGS = ['threads', 'memory_limit', 'temp_directory', 'default_order', 'default_null_order'];

export function duckOptions(connection: Pick<Connection, 'options'>): DuckOptions {
  refuseOtherOptions(connection, [...SETTINGS, 'duckdb.read_only', 'access_mode', 'jdbc_stream_results']);
  const { 'duckdb.read_only': readOnly = 'false', access_mode: mode = 'automatic' } = connection.options;
  if (!/^(true|false)$/i.test(readOnly))
    throw new DatabaseError("Its option 'duckdb.read_only' must be true or false.");
  if (!/^(automatic|read_only|read_write)$/i.test(mode))
    throw new DatabaseError("Its option 'access_mode' must be automatic, read_only or read_write.");
  return {
    isReadOnly: /true/i.test(readOnly) || /only/i.test(mode),
    settings: Object.fromEntries(
      Object.entries(connection.options).filter(([name]) => SETTINGS.includes(name)),
    ),
  };
}
