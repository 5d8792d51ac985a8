// SQL in CodeMirror: the dialect, and completion of the tables and columns that a database has.
import type { Product } from '$lib/engine/database/link';
import { columnsOfTable, listTables, type TableEntry } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';
import { tokensOf } from '$lib/formats/sql/statements';
import {
  closeCompletion,
  ifNotIn,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import {
  MSSQL,
  MySQL,
  PostgreSQL,
  schemaCompletionSource,
  sql,
  SQLite,
  StandardSQL,
  type SQLDialect,
  type SQLNamespace,
} from '@codemirror/lang-sql';
import { Prec, type Extension } from '@codemirror/state';
import { EditorView, keymap, ViewPlugin } from '@codemirror/view';
import { exactName, isInUsualSchema } from '../reaching/tables';

const DIALECTS: Record<Product, SQLDialect> = {
  postgres: PostgreSQL,
  pglite: PostgreSQL,
  duckdb: PostgreSQL,
  mysql: MySQL,
  sqlserver: MSSQL,
  sqlite: SQLite,
};
/** Each costs a question to the database. */
const MOST_DESCRIBED = 8;
const LONGEST_LINE = 90;

export interface SqlHooks {
  /** Undefined where there is none to ask. */
  database(): Promise<Database | undefined>;
  onview(view: EditorView): void;
  onrun?(): void;
}

export function sqlAssistance(
  product: Product | undefined,
  { database, onview, onrun }: SqlHooks,
): Extension {
  const dialect = product ? DIALECTS[product] : StandardSQL;
  const autocomplete = ifNotIn(['String', 'LineComment', 'BlockComment'], (context) =>
    // Keywords still complete while the database does not answer, and the form says why it does not.
    completeNames(context, dialect, database).catch(() => null),
  );
  return [
    sql({ dialect, upperCaseKeywords: true }),
    dialect.language.data.of({ autocomplete }),
    // The text beside a name says what it is, and a column's sign looks like a missing letter.
    EditorView.theme({
      '.cm-completionIcon': { display: 'none' },
      '.cm-completionLabel': { paddingLeft: '4px' },
    }),
    ViewPlugin.define((view) => (onview(view), {})),
    onrun
      ? Prec.highest(keymap.of([{ key: 'Mod-Enter', run: (view) => (closeCompletion(view), onrun(), true) }]))
      : [],
  ];
}

/** Quoted only where it must be, so that it reads well and suits a stand-in and its real database alike. */
function written(database: Database, name: string): string {
  const { keywords = '', types = '' } = DIALECTS[database.product].spec;
  const isPlain = (database.isPostgres ? /^[a-z_][a-z\d_]*$/ : /^[a-z_]\w*$/i).test(name);
  const isKeyword = !UNRESERVED.has(name) && ` ${keywords} ${types} `.includes(` ${name.toLowerCase()} `);
  return isPlain && !isKeyword ? name : database.names.exact(name);
}

/** Common names of columns, which the dialects list although no database reserves them. */
const UNRESERVED = new Set(
  'id name type value date state version count data text time year month day'.split(' '),
);

export async function selectFor(database: Database, table: TableEntry): Promise<string> {
  const columns = await columnsOfTable(database, exactName(database, table));
  const path = isInUsualSchema(database, table) ? [table.name] : [table.schema, table.name];
  const names = columns.map(({ name }) => written(database, name));
  const list =
    names.join(', ').length <= LONGEST_LINE ? ` ${names.join(', ')}` : `\n  ${names.join(',\n  ')}`;
  return `SELECT${list}\nFROM ${path.map((part) => written(database, part)).join('.')}`;
}

async function completeNames(
  context: CompletionContext,
  dialect: SQLDialect,
  open: SqlHooks['database'],
): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(/[\p{L}_."`[][\p{L}\d_]*/u)) return null;
  const database = await open();
  if (!database) return null;
  const tables = (await listTables(database)).filter(({ isSystem }) => !isSystem);
  const tokens = tokensOf(context.state.doc.toString(), database.product);
  const words = new Set(tokens.map(([token]) => token.replace(/^["`[]|["`\]]$/g, '').toLowerCase()));
  const named = tables.filter(({ name }) => words.has(name.toLowerCase())).slice(0, MOST_DESCRIBED);
  const option = (label: string, type: string, detail: string, boost: number): Completion => {
    const apply = written(database, label);
    return { label, type, detail, boost, ...(apply !== label && { apply }) };
  };
  const columns = new Map<TableEntry, Completion[]>();
  for (const table of named) {
    const fields = await columnsOfTable(database, exactName(database, table)).catch(() => []);
    columns.set(
      table,
      fields.map(({ name, type }) => option(name, 'property', type, 20)),
    );
  }

  const level = (some: readonly TableEntry[]): Record<string, SQLNamespace> =>
    Object.fromEntries(
      some.map((table) => [
        table.name.replaceAll('.', '\\.'),
        { self: option(table.name, 'class', table.kind, 10), children: columns.get(table) ?? [] },
      ]),
    );
  const schemas = [...new Set(tables.map(({ schema }) => schema))].filter(Boolean).map((name) => [
    name.replaceAll('.', '\\.'),
    {
      self: option(name, 'namespace', 'schema', 5),
      children: level(tables.filter(({ schema }) => schema === name)),
    },
  ]);
  const schema = {
    ...Object.fromEntries(schemas),
    ...level(tables.filter((table) => isInUsualSchema(database, table))),
  };
  const found = await schemaCompletionSource({ dialect, schema })(context);
  if (!found || context.matchBefore(/[."`[][\p{L}\d_]*/u)) return found;
  return { ...found, options: [...found.options, ...[...columns.values()].flat()] };
}
