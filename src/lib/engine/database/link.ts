// One connection to a database, as a driver offers it. Arguments and results are plain data, so they cross threads.
import { UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { PackedBatch } from '$lib/data/packing';

/** `pglite` is the embedded PostgreSQL. `mysql` covers MariaDB. */
export type Product = 'postgres' | 'pglite' | 'mysql' | 'sqlserver' | 'sqlite' | 'duckdb';

/** With variables replaced and the password readable. */
export interface Connection {
  readonly name: string;
  readonly product: Product;
  readonly host: string;
  readonly port: number | undefined;
  /** For an embedded database, its path. Empty there means one in memory. */
  readonly database: string;
  readonly user: string;
  readonly password: string;
  /** The JDBC driver's, with their names in lower case. A driver refuses one that it cannot honour. */
  readonly options: Readonly<Record<string, string>>;
  /** Run on each new link. */
  readonly openingSql: readonly string[];
}

export function isEmbedded({ product }: Pick<Connection, 'product'>): boolean {
  return product === 'pglite' || product === 'sqlite' || product === 'duckdb';
}

/** Of an embedded database's file or folder, or empty for one in memory. */
export function storedPath({ database }: Connection): string {
  return database === ':memory:' ? '' : database;
}

/** The message is the database's reason, and holds no password. */
export class DatabaseError extends UserError {
  constructor(
    message: string,
    /** The link is of no more use, and what it had not committed is gone. */
    readonly isLost = false,
  ) {
    super(message);
  }
}

export interface RowFailure {
  readonly row: number;
  readonly message: string;
  /** Where the database names one. */
  readonly column?: string;
}

export interface RunOptions {
  /** A row that fails has no effect, and the later ones still run. Otherwise the first failure is the last word. */
  readonly isTolerant?: boolean;
  /** The most rows wanted from each execution. */
  readonly limit?: number;
}

export interface Outcome {
  /** For each row of parameters: how many rows it returned or, if it returns none, matched. 0 where it failed. */
  readonly counts: readonly number[];
  /** What they returned, one after another. Present, if empty, for any statement that can return rows. */
  readonly rows?: PackedBatch;
  readonly failures: readonly RowFailure[];
  /** For each row of parameters, in MySQL, which has no RETURNING. */
  readonly generatedKeys?: readonly (bigint | null)[];
}

/** Names are quoted already. */
export interface InsertTarget {
  readonly table: string;
  readonly columns: readonly string[];
  /** PostgreSQL's COPY. */
  readonly isBulk?: boolean;
}

/**
 * Calls never overlap, and while a cursor is open there are none but `read` and `finish`. `sql` is one statement,
 * with the database's own placeholders. A failure is a `DatabaseError`, and leaves a transaction usable wherever the
 * database has savepoints. The rows before one that fails an intolerant run may have had their effect or not.
 */
export interface DatabaseLink {
  /** The fields of its rows. It changes nothing. */
  describe(sql: string, parameters: readonly Field[]): Promise<readonly Field[]>;
  /** Runs it once for each row of `parameters`, in order. */
  run(sql: string, parameters: PackedBatch, options: RunOptions): Promise<Outcome>;
  /** As an INSERT for each row would, by the fastest way that the database has. */
  insert(target: InsertTarget, rows: PackedBatch, options: RunOptions): Promise<Outcome>;
  /** Opens the cursor. `parameters` has one row. */
  open(sql: string, parameters: PackedBatch): Promise<readonly Field[]>;
  /** About so many rows, or undefined at the end. */
  read(rows: number): Promise<PackedBatch | undefined>;
  /** Closes the cursor, at its end, before it or after a failure. */
  finish(): Promise<void>;
  /** At depth 0 a transaction, and deeper a savepoint. */
  begin(depth: number): Promise<void>;
  /** Throws if it was to commit and did not. */
  end(depth: number, commits: boolean): Promise<void>;
  /** Rolls back what is open. Once it resolves, what was committed is stored. */
  close(): Promise<void>;
  /** Ends the link at once, even in the middle of a call, which then fails as lost. */
  abort(): Promise<void>;
}

export interface DatabaseHost {
  /** The same text for connections to the same embedded database. All of those share one link. */
  locateDatabase(connection: Connection): string;
  /** Throws `DatabaseError`. The signal ends the wait for an embedded database. */
  connect(connection: Connection, signal?: AbortSignal): Promise<DatabaseLink>;
}
