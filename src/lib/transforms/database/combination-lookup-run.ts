import { Batch } from '$lib/data/batch';
import { buildColumn, columnFromValues } from '$lib/data/cells';
import { valueConverter } from '$lib/data/convert';
import type { ReportProblem } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import { combineHashes, javaHashAt } from '$lib/data/java-hash';
import type { Value } from '$lib/data/value';
import type { DatabaseContext, TransformContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { columnsOf, conform } from '$lib/formats/sql/values';
import { combinationKey, type CombinationSettings } from './combination-lookup';
import { writeInCommits } from './commits';
import { firstRows, forFields } from './first-rows';
import { KeyCache } from './key-cache';
import { KeyTests } from './key-tests';
import { writeInOrder, type RowWork, type Statement, type WrittenTable } from './ordered-writes';
import { scriptFor } from './required-sql';
import { beside, onRows, repeated } from './row-groups';
import { keyIndexes } from './technical-key-settings';
import { dimensionTableSql, TechnicalKeys } from './technical-keys';
import { asColumns, commitSizeOf } from './writer-settings';
import { examineTable } from './written-table';

type Context = TransformContext<CombinationSettings>;

/** The fewest that any of the databases allows in an index. */
const MOST_INDEXED = 16;

export async function lookUpCombinations(context: Context): Promise<void> {
  const database = await connect(context, context.settings.connection);
  let combinations: Combinations;
  await writeInCommits(context, database, {
    commitSize: commitSizeOf(context.settings.commit),
    errorCode: 'CBL001',
    before: () => (combinations = new Combinations(context, database)).open(),
    write: (batch, report) => combinations.write(batch, report),
  });
}

class Combinations {
  private readonly table: string;
  private readonly key: Field;
  private readonly indexes: number[];
  private readonly tests: KeyTests;
  private readonly newKeys: TechnicalKeys;
  private readonly cache: KeyCache<Value>;
  private examined!: WrittenTable;

  constructor(
    private readonly context: Context,
    private readonly database: Database,
  ) {
    const { settings, input } = context;
    this.table = database.names.table(settings.schema, settings.table);
    this.key = combinationKey(settings);
    this.indexes = keyIndexes(settings, input.fields);
    const tests = settings.keys.map((key) => ({ ...key, test: '= ~NULL' as const }));
    this.tests = new KeyTests(database, tests, input.fields);
    this.newKeys = new TechnicalKeys(context, database, this.key);
    this.cache = new KeyCache(settings.cacheSize);
  }

  async open(): Promise<void> {
    const { settings, input } = this.context;
    const keys = settings.keys.map(({ column }, at) => ({ column, index: this.indexes[at] }));
    this.examined = await examineTable(this.database, this.table, { keys, changed: [] }, input.fields);
    await this.newKeys.open();
    if (settings.preloads && settings.cacheSize >= 0) await this.preload();
  }

  async write(batch: Batch, report: ReportProblem | undefined): Promise<Batch> {
    const { context, indexes } = this;
    const cached = this.cache.forRows(columnsOf(batch, indexes));
    const keys = new Array<Value>(batch.length).fill(null);
    const insert: Statement = async (rows, report) => {
      const made = await onRows(batch, rows, report, (part, report) => this.insert(part, report));
      rows.forEach((row, at) => (keys[row] = made[at]));
    };
    const work: RowWork<Value | undefined> = {
      statements: [insert],
      lookUp: (rows, report) =>
        cached.find(rows, (missing) =>
          onRows(batch, missing, report, (part, report) => this.ask(part, report)),
        ),
      decide(row, found) {
        const isCached = cached.get(row) !== undefined;
        if (!isCached) context.count('input', 1);
        if (found === undefined)
          return { steps: [insert], done: () => (context.count('output', 1), cached.set(row, keys[row])) };
        keys[row] = found;
        if (!isCached && found !== null) cached.set(row, found);
      },
    };
    await writeInOrder(this.examined, batch, work, report);
    const kept = batch.stored.filter((_, index) => !context.settings.dropsKeys || !indexes.includes(index));
    return new Batch(context.outputFields, [...kept, columnFromValues('Integer', keys)], batch.length);
  }

  private async ask(batch: Batch, report: ReportProblem | undefined): Promise<(Value | undefined)[]> {
    const { database, tests } = this;
    const { usesHash, hashColumn, keyColumn } = this.context.settings;
    const hashTest = usesHash ? ` AND ${database.names.quote(hashColumn)} = ?` : '';
    const sql = `SELECT ${database.names.quote(keyColumn)} FROM ${this.table} WHERE ${tests.sql}${hashTest}`;
    const found = await firstRows(
      database,
      sql,
      beside(tests.parameters(batch), ...this.hashes(batch)),
      report,
    );
    const converter = forFields(([column]) => valueConverter(column, this.key));
    return found.map((one) => one && converter(one.fields)(one.values[0]));
  }

  private insert(batch: Batch, report: ReportProblem | undefined): Promise<Value[]> {
    const { keys, insertedColumn } = this.context.settings;
    const extras = [
      ...this.hashes(batch),
      ...(insertedColumn ? [repeated(makeField(insertedColumn, 'Date'), Date.now(), batch.length)] : []),
    ];
    const columns = [...keys.map(({ column }) => column), ...extras.map(({ fields }) => fields[0].name)];
    return this.newKeys.insert(columns, beside(columnsOf(batch, this.indexes), ...extras), report);
  }

  /** Java's hash of an array of the values, which is what Hop has stored in existing tables. */
  private hashes(batch: Batch): Batch[] {
    const { usesHash, hashColumn } = this.context.settings;
    if (!usesHash) return [];
    const hashOf = (row: number): number =>
      this.indexes.reduce(
        (hash, index) => combineHashes(hash, javaHashAt(batch.column(index), batch.fields[index].type, row)),
        1,
      );
    const column = buildColumn('Integer', batch.length, (row) => BigInt(hashOf(row)));
    return [new Batch([makeField(hashColumn, 'Integer')], [column], batch.length)];
  }

  private async preload(): Promise<void> {
    const { context, database } = this;
    const { keys, keyColumn, cacheSize } = context.settings;
    const columns = keys.map(({ column }) => database.names.quote(column)).join(', ');
    const stream = await database.stream(
      `SELECT MIN(${database.names.quote(keyColumn)}) AS lowest, ${columns} FROM ${this.table} GROUP BY ${columns}`,
    );
    for (let room = cacheSize || Infinity, read; room > 0 && (read = await stream.read(context.batchRows));) {
      const batch = read.slice(0, Math.min(room, read.length));
      const cached = this.cache.forRows(
        columnsOf(
          batch,
          keys.map((_, at) => at + 1),
        ),
      );
      conform(batch, [this.key])
        .rows()
        .forEach(([key], row) => key !== null && cached.set(row, key));
      context.count('input', batch.length);
      room -= batch.length;
      await context.checkpoint();
    }
    await stream.close();
  }
}

export function combinationSql(context: DatabaseContext<CombinationSettings>): Promise<string> {
  const { settings, input } = context;
  const keys = asColumns(input, settings.keys);
  const hash = settings.usesHash ? [makeField(settings.hashColumn, 'Integer')] : [];
  const inserted = settings.insertedColumn ? [makeField(settings.insertedColumn, 'Date')] : [];
  return scriptFor(context, (database) =>
    dimensionTableSql(database, settings, {
      key: combinationKey(settings),
      others: [...keys, ...hash, ...inserted],
      // MySQL also limits an index to 3,072 bytes, which three texts can fill.
      indexed: settings.usesHash ? hash : keys.slice(0, database.product === 'mysql' ? 3 : MOST_INDEXED),
    }),
  );
}
