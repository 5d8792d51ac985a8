// Insert / update, Update and Delete.
import type { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import type { ReportProblem } from '$lib/data/errors';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { connect } from '$lib/formats/sql/database';
import { writeInCommits } from './commits';
import type { FoundRow } from './first-rows';
import type { InsertUpdateSettings } from './insert-update';
import type { KeyedSettings } from './keyed-settings';
import { KeyedTable } from './keyed-table';
import { writeInOrder, type Decision, type RowWork, type Statement } from './ordered-writes';
import type { UpdateSettings } from './update';
import { commitSizeOf } from './writer-settings';

type Context = TransformContext<KeyedSettings>;

async function writeKeyed(
  context: Context,
  errorCode: string,
  write: (table: KeyedTable, batch: Batch, report: ReportProblem | undefined) => Promise<Batch>,
): Promise<void> {
  const { settings } = context;
  const commitSize = commitSizeOf(settings.commit);
  const database = await connect(context, settings.connection);
  let table: KeyedTable | undefined;
  await writeInCommits(context, database, {
    commitSize,
    errorCode,
    write: (batch, report) =>
      write((table ??= new KeyedTable(database, settings, batch.fields)), batch, report),
  });
}

export function counted(
  context: TransformContext<unknown>,
  statement: Statement,
  counter: 'output' | 'updated',
): Decision {
  return { steps: [statement], done: () => context.count(counter, 1) };
}

/** As in Hop, each row counts as one updated, whatever it matched. */
async function writeAll(
  context: Context,
  statement: Statement,
  { length }: Batch,
  report: ReportProblem | undefined,
): Promise<void> {
  let rejected = 0;
  const rows = Array.from({ length }, (_, row) => row);
  await statement(rows, report && ((problem) => void (rejected++, report(problem))));
  context.count('updated', length - rejected);
}

export function insertOrUpdate(context: TransformContext<InsertUpdateSettings>): Promise<void> {
  return writeKeyed(context, 'ISU001', async (table, batch, report) => {
    const { insert, update, lookUp, differs } = table.statementsFor(batch);
    const [inserting, updating] = [counted(context, insert, 'output'), counted(context, update, 'updated')];
    const work: RowWork<FoundRow | undefined> = {
      statements: [update, insert],
      lookUp,
      decide(row, found) {
        context.count('input', 1);
        if (!found) return inserting;
        return !context.settings.onlyInserts && differs(row, found) ? updating : undefined;
      },
    };
    await writeInOrder(await table.examine({ inserts: true }), batch, work, report);
    return batch;
  });
}

export function updateRows(context: TransformContext<UpdateSettings>): Promise<void> {
  const { skipsLookup, allowsMissing, foundField } = context.settings;
  return writeKeyed(context, 'UPD001', async (table, batch, report) => {
    const { update, lookUp, differs, notFound } = table.statementsFor(batch);
    const updating = counted(context, update, 'updated');
    const wasFound = new Array<boolean>(batch.length).fill(true);
    const work: RowWork<FoundRow | undefined> = {
      statements: [update],
      lookUp,
      decide(row, found) {
        context.count('input', 1);
        if (found) return differs(row, found) ? updating : undefined;
        wasFound[row] = false;
        return allowsMissing ? undefined : notFound(row);
      },
    };
    if (skipsLookup) await writeAll(context, update, batch, report);
    else await writeInOrder(await table.examine({}), batch, work, report);
    return foundField ? batch.append(context.outputFields, columnFromValues('Boolean', wasFound)) : batch;
  });
}

export function deleteMatches(context: Context): Promise<void> {
  return writeKeyed(context, 'DEL001', async (table, batch, report) => {
    await writeAll(context, table.statementsFor(batch).remove, batch, report);
    return batch;
  });
}
