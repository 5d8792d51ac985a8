// The statements of the transforms that find a table's rows by keys.
import type { Batch } from '$lib/data/batch';
import { textFormatter } from '$lib/data/convert';
import { excerpt, type ReportProblem, type RowProblem } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import type { DatabaseContext } from '$lib/engine/plugin/transform';
import type { Database } from '$lib/formats/sql/database';
import { createOrAlterSql } from '$lib/formats/sql/ddl';
import { indexSql } from '$lib/formats/sql/indexes';
import { columnsOf } from '$lib/formats/sql/values';
import { differenceTest, firstRows, forFields, type FoundRow } from './first-rows';
import { KeyTests } from './key-tests';
import { fieldsOfTest, valuesOf, type KeyedSettings } from './keyed-settings';
import type { Statement, WrittenTable } from './ordered-writes';
import { scriptFor } from './required-sql';
import { beside, onRows } from './row-groups';
import { asColumns } from './writer-settings';
import { examineTable } from './written-table';

interface Column {
  readonly column: string;
  readonly index: number;
}

export interface KeyedStatements {
  readonly insert: Statement;
  readonly update: Statement;
  readonly remove: Statement;
  lookUp(rows: readonly number[], report: ReportProblem | undefined): Promise<(FoundRow | undefined)[]>;
  /** Whether an update would change it. */
  differs(row: number, found: FoundRow): boolean;
  notFound(row: number): Omit<RowProblem, 'row'>;
}

export class KeyedTable {
  private readonly table: string;
  private readonly tests: KeyTests;
  private readonly inserted: Column[];
  private readonly updated: Column[];
  private examined: WrittenTable | undefined;

  constructor(
    private readonly database: Database,
    private readonly settings: KeyedSettings,
    private readonly input: readonly Field[],
  ) {
    const values = valuesOf(settings).map((value) => ({ ...value, index: requireField(input, value.field) }));
    this.table = database.names.table(settings.schema, settings.table);
    this.tests = new KeyTests(database, settings.keys, input);
    this.inserted = values;
    this.updated = values.filter(({ isUpdated }) => isUpdated !== false);
  }

  get canUpdate(): boolean {
    return this.updated.length > 0;
  }

  async examine({ inserts, deletes }: { inserts?: boolean; deletes?: boolean }): Promise<WrittenTable> {
    if (this.examined) return this.examined;
    const { database, input } = this;
    const spelled = (name: string): string => database.names.quote(name).toLowerCase();
    const keys = this.settings.keys
      .filter(({ test }) => test.startsWith('='))
      .map(({ column, field }) => ({ column, index: requireField(input, field) }))
      .filter(({ column, index }) => {
        const given = this.inserted.filter((value) => spelled(value.column) === spelled(column));
        return given.every((value) => value.index === index) && (given.length > 0 || !inserts);
      });
    const changed = deletes ? 'all' : this.updated.map(({ column }) => column);
    return (this.examined = await examineTable(database, this.table, { keys, changed }, input));
  }

  statementsFor(batch: Batch): KeyedStatements {
    const { database, table, tests, inserted, updated } = this;
    const quoted = updated.map(({ column }) => database.names.quote(column));
    const pick = (part: Batch, columns: readonly Column[]): Batch =>
      columnsOf(
        part,
        columns.map(({ index }) => index),
      );
    const statement =
      (send: (part: Batch, report: ReportProblem | undefined) => Promise<unknown>): Statement =>
      async (rows, report) =>
        void (await onRows(batch, rows, report, send));
    const select = `SELECT ${quoted.join(', ') || '1 AS found'} FROM ${table} WHERE ${tests.sql}`;
    const update = `UPDATE ${table} SET ${quoted.map((column) => `${column} = ?`).join(', ')} WHERE ${tests.sql}`;
    const testsFor = forFields((columns) =>
      updated.map(({ index }, at) => differenceTest(columns[at], batch.fields[index])),
    );
    return {
      insert: statement((part, report) =>
        database.insert(
          table,
          inserted.map(({ column }) => column),
          pick(part, inserted),
          { report },
        ),
      ),
      update: statement((part, report) =>
        database.each(update, beside(pick(part, updated), tests.parameters(part)), { report }),
      ),
      remove: statement((part, report) =>
        database.each(`DELETE FROM ${table} WHERE ${tests.sql}`, tests.parameters(part), { report }),
      ),
      lookUp: (rows, report) =>
        onRows(batch, rows, report, (part, report) =>
          firstRows(database, select, tests.parameters(part), report),
        ),
      differs: (row, { fields, values }) =>
        testsFor(fields).some((test, at) => test(values[at], batch.value(row, updated[at].index))),
      notFound: (row) => this.notFound(batch, row),
    };
  }

  private notFound(batch: Batch, row: number): Omit<RowProblem, 'row'> {
    const indexes = this.settings.keys.flatMap(fieldsOfTest).map((name) => requireField(batch.fields, name));
    const shown = indexes.map(
      (index) => `[${excerpt(textFormatter(batch.fields[index])(batch.value(row, index)) ?? 'null')}]`,
    );
    return {
      field: indexes.map((index) => batch.fields[index].name).join(', '),
      message: `No row of ${this.table} matches the key ${shown.join(', ')}.`,
    };
  }
}

export function keyedTableSql(context: DatabaseContext<KeyedSettings>): Promise<string> {
  const { settings, input } = context;
  const keys = asColumns(
    input,
    settings.keys.filter((key) => fieldsOfTest(key).length > 0),
  );
  const values = asColumns(input, valuesOf(settings));
  return scriptFor(context, async (database) => [
    ...(await createOrAlterSql(database, settings, [...values, ...keys])),
    ...(await indexSql(database, settings, keys)),
  ]);
}
