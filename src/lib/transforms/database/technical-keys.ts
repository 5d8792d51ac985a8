// Inserting the rows of a dimension table, each with a new technical key.
import { Batch } from '$lib/data/batch';
import { valueConverter } from '$lib/data/convert';
import { UserError, type ReportProblem } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { tableExists, textParameters } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';
import { createOrAlterSql } from '$lib/formats/sql/ddl';
import { indexSql } from '$lib/formats/sql/indexes';
import { conform } from '$lib/formats/sql/values';
import { onceInRun } from './copies';
import { insertForKeys } from './generated-keys';
import { beside } from './row-groups';
import { nextValueSql } from './sequence-run';
import type { DimensionTable } from './technical-key-settings';

const INTEGER = makeField('', 'Integer');

export class TechnicalKeys {
  private readonly table: string;
  private readonly column: string;
  /** Shared by all in the run that number this column. */
  private readonly counter: string;
  private highest = 0n;

  constructor(
    private readonly context: TransformContext<DimensionTable>,
    private readonly database: Database,
    private readonly field: Field,
  ) {
    const { schema, table, keyColumn } = context.settings;
    this.table = database.names.table(schema, table);
    this.column = database.names.quote(keyColumn);
    this.counter = ['key', database.connection.name, this.table, this.column].join('\n');
  }

  /** Before the first transaction, as it may wait for another copy. */
  async open(): Promise<void> {
    const { context, database, counter } = this;
    if (context.settings.keySource !== 'tablemax') return;
    // The run's counters are doubles, so the highest key is handed over in halves.
    const [upper, lower] = [`upper\n${counter}`, `lower\n${counter}`];
    await onceInRun(context, counter, async () => {
      const found = await database.select(`SELECT MAX(${this.column}) AS highest FROM ${this.table}`);
      const highest = (valueConverter(found.fields[0], INTEGER)(found.value(0, 0)) ?? 0n) as bigint;
      await context.pipeline.reserve(upper, Number(highest >> 32n));
      await context.pipeline.reserve(lower, Number(BigInt.asUintN(32, highest)));
    });
    const read = async (name: string): Promise<bigint> => BigInt(await context.pipeline.reserve(name, 0));
    this.highest = ((await read(upper)) << 32n) + (await read(lower));
  }

  /** Gives each row's key. `given` has them where they come from a field. */
  async insert(
    columns: readonly string[],
    rows: Batch,
    report: ReportProblem | undefined,
    given?: Batch,
  ): Promise<Value[]> {
    const { database, table } = this;
    const { keySource, keyColumn } = this.context.settings;
    if (keySource === 'autoinc') return this.insertNumbered(columns, rows, report);
    const keys = given ?? (await this.make(rows.length));
    await database.insert(table, [keyColumn, ...columns], beside(keys, rows), { report });
    return keys.rows().map(([key]) => key);
  }

  private async insertNumbered(
    columns: readonly string[],
    rows: Batch,
    report: ReportProblem | undefined,
  ): Promise<Value[]> {
    const { database, table, column } = this;
    const failed = new Set<number>();
    const noting: ReportProblem | undefined =
      report && ((problem) => void (failed.add(problem.row), report(problem)));
    const keys = await insertForKeys(database, { table, columns, key: column }, rows, noting);
    if (keys.some((key, row) => key === null && !failed.has(row)))
      throw new UserError(`The database does not number the column ${column} of ${table}.`);
    return keys;
  }

  private async make(length: number): Promise<Batch> {
    const { context, database, field } = this;
    const { keySource, schema, sequence } = context.settings;
    if (keySource === 'sequence') {
      const { rows } = await database.each(
        nextValueSql(database, schema, sequence),
        new Batch([], [], length),
      );
      return conform(rows!, [field]);
    }
    const first =
      keySource === 'uuid'
        ? undefined
        : this.highest + 1n + BigInt(await context.pipeline.reserve(this.counter, length));
    return Batch.fromRows(
      [field],
      Array.from({ length }, (_, row) => [first === undefined ? crypto.randomUUID() : first + BigInt(row)]),
    );
  }
}

/** `indexed` are the columns that a lookup goes by. */
export async function dimensionTableSql(
  database: Database,
  settings: DimensionTable,
  { key, others, indexed }: { readonly key: Field; readonly others: Field[]; readonly indexed: Field[] },
): Promise<string[]> {
  const { keySource, keyColumn, schema, sequence } = settings;
  // With no length, so that the column takes all 64 bits.
  const own = key.type === 'Integer' ? makeField(keyColumn, 'Integer') : { ...key, name: keyColumn };
  // A field may give several versions the same key.
  const options = keySource === 'field' ? {} : { key: keyColumn, isGenerated: keySource === 'autoinc' };
  const needsSequence = keySource === 'sequence' && !(await sequenceExists(database, schema, sequence));
  return [
    ...(await createOrAlterSql(database, settings, [own, ...others], options)),
    ...(await indexSql(database, settings, indexed)),
    ...(needsSequence ? [`CREATE SEQUENCE ${database.names.table(schema, sequence)} START WITH 1`] : []),
  ];
}

async function sequenceExists(database: Database, schema: string, sequence: string): Promise<boolean> {
  // It refuses a database that has none.
  nextValueSql(database, schema, sequence);
  // The others list sequences among their tables.
  if (database.product !== 'duckdb') return tableExists(database, schema, sequence);
  const [name, within = null] = database.names.pathOf(schema, sequence).reverse();
  const sql = `SELECT 1 FROM duckdb_sequences() WHERE lower(sequence_name) = lower(?)
    AND lower(schema_name) = lower(COALESCE(?, current_schema()))`;
  return (await database.select(sql, textParameters(name, within), 1)).length > 0;
}
