/** The words that Hop quotes for PostgreSQL, and which so keep their case. */
export const POSTGRES_KEYWORDS: ReadonlySet<string> = new Set(
  'date day group key month name order position state table text time type user value year'.split(' '),
);
