// Which connection, schema and table a setting belongs to, and the names that the database offers for it.
import { columnsOfTable, listSchemas, listTables, type TableEntry } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';
import type { Schema, Setting, Settings, TextSetting } from '$lib/model/settings/setting';
import type { FormScope } from '../../forms/scope';
import type { Suggestion } from '../../forms/suggestions';
import { isConnection } from '../project-databases.svelte';
import { databaseForNames, isInUsualSchema } from '../reaching/tables';

export interface Place {
  readonly connection: string;
  readonly schema: string;
  readonly table: string;
}

type Scope = Pick<FormScope, 'form' | 'variables'>;

/** With variables replaced. `siblings` are the other values of its form or row, and come first. */
export function placeOf(setting: TextSetting, siblings: Settings, { form, variables }: Scope): Place {
  const { schema = {}, values = {} } = form ?? {};
  const holds = (columns: Schema): boolean =>
    Object.values(columns).some(({ key, label }) => key === setting.key && label === setting.label);
  const row = Object.values(schema).find((one) => one.kind === 'table' && holds(one.columns));
  const texts = (own: Schema, given: Settings) =>
    Object.entries(own).flatMap(([name, one]) =>
      one.kind === 'text' ? [{ name, one, text: `${given[name] ?? ''}` }] : [],
    );
  const all = [...(row?.kind === 'table' ? texts(row.columns, siblings) : []), ...texts(schema, values)];
  const find = (fits: (one: Setting & TextSetting) => boolean, name?: string) =>
    all.find((candidate) => fits(candidate.one) && (!name || candidate.name === name));

  const table = setting.role === 'column' ? find(({ role }) => role === 'table', setting.of) : undefined;
  const owner = setting.role === 'code' ? undefined : (table?.one ?? setting).of;
  const within = find(({ role, of }) => role === 'schema' && of === owner);
  const [connection, schemaName, tableName] = [find(isConnection, owner), within, table].map((found) =>
    variables.resolve(found?.text ?? ''),
  );
  return { connection, schema: schemaName, table: tableName };
}

/** None where the database cannot be asked. */
export async function nameSuggestions(
  setting: TextSetting,
  siblings: Settings,
  scope: FormScope,
): Promise<Suggestion[]> {
  const place = placeOf(setting, siblings, scope);
  try {
    const database = await databaseForNames(scope, place.connection);
    return database ? await namesIn(database, setting, place) : [];
  } catch {
    return [];
  }
}

export function quotedIfFolded({ names }: Database, name: string): string {
  return names.quote(name) === names.exact(name) ? name : names.exact(name);
}

async function namesIn(
  database: Database,
  { role }: TextSetting,
  { schema, table }: Place,
): Promise<Suggestion[]> {
  const { names } = database;
  const written = (name: string): string => quotedIfFolded(database, name);
  if (role === 'schema') {
    const own = (await listSchemas(database)).filter((name) => !/^(pg_.*|information_schema)$/i.test(name));
    return own.map((name) => ({ value: written(name) }));
  }
  if (role === 'column') {
    const columns = table ? await columnsOfTable(database, names.table(schema, table)) : [];
    return columns.map(({ name, type }) => ({ value: written(name), detail: type }));
  }
  const within = names.pathOf(schema, 'table').at(-2)?.toLowerCase();
  const tables = (await listTables(database)).filter((one) =>
    within === undefined ? !one.isSystem : one.schema.toLowerCase() === within,
  );
  const rank = (one: TableEntry): number => Number(!isInUsualSchema(database, one));
  return tables
    .sort((a, b) => rank(a) - rank(b))
    .map((one) => ({
      value:
        within !== undefined || isInUsualSchema(database, one)
          ? written(one.name)
          : `${names.exact(one.schema)}.${names.exact(one.name)}`,
      detail: one.kind === 'view' ? 'view' : undefined,
    }));
}
