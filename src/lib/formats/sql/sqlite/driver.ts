// What a host's build of SQLite offers. Any failure throws an error with SQLite's message.

/** A bigint is an INTEGER, and a number a REAL. */
export type Cell = null | bigint | number | string | Uint8Array;

export interface DeclaredColumn {
  readonly name: string;
  /** Empty for an expression. */
  readonly type: string;
}

export interface SqliteStatement {
  readonly columns: readonly DeclaredColumn[];
  /** For one that has no columns. Gives the rows changed by the last INSERT, UPDATE or DELETE. */
  run(parameters: Cell[]): number;
  /** Take all, or call `return`. */
  rows(parameters: Cell[]): IterableIterator<Cell[]>;
  free(): void;
}

export interface SqliteDriver {
  readonly isInTransaction: boolean;
  /** `isReal` tells for each parameter whether it is a Number. */
  prepare(sql: string, isReal: readonly boolean[]): SqliteStatement;
  close(): Promise<void>;
}
