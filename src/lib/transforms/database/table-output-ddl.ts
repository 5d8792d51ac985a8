// The table that Table output needs.
import { UserError } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import type { DatabaseContext } from '$lib/engine/plugin/transform';
import { columnsOfTable, tableExists } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';
import { addColumnSql, createOrAlterSql, dropColumnSql, findColumn, fits } from '$lib/formats/sql/ddl';
import { scriptFor } from './required-sql';
import { writtenColumns, type TableOutputSettings } from './table-output';

function writtenFields(settings: TableOutputSettings, input: readonly Field[]): Field[] {
  return writtenColumns(settings, input).map(({ name, index }) => ({ ...input[index], name }));
}

/** A new table gets a column for the generated key. */
async function neededSql(
  database: Database,
  settings: TableOutputSettings,
  fields: readonly Field[],
): Promise<string[]> {
  const key = settings.returnsKeys ? settings.keyField : '';
  if (!key || (await tableExists(database, settings.schema, settings.table)))
    return createOrAlterSql(database, settings, fields);
  return createOrAlterSql(database, settings, [makeField(key, 'Integer'), ...fields], {
    key,
    isGenerated: true,
  });
}

export function tableOutputSql(context: DatabaseContext<TableOutputSettings>): Promise<string> {
  const { settings, input } = context;
  if (settings.isTableInField || settings.isPartitioned)
    throw new UserError('The rows name their own tables, so the SQL for those cannot be told.');
  return scriptFor(context, (database) => neededSql(database, settings, writtenFields(settings, input)));
}

/** Does what the settings for automatic changes allow. */
export async function shapeTable(
  database: Database,
  settings: TableOutputSettings,
  input: readonly Field[],
): Promise<void> {
  const table = database.names.table(settings.schema, settings.table);
  const fields = writtenFields(settings, input);
  if (settings.recreates) await database.execute(`DROP TABLE IF EXISTS ${table}`);
  const statements = (await tableExists(database, settings.schema, settings.table))
    ? await changesSql(database, settings, fields)
    : await neededSql(database, settings, fields);
  for (const sql of statements) await database.execute(sql);
}

async function changesSql(
  database: Database,
  settings: TableOutputSettings,
  fields: readonly Field[],
): Promise<string[]> {
  const table = database.names.table(settings.schema, settings.table);
  const columns = await columnsOfTable(database, table);
  const places = fields.map(({ name }) => findColumn(database, columns, name));
  const key = settings.returnsKeys ? findColumn(database, columns, settings.keyField) : -1;
  const added = fields.filter((_, at) => settings.addsColumns && places[at] < 0);
  const dropped = columns.filter((_, at) => settings.dropsColumns && at !== key && !places.includes(at));
  const changed = fields.filter(
    (field, at) => settings.changesColumns && places[at] >= 0 && !fits(database, columns[places[at]], field),
  );
  return [
    ...added.map((field) => addColumnSql(database, table, field)),
    ...dropped.map(({ name }) => dropColumnSql(database, table, name)),
    ...changed.flatMap((field) => [
      dropColumnSql(database, table, columns[places[fields.indexOf(field)]].name),
      addColumnSql(database, table, field),
    ]),
  ];
}
