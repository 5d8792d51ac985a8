import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { UserError, type ReportProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { textIn } from '$lib/data/row-text';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { PreparingContext, TransformContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { readSqlFile } from '$lib/formats/sql/sql-file';
import { runScript, textLiteral, type Script, type ScriptCounts } from '$lib/formats/sql/scripts';
import { columnsOf } from '$lib/formats/sql/values';
import { writeInCommits } from './commits';
import { COUNTED, type CountSettings, type RowScriptSettings, type ScriptSettings } from './exec-sql';
import { rowByRow } from './row-by-row';

function sqlOf({ settings, variables }: PreparingContext<ScriptSettings>): string {
  return settings.hasVariables ? variables.resolve(settings.sql) : settings.sql;
}

function withCounts(
  { settings, outputFields }: TransformContext<CountSettings>,
  batch: Batch,
  counts: readonly (ScriptCounts | undefined)[],
): Batch {
  const columns = COUNTED.filter((kind) => settings[kind]).map((kind) =>
    buildColumn('Integer', batch.length, (row) => BigInt(counts[row]?.[kind] ?? 0)),
  );
  return batch.append(outputFields, ...columns);
}

export async function runOnce(context: PreparingContext<ScriptSettings>): Promise<ScriptCounts> {
  const database = await connect(context, context.settings.connection);
  const counts = await runScript(database, { sql: sqlOf(context), isWhole: context.settings.isWhole });
  await database.close();
  return counts;
}

export async function runForRows(context: TransformContext<ScriptSettings>): Promise<void> {
  const { settings } = context;
  if (!settings.isForEachRow)
    return context.output.write(
      withCounts(context, new Batch([], [], 1), [context.prepared as ScriptCounts]),
    );
  const database = await connect(context, settings.connection);
  const scriptFor = scriptMaker(context, database);
  return mapBatches(context, async (batch, report) => {
    const options = { report: context.hasErrorHop ? report : undefined, code: 'ExecSql001' };
    const counts = await rowByRow(batch, options, async (row) => {
      await context.checkpoint();
      return runScript(database, scriptFor(row));
    });
    return withCounts(context, batch, counts);
  });
}

function scriptMaker(
  context: TransformContext<ScriptSettings>,
  { product }: Database,
): (row: Batch) => Script {
  const { isWhole, binds, quotes, parameters } = context.settings;
  const sql = sqlOf(context);
  const { fields } = context.input;
  const indexes = parameters.map(({ name }) => requireField(fields, name));
  if (indexes.length === 0) return () => ({ sql, isWhole });
  if (binds) return (row) => ({ sql, isWhole, parameters: columnsOf(row, indexes) });
  // As text, a value can stand for a name or be part of a literal, so every question mark counts.
  const marks = sql.split('?').length - 1;
  if (marks > 0 && marks !== indexes.length)
    throw new UserError(
      `The SQL has ${marks} question marks, but ${indexes.length} values are given for them.`,
    );
  return (row) => {
    const texts = indexes.map((index) => {
      const text = textIn(row, fields[index].name) ?? '';
      return quotes && fields[index].type === 'String' ? textLiteral(text, product) : text;
    });
    return { sql: sql.replaceAll('?', () => texts.shift()!), isWhole };
  };
}

export async function runRowScripts(context: TransformContext<RowScriptSettings>): Promise<void> {
  const { connection, source, namesFile, isWhole, commitSize } = context.settings;
  const database = await connect(context, connection);
  const write = async (batch: Batch, report?: ReportProblem): Promise<Batch> => {
    const counts = await rowByRow(batch, { report, code: 'ExecSqlRow001' }, async (row) => {
      const text = textIn(row, source);
      if (!text) throw new UserError(`The field '${source}' is empty.`);
      return runScript(database, { sql: namesFile ? await readSqlFile(context.files, text) : text, isWhole });
    });
    return withCounts(context, batch, counts);
  };
  if (commitSize > 0) await writeInCommits(context, database, { commitSize, write });
  else await mapBatches(context, (batch, report) => write(batch, context.hasErrorHop ? report : undefined));
}
