// Dimension lookup, while it updates: what each row changes.
import { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { valueConverter } from '$lib/data/convert';
import type { ReportProblem } from '$lib/data/errors';
import { makeField, requireField } from '$lib/data/field';
import type { DatabaseContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { writeInCommits } from './commits';
import { onceInRun } from './copies';
import {
  attributesOf,
  dimensionKey,
  FIELD_CHANGES,
  type Change,
  type DimensionSettings,
} from './dimension-lookup';
import { DimensionStatements, stampField } from './dimension-statements';
import { ERROR_CODE, unknownKey, Versions, type DimensionContext, type Version } from './dimension-versions';
import { differenceTest, forFields } from './first-rows';
import { writeInOrder, type RowWork, type WrittenTable } from './ordered-writes';
import { scriptFor } from './required-sql';
import { repeated } from './row-groups';
import { dimensionTableSql, TechnicalKeys } from './technical-keys';
import { asColumns, commitSizeOf } from './writer-settings';
import { examineTable } from './written-table';

const INTEGER = makeField('', 'Integer');

export async function updateDimension(context: DimensionContext): Promise<void> {
  const database = await connect(context, context.settings.connection);
  const { started } = await context.pipeline.facts();
  let dimension: Dimension;
  await writeInCommits(context, database, {
    commitSize: commitSizeOf(context.settings.commit),
    errorCode: ERROR_CODE,
    before: () =>
      (dimension = new Dimension(context, database, new Versions(context, database, started))).open(),
    write: (batch, report) => dimension.write(batch, report),
  });
}

class Dimension {
  private readonly newKeys: TechnicalKeys;
  private examined!: WrittenTable;

  constructor(
    private readonly context: DimensionContext,
    private readonly database: Database,
    private readonly versions: Versions,
  ) {
    this.newKeys = new TechnicalKeys(context, database, versions.key);
  }

  async open(): Promise<void> {
    const { context, database } = this;
    const { settings } = context;
    const { table, keyIndexes } = this.versions;
    const keys = settings.keys.map(({ column }, at) => ({ column, index: keyIndexes[at] }));
    const changed = [settings.toColumn, ...settings.values.map(({ column }) => column)];
    this.examined = await examineTable(database, table, { keys, changed }, context.input.fields);
    if (!settings.skipsUnknown)
      await onceInRun(context, `unknown\n${database.connection.name}\n${table}`, () => this.addUnknown());
    await this.newKeys.open();
  }

  async write(given: Batch, report: ReportProblem | undefined): Promise<Batch> {
    const { context, database, versions } = this;
    const columns = given.fields.map((_, index) => given.column(index));
    const batch = new Batch(context.outputFields.slice(0, -1), columns, given.length);
    const found = versions.forRows(batch);
    const statements = new DimensionStatements(
      context.settings,
      database,
      versions,
      this.newKeys,
      batch,
      found,
    );
    const { close, insert, overwrite, punchThrough, keys, numbers } = statements;
    const changesOf = this.comparer(batch);
    const work: RowWork<Version | undefined> = {
      statements: [close, insert, overwrite, punchThrough],
      lookUp: found.lookUp,
      decide(row, version) {
        if (found.problems.has(row)) return found.problems.get(row);
        found.note(row, version);
        if (!version) return { steps: [insert], done: () => context.count('output', 1) };
        keys[row] = version.key;
        const changes = changesOf(row, version);
        if (changes.length === 0) return undefined;
        const [isNew, isPunched] = [changes.includes('Insert'), changes.includes('Punch through')];
        if (isNew) {
          const number = valueConverter(version.fields.at(-1)!, INTEGER)(version.values.at(-1)!);
          if (number === null)
            return {
              field: '',
              message: `The version to follow has no number in '${context.settings.versionColumn}'.`,
            };
          numbers[row] = number as bigint;
        }
        // The database may hold keys to be equal that the cache keeps apart.
        versions.cache.clear();
        return {
          steps: [...(isNew ? [close, insert] : [overwrite]), ...(isPunched ? [punchThrough] : [])],
          done() {
            context.count('output', Number(isNew));
            context.count('updated', Number(!isNew) + Number(isPunched));
          },
        };
      },
    };
    await writeInOrder(this.examined, batch, work, report);
    return batch.append(context.outputFields, columnFromValues(versions.key.type, keys));
  }

  /** Gives what each attribute that differs asks for. */
  private comparer(batch: Batch): (row: number, version: Version) => Change[] {
    const attributes = attributesOf(this.context.settings);
    const indexes = attributes.map(({ field }) => requireField(batch.fields, field));
    const testsFor = forFields((columns) =>
      indexes.map((index, at) => differenceTest(batch.fields[index], columns[at])),
    );
    return (row, { fields, values }) =>
      testsFor(fields).flatMap((differs, at) =>
        differs(batch.value(row, indexes[at]), values[at]) ? attributes[at].change : [],
      );
  }

  private async addUnknown(): Promise<void> {
    const { database } = this;
    const { settings } = this.context;
    const { table, key } = this.versions;
    const value = unknownKey(settings, key, database);
    const parameter = repeated(key, value, 1);
    const [column, version] = [settings.keyColumn, settings.versionColumn].map((name) =>
      database.names.quote(name),
    );
    const select = `SELECT 1 AS found FROM ${table} WHERE ${column}`;
    const overriding = database.isPostgres ? ' OVERRIDING SYSTEM VALUE' : '';
    const insert = `INSERT INTO ${table} (${column}, ${version})${overriding} VALUES (?, 1)`;
    const isIdentity = database.product === 'sqlserver' && settings.keySource === 'autoinc';
    await database.exclusively(async () => {
      const there = await (value === null
        ? database.select(`${select} IS NULL`)
        : database.select(`${select} = ?`, parameter, 1));
      if (there.length > 0) return;
      const [on, off] = ['ON', 'OFF'].map((state) => `SET IDENTITY_INSERT ${table} ${state}`);
      await database.execute(isIdentity ? `${on}; ${insert}; ${off}` : insert, parameter);
    });
  }
}

export async function dimensionSql(context: DatabaseContext<DimensionSettings>): Promise<string> {
  const { settings, input } = context;
  if (!settings.updates) return '';
  const keys = asColumns(input, settings.keys);
  const others = [
    makeField(settings.versionColumn, 'Integer', { length: 5 }),
    makeField(settings.fromColumn, 'Date'),
    makeField(settings.toColumn, 'Date'),
    ...keys,
    ...asColumns(input, attributesOf(settings)),
    ...settings.values.filter(({ change }) => !FIELD_CHANGES.includes(change)).map(stampField),
  ];
  return scriptFor(context, (database) =>
    dimensionTableSql(database, settings, { key: dimensionKey(context), others, indexed: keys }),
  );
}
