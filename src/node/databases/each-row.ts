import type { Batch } from '$lib/data/batch';
import { DatabaseError, type Outcome, type RowFailure } from '$lib/engine/database/link';
import { packRows, type ResultColumn } from '$lib/formats/sql/result-rows';

export interface Execution {
  readonly count: number;
  readonly columns?: readonly ResultColumn<never>[];
  readonly rows?: readonly unknown[][];
  readonly key?: bigint | null;
}

export interface RowWork {
  one(row: number): Promise<Execution>;
  /** Inserts a stretch of rows in one statement, all or nothing. One that fails is done again row by row. */
  readonly several?: { readonly rows: number; insert(start: number, end: number): Promise<unknown> };
}

/** For drivers that take a round trip for each statement. */
export async function eachRow(
  { length }: Batch,
  isTolerant: boolean | undefined,
  { one, several }: RowWork,
): Promise<Outcome> {
  const counts = new Array<number>(length).fill(0);
  const generatedKeys = new Array<bigint | null>(length).fill(null);
  const failures: RowFailure[] = [];
  const rows: unknown[][] = [];
  let columns: Execution['columns'];
  for (let start = 0, step = several?.rows ?? length; start < length; start += step) {
    const end = Math.min(start + step, length);
    if (several && end - start > 1 && !(await failureOf(several.insert(start, end)))) {
      counts.fill(1, start, end);
      continue;
    }
    for (let row = start; row < end; row++) {
      const running = one(row);
      const message = await failureOf(running);
      if (message) {
        failures.push({
          row,
          message,
          column: /column '([^']+)'|column `.*`([^`]+)`/i.exec(message)?.slice(1).find(Boolean),
        });
        if (!isTolerant) return { counts, failures };
        continue;
      }
      const execution = await running;
      columns ??= execution.columns;
      counts[row] = execution.rows?.length ?? execution.count;
      generatedKeys[row] = execution.key ?? null;
      for (const returned of execution.rows ?? []) rows.push(returned);
    }
  }
  return { counts, failures, generatedKeys, rows: columns && packRows(columns, rows as never[][]) };
}

async function failureOf(work: Promise<unknown>): Promise<string | undefined> {
  try {
    return void (await work);
  } catch (error) {
    if (!(error instanceof DatabaseError) || error.isLost) throw error;
    return error.message;
  }
}
