import { Batch } from '$lib/data/batch';
import { textIn } from '$lib/data/row-text';
import { writeInPieces } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import {
  columnsOfTable,
  listOthers,
  listSchemas,
  listTables,
  type TableEntry,
} from '$lib/formats/sql/catalog';
import { connect, type Database } from '$lib/formats/sql/database';
import { createTableSql } from '$lib/formats/sql/ddl';
import { Names } from '$lib/formats/sql/names';
import { RESULT_FIELDS, type TableNamesSettings } from './get-table-names';

type Context = TransformContext<TableNamesSettings>;
type Entry = Omit<TableEntry, 'kind'> & { readonly kind: string };

export async function listObjects(context: Context): Promise<void> {
  const { settings } = context;
  const database = await connect(context, settings.connection);
  if (!settings.isSchemaInField) return send(context, database, settings.schema, new Batch([], [], 1));
  for await (const batch of context.input) {
    for (let index = 0; index < batch.length; index++) {
      const row = batch.slice(index, index + 1);
      await send(context, database, textIn(row, settings.schemaField) ?? '', row);
    }
  }
}

async function findEntries(
  database: Database,
  settings: TableNamesSettings,
  given: string,
): Promise<Entry[]> {
  const own = database.product === 'mysql' ? database.connection.database : '';
  const wanted = (given || own).toLowerCase();
  const isWanted = ({ schema, isSystem }: Entry): boolean =>
    wanted && database.product !== 'sqlite' ? schema.toLowerCase() === wanted : !isSystem;
  const others = async (kind: 'catalog' | 'procedure' | 'synonym'): Promise<Entry[]> =>
    (await listOthers(database, kind)).map((entry) => ({ ...entry, kind }));
  const tables = (await listTables(database)).filter(isWanted);
  const schemas = !settings.schemas ? [] : given ? [given] : await listSchemas(database);
  return [
    ...(settings.catalogs ? await others('catalog') : []),
    ...schemas.map((name) => ({ schema: '', name, kind: 'schema', isSystem: false })),
    ...tables.filter(({ kind }) => settings.tables && kind === 'table'),
    ...tables.filter(({ kind }) => settings.views && kind === 'view'),
    ...(settings.procedures ? await others('procedure') : []).filter(isWanted),
    ...(settings.synonyms ? await others('synonym') : []).filter(isWanted),
  ];
}

async function send(context: Context, database: Database, schema: string, row: Batch): Promise<void> {
  const { settings, outputFields } = context;
  const names = new Names(database.connection, true);
  const rows = [];
  for (const entry of await findEntries(database, settings, schema)) {
    const isRelation = entry.kind === 'table' || entry.kind === 'view';
    const path = entry.schema ? [entry.schema, entry.name] : [entry.name];
    const shown = (settings.qualifies ? path : [entry.name])
      .map((part) => (isRelation && (database.isPostgres || !/^\w+$/.test(part)) ? names.exact(part) : part))
      .join('.');
    let sql: string | null = null;
    if (settings.sqlField && entry.kind === 'table') {
      const columns = await columnsOfTable(database, path.map((part) => names.exact(part)).join('.'));
      // Hop ends it with this empty key, and pipelines compare or strip it.
      sql = createTableSql({ ...database, names }, shown, columns).replace(/\)$/, ', PRIMARY KEY ()\n)\n;');
    }
    const values = {
      nameField: shown,
      kindField: entry.kind.toUpperCase(),
      systemField: entry.isSystem,
      sqlField: sql,
    };
    rows.push(RESULT_FIELDS.filter((id) => settings[id]).map((id) => values[id]));
  }
  const added = Batch.fromRows(outputFields.slice(row.fields.length), rows);
  await writeInPieces(context, row.take(new Int32Array(rows.length)).append(outputFields, ...added.stored));
}
