import type { Batch } from '$lib/data/batch';
import { isNullValue } from '$lib/data/compare';
import { flag, integer, type FlagSetting, type IntegerSetting } from '$lib/model/settings/setting';

export const cacheSettings: { caches: FlagSetting; cacheSize: IntegerSetting } = {
  caches: flag('cache', { label: 'Cache', help: 'A key that comes again is not asked for again.' }),
  cacheSize: integer('cache_size', {
    label: 'Cache size',
    help: 'In keys. 0 keeps all.',
    when: { caches: true },
  }),
};

// The most that a Map holds.
const MOST_KEYS = 2 ** 24 - 1;

/** Equal for rows with equal values. */
export function keyOf(batch: Batch, row: number): string {
  return JSON.stringify(batch.row(row).map((value) => (isNullValue(value) ? null : String(value))));
}

/** When it is full, the older half goes. */
export class ResultCache<T> {
  private newer = new Map<string, T>();
  private older = new Map<string, T>();

  constructor(private readonly size: number) {}

  get(key: string): T | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: string, value: T): void {
    if (this.newer.size >= (this.size > 0 ? Math.min(this.size / 2, MOST_KEYS) : MOST_KEYS))
      [this.older, this.newer] = [this.newer, new Map()];
    this.newer.set(key, value);
  }

  clear(): void {
    this.newer.clear();
    this.older.clear();
  }

  /** Gives a result for each row of `keys`. `ask` gets those that are not known, each once, and their first rows. */
  async through(keys: Batch, ask: (missing: Batch, rows: Int32Array) => Promise<readonly T[]>): Promise<T[]> {
    const names = Array.from({ length: keys.length }, (_, row) => keyOf(keys, row));
    const known = names.map((name) => this.get(name));
    const firstRows = new Map<string, number>();
    names.forEach(
      (name, row) => known[row] === undefined && !firstRows.has(name) && firstRows.set(name, row),
    );
    const rows = Int32Array.from(firstRows.values());
    const found = rows.length > 0 ? await ask(keys.take(rows), rows) : [];
    rows.forEach((row, index) => this.set(names[row], (known[row] = found[index])));
    return names.map((name, row) => known[row] ?? known[firstRows.get(name)!]!);
  }
}
