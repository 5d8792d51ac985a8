// What a dimension table has for the natural keys that came before.
import type { Batch } from '$lib/data/batch';
import { keyOf, ResultCache } from './result-cache';

/** The cache, for the rows of one batch. */
export interface CachedRows<T> {
  get(row: number): T | undefined;
  set(row: number, value: T): void;
  /** Gives a result for each of `rows`. `ask` gets those that the cache has none for. It keeps nothing. */
  find(
    rows: readonly number[],
    ask: (rows: readonly number[]) => Promise<readonly (T | undefined)[]>,
  ): Promise<(T | undefined)[]>;
}

export class KeyCache<T> {
  private readonly kept: ResultCache<T> | undefined;

  /** A size of 0 keeps all, and a negative one none. */
  constructor(size: number) {
    if (size >= 0) this.kept = new ResultCache(size);
  }

  clear(): void {
    this.kept?.clear();
  }

  /** `suits` says whether what is kept for a row's key holds for that row. */
  forRows(keys: Batch, suits: (value: T, row: number) => boolean = () => true): CachedRows<T> {
    const { kept } = this;
    const names = kept ? Array.from({ length: keys.length }, (_, row) => keyOf(keys, row)) : [];
    const get = (row: number): T | undefined => {
      const value = kept?.get(names[row]);
      return value !== undefined && suits(value, row) ? value : undefined;
    };
    return {
      get,
      set: (row, value) => kept?.set(names[row], value),
      async find(rows, ask) {
        const known = rows.map(get);
        const missing = rows.filter((_, at) => known[at] === undefined);
        const found = missing.length > 0 ? await ask(missing) : [];
        let next = 0;
        return known.map((value) => value ?? found[next++]);
      },
    };
  }
}
