import type { Batch } from '$lib/data/batch';
import { textFormatter } from '$lib/data/convert';
import { throwProblem, type ReportProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { connect } from '$lib/formats/sql/database';
import { writeInCommits } from './commits';
import type { FoundRow } from './first-rows';
import { counted } from './keyed-run';
import { KeyedTable } from './keyed-table';
import { writeInOrder, type RowWork } from './ordered-writes';
import { onRows } from './row-groups';
import type { SynchronizeSettings } from './synchronize';
import { commitSizeOf } from './writer-settings';

type Context = TransformContext<SynchronizeSettings>;

export async function synchronize(context: Context): Promise<void> {
  const { settings } = context;
  const commitSize = commitSizeOf(settings.commit);
  const database = await connect(context, settings.connection);
  const tables = new Map<string, KeyedTable>();
  const write = async (batch: Batch, report: ReportProblem | undefined): Promise<Batch> => {
    for (const { table, rows } of tableRuns(settings, batch)) {
      if (!table) {
        for (const row of rows)
          (report ?? throwProblem)({
            row,
            field: settings.tableField,
            message: 'It is empty, so the row has no table.',
          });
        continue;
      }
      if (!tables.has(table))
        tables.set(table, new KeyedTable(database, { ...settings, table }, batch.fields));
      await onRows(batch, rows, report, (part, report) => apply(context, tables.get(table)!, part, report));
    }
    return batch;
  };
  // The code is spelled as Hop spells it.
  await writeInCommits(context, database, { commitSize, errorCode: 'SUYNC001', write });
}

function textsOf(batch: Batch, name: string): (string | null)[] {
  const index = requireField(batch.fields, name);
  const print = textFormatter(batch.fields[index]);
  return Array.from({ length: batch.length }, (_, row) => print(batch.value(row, index)));
}

function tableRuns(settings: SynchronizeSettings, batch: Batch): { table: string | null; rows: number[] }[] {
  const named = settings.isTableInField ? textsOf(batch, settings.tableField) : undefined;
  const runs: { table: string | null; rows: number[] }[] = [];
  for (let row = 0; row < batch.length; row++) {
    const table = named ? named[row] : settings.table;
    if (runs.at(-1)?.table !== table) runs.push({ table, rows: [] });
    runs.at(-1)!.rows.push(row);
  }
  return runs;
}

async function apply(
  context: Context,
  table: KeyedTable,
  batch: Batch,
  report: ReportProblem | undefined,
): Promise<void> {
  const { operationField, inserting, updating, deleting, looksUp } = context.settings;
  const { insert, update, remove, lookUp, differs, notFound } = table.statementsFor(batch);
  const operations = textsOf(batch, operationField);
  const work: RowWork<FoundRow | undefined> = {
    statements: [remove, update, insert],
    async lookUp(rows, report) {
      const asked = looksUp ? rows.filter((row) => operations[row] !== inserting) : [];
      const found = asked.length > 0 ? await lookUp(asked, report) : [];
      let next = 0;
      return rows.map((row) => (row === asked[next] ? found[next++] : undefined));
    },
    decide(row, found) {
      const operation = operations[row];
      if (!operation) return { field: operationField, message: 'It is empty, so the row has no operation.' };
      if (operation === inserting) return counted(context, insert, 'output');
      if (looksUp) context.count('input', 1);
      if (looksUp && !found) return notFound(row);
      if (operation === deleting) return counted(context, remove, 'updated');
      const isChanged = operation === updating && (found ? differs(row, found) : table.canUpdate);
      return isChanged ? counted(context, update, 'updated') : undefined;
    },
  };
  await writeInOrder(await table.examine({ inserts: true, deletes: true }), batch, work, report);
}
