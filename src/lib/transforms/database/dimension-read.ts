// Dimension lookup, while it only looks up.
import { Batch } from '$lib/data/batch';
import { isNullValue } from '$lib/data/compare';
import { convertColumn } from '$lib/data/column-text';
import { valueConverter } from '$lib/data/convert';
import { Decimal } from '$lib/data/decimal';
import { excerpt, UserError, type ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { timestampMillis } from '$lib/data/timestamp';
import type { Row } from '$lib/data/value';
import { sendSettled } from '$lib/engine/plugin/streaming';
import type { DiscoveryContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { momentText } from '$lib/formats/sql/time-text';
import { dimensionFields, type DimensionSettings } from './dimension-lookup';
import {
  covers,
  ERROR_CODE,
  unknownKey,
  Versions,
  type DimensionContext,
  type Version,
} from './dimension-versions';
import { forFields } from './first-rows';
import { askDatabase } from './planning';

/** Gives each row's version, where it has one. */
type Finder = (batch: Batch, report: ReportProblem) => Promise<(Version | undefined)[]>;

/** Few enough that the cache serves most of a first batch. */
const ASKED_AT_ONCE = 256;

async function attributeColumns(
  database: Database,
  { values, schema, table }: DimensionSettings,
): Promise<readonly Field[]> {
  const { names } = database;
  const list = values.map(({ column }) => names.quote(column)).join(', ');
  return list ? database.describe(`SELECT ${list} FROM ${names.table(schema, table)}`) : [];
}

export function lookedUpFields(
  context: DiscoveryContext<DimensionSettings>,
): Promise<readonly Field[] | 'unknown'> {
  return askDatabase(context, async (database) =>
    dimensionFields(context, await attributeColumns(database, context.settings)),
  );
}

export async function lookUpDimension(context: DimensionContext): Promise<void> {
  const { settings } = context;
  const database = await connect(context, settings.connection);
  // Only once rows come, as the table may be made by a transform upstream.
  let batch = await context.input.read();
  if (!batch) return;
  const versions = new Versions(context, database, (await context.pipeline.facts()).started);
  const fields = dimensionFields(
    { settings, input: batch.fields },
    await attributeColumns(database, settings),
  );
  const added = fields.slice(batch.fields.length);
  const unknown = [unknownKey(settings, versions.key, database)];
  const find = settings.preloads ? await loadAll(context, database, versions) : asking(context, versions);
  // SQLite tells the types of a result by its values too.
  const converters = forFields((columns) =>
    added.slice(1).map((field, at) => valueConverter(columns[at], field)),
  );
  for (; batch; batch = await context.input.read()) {
    const problems = context.problems(batch);
    const report: ReportProblem = (problem) => problems.report({ code: ERROR_CODE, ...problem });
    const checked = batch.reportingTo(report);
    const rows = (await find(checked, report)).map((found) =>
      found
        ? [found.key, ...converters(found.fields).map((convert, at) => convert(found.values[at]))]
        : unknown,
    );
    const own = checked.fields.map((_, index) => checked.column(index));
    const result = new Batch(fields, [...own, ...Batch.fromRows(added, rows).stored], batch.length);
    await sendSettled(problems, result, (settled) => context.output.write(settled));
  }
}

function asking(context: DimensionContext, versions: Versions): Finder {
  return async (batch, report) => {
    const { problems, lookUp, note } = versions.forRows(batch);
    problems.forEach((problem) => report(problem));
    const all = new Array<Version | undefined>(batch.length).fill(undefined);
    const sound = [...all.keys()].filter((row) => !problems.has(row));
    for (let start = 0; start < sound.length; start += ASKED_AT_ONCE) {
      const rows = sound.slice(start, start + ASKED_AT_ONCE);
      (await lookUp(rows, report)).forEach((found, at) => note(rows[at], (all[rows[at]] = found)));
      await context.checkpoint();
    }
    return all;
  };
}

/** The same for equal values of the same types. */
function memberName(keys: Row): string {
  return JSON.stringify(
    keys.map((value) =>
      isNullValue(value) ? null : String(value instanceof Decimal ? value.stripZeros() : value),
    ),
  );
}

async function loadAll(context: DimensionContext, database: Database, versions: Versions): Promise<Finder> {
  const { keys, skipsEmptyRanges } = context.settings;
  const stream = await database.stream(versions.selecting(keys.map(({ column }) => column)));
  const members = new Map<string, Version[]>();
  for (let batch; (batch = await stream.read(context.batchRows));) {
    for (const version of versions.read(batch)) {
      if (skipsEmptyRanges && version.from !== null && version.from === version.to) continue;
      const name = memberName(version.values.slice(-keys.length));
      if (!members.get(name)?.push(version)) members.set(name, [version]);
    }
    await context.checkpoint();
  }
  await stream.close();
  for (const [name, own] of members) checkRanges(versions.table, name, own);
  const columns = stream.fields.slice(-keys.length);
  return async (batch, report) => {
    const { dates, problems } = versions.datesFor(batch);
    problems.forEach((problem) => report(problem));
    const converted = versions.keyIndexes.map((index, at) => {
      const [own, column] = [batch.fields[index], batch.column(index)];
      return own.type === columns[at].type ? column : convertColumn(column, own, columns[at], report);
    });
    return new Batch(columns, converted, batch.length)
      .rows()
      .map((values, row) =>
        problems.has(row)
          ? undefined
          : members
              .get(memberName(values))
              ?.find((version) => covers(version, dates.value(row, 0) as number)),
      );
  };
}

/** It sorts them. */
function checkRanges(table: string, name: string, versions: Version[]): void {
  const shown = (bound: bigint | null): string =>
    bound === null ? 'null' : momentText(timestampMillis(bound));
  const range = ({ from, to }: Version): string => `from ${shown(from)} to ${shown(to)}`;
  const refuse = (reason: string): never => {
    throw new UserError(`The table ${table} cannot be loaded: the key ${excerpt(name)} has ${reason}.`);
  };
  versions.sort((a, b) => (a.from === b.from ? 0 : (a.from ?? -Infinity) < (b.from ?? -Infinity) ? -1 : 1));
  versions.forEach((version, at) => {
    const [from, before] = [version.from ?? -Infinity, versions[at - 1]];
    if (from >= (version.to ?? Infinity)) refuse(`a version that is never valid, ${range(version)}`);
    if (before && from < (before.to ?? Infinity))
      refuse(`versions that overlap, ${range(before)} and ${range(version)}`);
  });
}
