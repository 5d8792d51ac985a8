import type { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { textIn } from '$lib/data/row-text';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { missingColumns, tableExists } from '$lib/formats/sql/catalog';
import { connect, type Database } from '$lib/formats/sql/database';
import type { ColumnExistsSettings, TableExistsSettings } from './exists';
import { rowByRow } from './row-by-row';

async function check(
  context: TransformContext<{ readonly connection: string }>,
  code: string,
  isThere: (database: Database, row: Batch) => Promise<boolean>,
): Promise<void> {
  const database = await connect(context, context.settings.connection);
  return mapBatches(context, async (batch, report) => {
    const options = { report: context.hasErrorHop ? report : undefined, code };
    const answers = await rowByRow(batch, options, (row) => isThere(database, row));
    return batch.append(
      context.outputFields,
      buildColumn('Boolean', batch.length, (row) => answers[row] ?? null),
    );
  });
}

export function checkTables(context: TransformContext<TableExistsSettings>): Promise<void> {
  const { schema, tableField } = context.settings;
  return check(context, 'TableExistsO01', (database, row) =>
    tableExists(database, schema, textIn(row, tableField) ?? ''),
  );
}

export function checkColumns(context: TransformContext<ColumnExistsSettings>): Promise<void> {
  const { schema, isTableInField, tableField, columnField, table: fixed } = context.settings;
  return check(context, 'ColumnExists001', async (database, row) => {
    const table = isTableInField ? (textIn(row, tableField) ?? '') : fixed;
    if (!(await tableExists(database, schema, table))) return false;
    return (await missingColumns(database, schema, table, [textIn(row, columnField) ?? ''])).length === 0;
  });
}
