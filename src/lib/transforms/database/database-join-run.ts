import { Batch } from '$lib/data/batch';
import { RowError, UserError } from '$lib/data/errors';
import { appendFields, requireField, type Field } from '$lib/data/field';
import { textIn } from '$lib/data/row-text';
import { BatchQueue } from '$lib/engine/batch-queue';
import type { DiscoveryContext, TransformContext } from '$lib/engine/plugin/transform';
import type { Variables } from '$lib/engine/variables';
import { connect, type Database } from '$lib/formats/sql/database';
import { columnsOf, conform } from '$lib/formats/sql/values';
import type { DynamicSettings, JoinSettings } from './database-join';
import { askDatabase } from './planning';
import { ResultCache } from './result-cache';
import { rowByRow } from './row-by-row';

type Settings = JoinSettings | DynamicSettings;

function resolved(
  { settings, variables }: { settings: Settings; variables: Variables },
  sql = settings.sql,
): string {
  return settings.hasVariables ? variables.resolve(sql) : sql;
}

function parameterIndexes(settings: Settings, input: readonly Field[]): number[] {
  return 'parameters' in settings ? settings.parameters.map(({ name }) => requireField(input, name)) : [];
}

async function describe(
  context: { settings: Settings; variables: Variables },
  database: Database,
  input: readonly Field[],
): Promise<Field[]> {
  const parameters = parameterIndexes(context.settings, input).map((index) => input[index]);
  return appendFields(input, ...(await database.describe(resolved(context), parameters)));
}

export function joinedFields(context: DiscoveryContext<Settings>): Promise<readonly Field[] | 'unknown'> {
  return askDatabase(context, (database) => describe(context, database, context.input));
}

/** Joins incoming rows to what was found for them. */
class Joiner {
  readonly added: readonly Field[];
  private readonly nulls: Batch;

  constructor(
    private readonly context: TransformContext<Settings>,
    private readonly database: Database,
    private readonly fields: readonly Field[],
  ) {
    this.added = fields.slice(context.input.fields.length);
    this.nulls = Batch.fromRows(this.added, [[]]);
  }

  /** `found` has a batch for each row of `batch`. */
  async send(batch: Batch, found: readonly Batch[]): Promise<void> {
    const { context } = this;
    let owners: number[] = [];
    let pieces: Batch[] = [];
    for (const [row, own] of found.entries()) {
      const piece = own.length === 0 && context.settings.isOuter ? this.nulls : own;
      pieces.push(piece);
      for (let count = 0; count < piece.length; count++) owners.push(row);
      if (owners.length < context.batchRows && row < found.length - 1) continue;
      const joined = batch
        .take(Int32Array.from(owners))
        .append(this.fields, ...Batch.concat(this.added, pieces).stored);
      [owners, pieces] = [[], []];
      await context.output.write(joined);
    }
  }

  /** For one row, which may find any number. Returns how many it found. */
  async sendAll(row: Batch, found: AsyncIterable<Batch>): Promise<number> {
    let count = 0;
    for await (const piece of found) {
      count += piece.length;
      await this.send(row, [piece]);
    }
    if (count === 0) await this.send(row, [this.nulls.slice(0, 0)]);
    return count;
  }

  async *query(sql: string, parameters?: Batch): AsyncGenerator<Batch> {
    const { context } = this;
    const stream = await this.database.stream(sql, parameters);
    if (stream.fields.length !== this.added.length)
      throw new UserError(
        `The query has ${stream.fields.length} columns, where ${this.added.length} are expected.`,
      );
    let left = context.settings.limit > 0 ? context.settings.limit : Infinity;
    while (left > 0) {
      const found = (await stream.read(Math.min(left, context.batchRows)))?.slice(0, left);
      if (!found) break;
      left -= found.length;
      context.count('input', found.length);
      yield conform(found, this.added);
    }
    await stream.close();
  }
}

export async function joinWithParameters(context: TransformContext<JoinSettings>): Promise<void> {
  const { settings, batchRows } = context;
  const database = await connect(context, settings.connection);
  const sql = resolved(context);
  const cache = settings.caches ? new ResultCache<Batch>(settings.cacheSize) : undefined;
  let joiner: Joiner | undefined;
  // Rows are asked for together, more of them for as long as their results stay small.
  let step = 1;
  for await (const batch of context.input) {
    const own = (joiner ??= new Joiner(context, database, await describe(context, database, batch.fields)));
    const parameters = columnsOf(batch, parameterIndexes(settings, batch.fields));
    for (let start = 0; start < batch.length;) {
      const [rows, keys] = [batch, parameters].map((whole) => whole.slice(start, start + step));
      const ask = async (wanted: Batch, places?: Int32Array): Promise<Batch[]> => {
        const results = await database
          .each(sql, wanted, { limit: Math.max(0, settings.limit) || undefined })
          .catch((error) => {
            if (!(error instanceof RowError)) throw error;
            throw new RowError({
              ...error.problem,
              row: start + (places?.[error.problem.row] ?? error.problem.row),
            });
          });
        const found = results.rows ? conform(results.rows, own.added) : Batch.fromRows(own.added, []);
        context.count('input', found.length);
        let end = 0;
        return results.counts.map((count) => found.slice(end, (end += count)));
      };
      let count: number;
      if (step === 1 && !cache && own.added.length > 0) count = await own.sendAll(rows, own.query(sql, keys));
      else {
        const found = await (cache ? cache.through(keys, ask) : ask(keys));
        count = found.reduce((sum, { length }) => sum + length, 0);
        await own.send(rows, found);
      }
      start += rows.length;
      step = Math.max(1, Math.min(2 * step, batchRows, Math.floor((rows.length * batchRows) / (count || 1))));
    }
  }
}

export async function joinDynamically(context: TransformContext<DynamicSettings>): Promise<void> {
  const { settings } = context;
  const database = await connect(context, settings.connection);
  const found = new BatchQueue(context.memoryBudget, context.openSpill);
  let joiner: Joiner | undefined;
  let last: string | undefined;
  for await (const batch of context.input) {
    const own = (joiner ??= new Joiner(context, database, await describe(context, database, batch.fields)));
    const problems = context.problems(batch);
    const report = context.hasErrorHop ? problems.report : undefined;
    await rowByRow(batch, { report, code: 'DynamicSQLRow001' }, async (row) => {
      const sql = resolved(context, textIn(row, settings.source) ?? '');
      if (!settings.skipsRepeats || sql !== last) {
        last = undefined;
        found.clear();
        for await (const piece of own.query(sql)) await found.push(piece);
        last = sql;
      }
      await own.sendAll(row, found);
    });
    await problems.settle(batch);
  }
}
