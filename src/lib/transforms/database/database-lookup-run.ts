import { Batch } from '$lib/data/batch';
import { convertColumn } from '$lib/data/column-text';
import { textParser } from '$lib/data/convert';
import { messageOf, UserError, type ReportProblem } from '$lib/data/errors';
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import type { Row } from '$lib/data/value';
import { trimText } from '$lib/data/whitespace';
import { sendSettled } from '$lib/engine/plugin/streaming';
import type { DiscoveryContext, FieldsContext, TransformContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { conform } from '$lib/formats/sql/values';
import { fieldsOfKey, type LookupSettings } from './database-lookup';
import { askDatabase } from './planning';
import { keyOf, ResultCache } from './result-cache';

/** The values that were found, null for none, or why it could not be told. */
type Match = Row | null | string;
type Finder = (keys: Batch) => Promise<readonly Match[]>;

function selecting(
  { names }: Database,
  { schema, table }: LookupSettings,
  columns: readonly { column: string }[],
): string {
  const list = columns.map(({ column }) => names.quote(column)).join(', ');
  return `SELECT ${list || '1 AS found'} FROM ${names.table(schema, table)}`;
}

function outputFields(
  { settings, input }: Pick<FieldsContext<LookupSettings>, 'settings' | 'input'>,
  columns: readonly Field[],
): Field[] {
  const added = settings.values.map(({ column, rename, type }, index) => {
    const name = rename || column;
    return type === 'None' ? { ...columns[index], name } : makeField(name, type);
  });
  return appendFields(input, ...added);
}

export async function lookupFields(
  context: DiscoveryContext<LookupSettings>,
): Promise<readonly Field[] | 'unknown' | undefined> {
  const { settings } = context;
  if (settings.values.every(({ type }) => type !== 'None')) return undefined;
  return askDatabase(context, async (database) =>
    outputFields(context, await database.describe(selecting(database, settings, settings.values))),
  );
}

export async function lookUp(context: TransformContext<LookupSettings>): Promise<void> {
  const database = await connect(context, context.settings.connection);
  let lookup: Lookup | undefined;
  for await (const batch of context.input) {
    // Only now, as the table may be made by a transform upstream.
    lookup ??= await Lookup.open(context, database, batch.fields);
    await lookup.send(batch);
  }
}

class Lookup {
  private readonly fields: Field[];
  private readonly added: Field[];
  private readonly fallback: Row;
  private find: Finder = (keys) => this.ask(keys);

  private constructor(
    private readonly context: TransformContext<LookupSettings>,
    private readonly database: Database,
    input: readonly Field[],
    /** The values' columns, and then the keys'. */
    private readonly columns: readonly Field[],
  ) {
    const { settings } = context;
    this.fields = outputFields({ settings, input }, columns);
    this.added = this.fields.slice(input.length);
    this.fallback = settings.values.map(({ fallback }, index) => {
      try {
        return fallback === '' ? null : textParser(this.added[index])(fallback);
      } catch (error) {
        throw new UserError(
          `'If not found' of '${this.added[index].name}' cannot be read: ${messageOf(error)}`,
        );
      }
    });
  }

  static async open(
    context: TransformContext<LookupSettings>,
    database: Database,
    input: readonly Field[],
  ): Promise<Lookup> {
    const { settings } = context;
    const all = selecting(database, settings, [...settings.values, ...settings.keys]);
    const lookup = new Lookup(context, database, input, await database.describe(all));
    const isExact = settings.keys.length > 0 && settings.keys.every(({ test }) => test === '=');
    const cache = new ResultCache<{ match: Match }>(settings.loadsAll ? 0 : settings.cacheSize);
    if (settings.caches && settings.loadsAll && isExact) await lookup.loadAll(all, cache);
    else if (settings.caches) {
      const ask = async (keys: Batch): Promise<{ match: Match }[]> =>
        (await lookup.ask(keys)).map((match) => ({ match }));
      lookup.find = async (keys) => (await cache.through(keys, ask)).map(({ match }) => match);
    }
    return lookup;
  }

  async send(batch: Batch): Promise<void> {
    const { context, added, fallback } = this;
    const problems = context.problems(batch);
    const faulty = new Set<number>();
    const reportKey: ReportProblem = (problem) => void (faulty.add(problem.row), problems.report(problem));
    const matches = await this.find(this.keysOf(batch.reportingTo(reportKey), reportKey));
    const kept: number[] = [];
    const rows = matches.map((match, row) => {
      if (faulty.has(row)) return [];
      if (typeof match === 'string')
        problems.report({ row, field: '', message: match, code: 'DBLOOKUPD001' });
      else if (match || !(context.settings.dropsUnmatched || context.hasErrorHop)) kept.push(row);
      // Programs match this wording.
      else if (!context.settings.dropsUnmatched)
        problems.report({ row, field: '', message: 'No lookup found', code: 'DBL001' });
      return typeof match === 'string' ? [] : (match ?? fallback);
    });
    const result = batch.append(this.fields, ...Batch.fromRows(added, rows).stored);
    await sendSettled(problems, result, (settled) => {
      const passed = context.hasErrorHop ? kept : kept.filter((row) => row < settled.length);
      return context.output.write(result.take(Int32Array.from(passed)));
    });
  }

  /** As in Hop, each is converted to the type of its column. */
  private keysOf(batch: Batch, report: ReportProblem): Batch {
    const { keys, values } = this.context.settings;
    const parts = keys.flatMap((key, at) =>
      fieldsOfKey(key).map((name) => {
        const index = requireField(batch.fields, name);
        const own = batch.fields[index];
        const wanted = this.columns[values.length + at];
        if (own.type === wanted.type) return { field: own, column: batch.column(index) };
        const field = makeField(own.name, wanted.type);
        return { field, column: convertColumn(batch.column(index), own, field, report) };
      }),
    );
    return new Batch(
      parts.map(({ field }) => field),
      parts.map(({ column }) => column),
      batch.length,
    );
  }

  private get ordering(): string {
    const { order } = this.context.settings;
    return order.trim() ? ` ORDER BY ${order}` : '';
  }

  private async ask(keys: Batch): Promise<Match[]> {
    const { context, database } = this;
    const { settings } = context;
    const tests = settings.keys.map(({ column, test }) => {
      const marks = test.endsWith('NULL') ? '' : test === 'BETWEEN' ? ' ? AND ?' : ' ?';
      return `${database.names.quote(column)} ${test}${marks}`;
    });
    const where = tests.length > 0 ? ` WHERE ${tests.join(' AND ')}` : '';
    const failures = new Map<number, string>();
    const { counts, rows } = await database.each(
      selecting(database, settings, settings.values) + where + this.ordering,
      keys,
      {
        limit: settings.failsOnSeveral ? 2 : 1,
        report: context.hasErrorHop ? ({ row, message }) => void failures.set(row, message) : undefined,
      },
    );
    const found = rows ? this.valuesOf(rows) : [];
    let next = 0;
    return counts.map((count, row) => {
      next += count;
      if (count === 0) return failures.get(row) ?? null;
      context.count('input', 1);
      return count > 1 ? 'More than one row matches.' : found[next - 1];
    });
  }

  private async loadAll(sql: string, cache: ResultCache<{ match: Match }>): Promise<void> {
    const { context } = this;
    const width = this.added.length;
    const stream = await this.database.stream(sql + this.ordering);
    for (let batch; (batch = await stream.read(context.batchRows));) {
      const keys = new Batch(batch.fields.slice(width), batch.stored.slice(width), batch.length);
      this.valuesOf(batch).forEach((match, row) => cache.set(keyOf(keys, row), { match }));
      await context.checkpoint();
    }
    await stream.close();
    this.find = async (keys) =>
      Array.from({ length: keys.length }, (_, row) => cache.get(keyOf(keys, row))?.match ?? null);
  }

  private valuesOf(found: Batch): Row[] {
    const { values } = this.context.settings;
    return conform(found, this.added)
      .rows()
      .map((row) =>
        row.map((value, index) => (typeof value === 'string' ? trimText(value, values[index].trim) : value)),
      );
  }
}
