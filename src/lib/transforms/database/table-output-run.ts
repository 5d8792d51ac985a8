import type { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { textFormatter } from '$lib/data/convert';
import { throwProblem, type ReportProblem } from '$lib/data/errors';
import { makeField, requireField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { emptyingSql, tableExists } from '$lib/formats/sql/catalog';
import { connect, type Database } from '$lib/formats/sql/database';
import { columnsOf } from '$lib/formats/sql/values';
import { writeInCommits } from './commits';
import { onceInRun } from './copies';
import { generatedColumn, insertForKeys } from './generated-keys';
import { groupRows, onRows } from './row-groups';
import { writtenColumns, type TableOutputSettings } from './table-output';
import { shapeTable } from './table-output-ddl';
import { commitSizeOf } from './writer-settings';

type Context = TransformContext<TableOutputSettings>;

const MOST_WARNINGS = 20;

export async function writeTable(context: Context): Promise<void> {
  const { settings, input } = context;
  const commitSize = commitSizeOf(settings.commit, Infinity);
  const database = await connect(context, settings.connection);
  const inserter = new Inserter(context, database);
  const truncates = settings.truncates && !settings.isTableInField && !settings.isPartitioned;
  const empty = async (): Promise<void> =>
    void (await database.execute(
      emptyingSql(database, database.names.table(settings.schema, settings.table)),
    ));
  const prepare = async (): Promise<void> => {
    if (settings.isAutomatic)
      await onceInRun(context, `shape ${context.name}`, () => shapeTable(database, settings, input.fields));
    if (truncates) await onceInRun(context, `empty ${context.name}`, empty);
  };
  // With the first rows, so that if those fail the old ones stay. But MySQL would end the transaction there, and
  // other copies have transactions of their own.
  const isApart = context.copies > 1 || database.product === 'mysql';
  const rows = await writeInCommits(context, database, {
    commitSize,
    errorCode: 'TOP001',
    isTolerant: inserter.isTolerant,
    [isApart ? 'before' : 'begin']: prepare,
    write: (batch, report) => inserter.write(batch, report),
  });
  if (rows > 0 || !truncates || settings.needsRows) return;
  if (!settings.isAutomatic || (await tableExists(database, settings.schema, settings.table)))
    await onceInRun(context, `empty ${context.name}`, empty);
}

class Inserter {
  readonly isTolerant: boolean;
  private readonly columns: readonly string[];
  private readonly indexes: readonly number[];
  private readonly returnsKeys: boolean;
  private readonly keyColumns = new Map<string, string>();
  private ignored = 0;
  private rowsBefore = 0;

  constructor(
    private readonly context: Context,
    private readonly database: Database,
  ) {
    const { settings, input } = context;
    const written = writtenColumns(settings, input.fields);
    this.columns = written.map(({ name }) => name);
    this.indexes = written.map(({ index }) => index);
    this.isTolerant = settings.ignoresErrors && !settings.isBatched;
    this.returnsKeys = settings.returnsKeys && settings.keyField !== '';
  }

  async write(batch: Batch, toErrorHop: ReportProblem | undefined): Promise<Batch> {
    const { context } = this;
    let rejected = 0;
    const report: ReportProblem | undefined = toErrorHop
      ? (problem) => void (rejected++, toErrorHop(problem))
      : this.isTolerant
        ? this.ignore
        : undefined;
    const keys = new Array<bigint | null>(this.returnsKeys ? batch.length : 0).fill(null);
    for (const [table, rows] of groupRows(batch.length, this.tableOf(batch, report ?? throwProblem))) {
      const made = await onRows(batch, rows, report, (part, report) => this.insert(table, part, report));
      made.forEach((key, at) => (keys[rows[at]] = key));
    }
    this.rowsBefore += batch.length;
    context.count('output', batch.length - rejected);
    return this.returnsKeys ? batch.append(context.outputFields, columnFromValues('Integer', keys)) : batch;
  }

  private readonly ignore: ReportProblem = ({ row, message }) => {
    const { log } = this.context;
    if (++this.ignored <= MOST_WARNINGS)
      log.warn(`Row ${this.rowsBefore + row + 1} was not inserted. ${message}`);
    else if (this.ignored === MOST_WARNINGS + 1)
      log.warn('More rows were not inserted. They are not logged.');
  };

  private async insert(
    name: string,
    batch: Batch,
    report: ReportProblem | undefined,
  ): Promise<(bigint | null)[]> {
    const { database, columns, keyColumns } = this;
    const table = database.names.table(this.context.settings.schema, name);
    const rows = columnsOf(batch, this.indexes);
    if (!this.returnsKeys) {
      await database.insert(table, columns, rows, { report });
      return [];
    }
    if (!keyColumns.has(table)) keyColumns.set(table, await generatedColumn(database, table));
    return insertForKeys(database, { table, columns, key: keyColumns.get(table)! }, rows, report);
  }

  private tableOf(batch: Batch, report: ReportProblem): (row: number) => string | undefined {
    const { table, isTableInField, tableField, isPartitioned, dateField, isDaily } = this.context.settings;
    if (!isTableInField && !isPartitioned) return () => table;
    const index = requireField(batch.fields, isTableInField ? tableField : dateField);
    const field = batch.fields[index];
    const print = textFormatter(
      isTableInField ? field : makeField('', field.type, { mask: isDaily ? 'yyyyMMdd' : 'yyyyMM' }),
    );
    return (row) => {
      const text = print(batch.value(row, index));
      if (text) return isTableInField ? text : partitionName(table, text);
      report({ row, field: field.name, message: 'It is empty, so the row has no table.' });
      return undefined;
    };
  }
}

/** The suffix goes inside any quotes of the user's. */
function partitionName(table: string, suffix: string): string {
  return table.replace(/["`\]]?$/, (quote) => `_${suffix}${quote}`);
}
