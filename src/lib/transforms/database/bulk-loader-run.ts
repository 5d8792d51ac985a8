import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import { RowError, UserError, type ReportProblem } from '$lib/data/errors';
import { isTemporal, makeField, requireField, type Field } from '$lib/data/field';
import { doubleText } from '$lib/data/decimal';
import type { DatabaseContext, TransformContext } from '$lib/engine/plugin/transform';
import { emptyingSql } from '$lib/formats/sql/catalog';
import { loadConnection } from '$lib/formats/sql/connection';
import { connectTo, type Database, type DatabaseUser } from '$lib/formats/sql/database';
import { createOrAlterSql, scriptOf } from '$lib/formats/sql/ddl';
import type { BulkLoaderSettings } from './bulk-loader';
import { writeInCommits } from './commits';
import { onceInRun } from './copies';
import { asColumns } from './writer-settings';

const DATE_MASKS = { DATE: 'yyyy-MM-dd', DATETIME: 'yyyy-MM-dd HH:mm:ss.SSS' };

async function connectForCopy(
  context: DatabaseUser & { readonly settings: BulkLoaderSettings },
): Promise<Database> {
  const connection = await loadConnection(context, context.settings.connection);
  const { product, name } = connection;
  const other = context.settings.otherDatabase.trim();
  if (product !== 'postgres' && product !== 'pglite')
    throw new UserError(`The connection '${name}' is not to PostgreSQL. Use Table output for it.`);
  if (other && product === 'pglite')
    throw new UserError("'Database' (db_override) cannot work: the embedded PostgreSQL has only one.");
  return connectTo(context.databases, other ? { ...connection, database: other } : connection);
}

export async function loadInBulk(context: TransformContext<BulkLoaderSettings>): Promise<void> {
  const { settings } = context;
  const action = settings.action.trim().toUpperCase() || 'INSERT';
  if (action !== 'INSERT' && action !== 'TRUNCATE')
    throw new UserError(`'Action' must be INSERT or TRUNCATE, not '${settings.action}'.`);
  const database = await connectForCopy(context);
  const table = database.names.table(settings.schema, settings.table);
  const names = settings.columns.map(({ column }) => column);
  let columns: readonly Field[];
  const prepare = async (): Promise<void> => {
    columns = await database.describe(
      `SELECT ${names.map((name) => database.names.quote(name)).join(', ')} FROM ${table}`,
    );
    if (action === 'TRUNCATE')
      await onceInRun(
        context,
        `empty ${context.name}`,
        async () => void (await database.execute(emptyingSql(database, table))),
      );
  };
  const write = async (batch: Batch, report: ReportProblem | undefined): Promise<Batch> => {
    const rows = loadedRows(settings, batch, columns);
    let rejected = 0;
    try {
      await database.insert(table, names, rows, { isBulk: true });
    } catch (error) {
      if (!report || !(error instanceof RowError)) throw error;
      // COPY takes all of a batch or none, so this one goes again, row by row.
      await database.insert(table, names, rows, {
        isBulk: true,
        report: (problem) => void (rejected++, report(problem)),
      });
    }
    context.count('output', batch.length - rejected);
    return batch;
  };
  // A single copy empties the table in its transaction, so that if the load fails the old rows stay.
  await writeInCommits(context, database, {
    commitSize: Infinity,
    [context.copies > 1 ? 'before' : 'begin']: prepare,
    write,
  });
}

function loadedRows(settings: BulkLoaderSettings, batch: Batch, columns: readonly Field[]): Batch {
  const parts = settings.columns.map(({ field: name, dates }, at) => {
    const index = requireField(batch.fields, name);
    const field = batch.fields[index];
    const text = textFor(batch, index, dates, columns[at]);
    return { field: text ? makeField(field.name, 'String') : field, column: text ?? batch.column(index) };
  });
  return new Batch(
    parts.map(({ field }) => field),
    parts.map(({ column }) => column),
    batch.length,
  );
}

/** The text that Hop sends for a field, where what is stored depends on it. */
function textFor(
  batch: Batch,
  index: number,
  dates: BulkLoaderSettings['columns'][number]['dates'],
  target: Field,
): Column | undefined {
  const [field, column] = [batch.fields[index], batch.column(index)];
  if (isTemporal(field.type) && dates !== 'PASS THROUGH')
    return formatColumn(column, makeField(field.name, field.type, { mask: DATE_MASKS[dates] }));
  if (isTemporal(field.type) && !isTemporal(target.type)) return formatColumn(column, field);
  if (field.type !== 'Number' || target.type !== 'String') return undefined;
  return buildColumn('String', batch.length, (row) => {
    const value = batch.value(row, index) as number | null;
    return value === null ? null : doubleText(value);
  });
}

export async function bulkLoaderSql(context: DatabaseContext<BulkLoaderSettings>): Promise<string> {
  const { settings, input } = context;
  const database = await connectForCopy(context);
  try {
    return scriptOf(await createOrAlterSql(database, settings, asColumns(input, settings.columns)));
  } finally {
    await database.close();
  }
}
