// The options of SQLite's JDBC driver.
import { DatabaseError, type Connection } from '$lib/engine/database/link';
import { refuseOtherOptions } from '../link-parts';

export interface SqliteOptions {
  /** To run on opening. */
  readonly pragmas: readonly string[];
  readonly isReadOnly: boolean;
  readonly mayCreate: boolean;
  readonly beginning: string;
  readonly dateClass: 'integer' | 'text' | 'real';
  /** Of an integer date, where it is stated. Finer parts are then dropped. */
  readonly dateUnit: 'milliseconds' | 'seconds' | undefined;
}

const SWITCH = /^(true|false|on|off|yes|no|0|1)$/i;
const PRAGMAS: Readonly<Record<string, RegExp>> = {
  busy_timeout: /^\d+$/,
  cache_size: /^-?\d+$/,
  page_size: /^\d+$/,
  foreign_keys: SWITCH,
  case_sensitive_like: SWITCH,
  recursive_triggers: SWITCH,
  journal_mode: /^(delete|truncate|persist|wal|memory|off)$/i,
  synchronous: /^(off|normal|full|extra)$/i,
  temp_store: /^(default|file|memory)$/i,
};
const OTHERS: Readonly<Record<string, RegExp>> = {
  // SQLite's flags: to read, to write, and to write or create.
  open_mode: /^[126]$/,
  transaction_mode: /^(deferred|immediate|exclusive)$/i,
  date_class: /^(integer|text|real)$/i,
  date_precision: /^(milli)?seconds$/i,
  date_string_format: /^yyyy-MM-dd HH:mm:ss\.SSS$/,
};

export function sqliteOptions(connection: Pick<Connection, 'options'>): SqliteOptions {
  const allowed = { ...PRAGMAS, ...OTHERS };
  refuseOtherOptions(connection, Object.keys(allowed));
  const { options } = connection;
  for (const [name, value] of Object.entries(options))
    if (!allowed[name].test(value))
      throw new DatabaseError(`Sluice does not support '${value}' for its option '${name}'.`);
  const isReadOnly = options.open_mode === '1';
  const settings = Object.entries({ busy_timeout: '30000', foreign_keys: 'off', ...options });
  return {
    pragmas: settings.filter(([name]) => name in PRAGMAS).map(([name, value]) => `PRAGMA ${name} = ${value}`),
    isReadOnly,
    mayCreate: (options.open_mode ?? '6') === '6',
    // Of two deferred transactions that have both read, one fails at once when they write. Immediate ones wait.
    beginning: `BEGIN ${options.transaction_mode ?? (isReadOnly ? '' : 'IMMEDIATE')}`,
    dateClass: (options.date_class?.toLowerCase() ?? 'integer') as SqliteOptions['dateClass'],
    dateUnit: options.date_precision?.toLowerCase() as SqliteOptions['dateUnit'],
  };
}
