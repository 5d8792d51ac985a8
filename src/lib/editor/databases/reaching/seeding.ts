// Fills a stand-in with the tables of the real database.
import { messageOf } from '$lib/data/errors';
import type { Field, ValueType } from '$lib/data/field';
import type { PackedBatch } from '$lib/data/packing';
import { ONCE } from '$lib/engine/database/line';
import { DatabaseError } from '$lib/engine/database/link';
import type { Session } from '$lib/engine/database/session';
import { listTables, textParameters, type TableEntry } from '$lib/formats/sql/catalog';
import { readConnection } from '$lib/formats/sql/connection';
import { Database } from '$lib/formats/sql/database';
import { Names } from '$lib/formats/sql/names';
import { OneOffSession } from '$lib/remote/statements';
import type { DatabaseScope } from '../surroundings';
import { askServer, askStatements, localConnection } from './asking';
import { dialectDefinition } from './definitions';
import { withLocalSession } from './local-session';
import type { Standing } from './standing';
import { exactName, firstRowsSql } from './tables';

interface Column {
  /** Quoted, as the real database has it. */
  readonly source: string;
  /** As the stand-in has it. */
  readonly name: string;
  readonly type: string;
  readonly isRequired?: boolean;
  readonly isCounted?: boolean;
  readonly fallback?: string;
}

const TYPES: Partial<Record<ValueType, string>> = {
  Integer: 'bigint',
  Number: 'double precision',
  BigNumber: 'numeric',
  Boolean: 'boolean',
  Date: 'timestamp',
  Timestamp: 'timestamp',
  Binary: 'bytea',
  JSON: 'jsonb',
  UUID: 'uuid',
};

// A type or a default that needs more than PostgreSQL itself, such as an enum or a user's function, is left behind.
const POSTGRES_COLUMNS = `SELECT attname::text,
    CASE WHEN own.typnamespace = 'pg_catalog'::regnamespace THEN format_type(atttypid, atttypmod)
      WHEN own.typtype = 'd' AND base.typnamespace = 'pg_catalog'::regnamespace
        THEN format_type(own.typbasetype, own.typtypmod) ELSE 'text' END,
    attnotnull::int,
    (atttypid IN (20, 21, 23) AND (attidentity <> '' OR pg_get_expr(adbin, adrelid) LIKE 'nextval(%'))::int,
    CASE WHEN attgenerated = '' AND own.typnamespace = 'pg_catalog'::regnamespace AND NOT EXISTS (SELECT FROM pg_depend
      WHERE classid = 'pg_attrdef'::regclass AND objid = fallback.oid AND deptype = 'n') THEN pg_get_expr(adbin, adrelid) END,
    (fallback.oid IS NOT NULL)::int
  FROM pg_attribute JOIN pg_type own ON own.oid = atttypid LEFT JOIN pg_type base ON base.oid = own.typbasetype
    LEFT JOIN pg_attrdef fallback ON adrelid = attrelid AND adnum = attnum
  WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;
const POSTGRES_KEYS = `SELECT pg_get_constraintdef(oid) FROM pg_constraint
  WHERE conrelid = to_regclass(?) AND contype IN ('p', 'u') ORDER BY conname`;
const USUAL_SCHEMA = { mysql: 'SELECT DATABASE()', sqlserver: 'SELECT SCHEMA_NAME() AS name' } as Record<
  string,
  string
>;

export class Seeder {
  private constructor(
    private readonly scope: DatabaseScope,
    private readonly standIn: Standing,
    private readonly real: Database,
    private readonly session: Session,
    /** Its tables go to `public`, where a name with no schema finds them. */
    private readonly usualSchema: string,
    private readonly signal: AbortSignal,
  ) {}

  static async open(
    scope: DatabaseScope,
    standing: Standing,
    server: string,
    signal: AbortSignal,
  ): Promise<Seeder> {
    const through: Standing = { ...standing, kind: 'server', server };
    const { product } = await askServer(scope, through, [], signal);
    const session = new OneOffSession((statements) => askStatements(scope, through, statements, signal));
    const real = new Database(
      readConnection(dialectDefinition(standing.stored!, product), scope.variables),
      session,
    );
    const usual = USUAL_SCHEMA[product] ? (await real.select(USUAL_SCHEMA[product])).value(0, 0) : '';
    return new Seeder(scope, { ...standing, kind: 'stand-in' }, real, session, String(usual), signal);
  }

  async tables(): Promise<TableEntry[]> {
    return (await listTables(this.real)).filter(({ isSystem }) => !isSystem);
  }

  /** Replaces the stand-in's table of that name, wholly or not at all. A view becomes a table. */
  async copy(table: TableEntry, sampleRows: number): Promise<void> {
    const { scope, real, signal } = this;
    const connection = localConnection(scope, this.standIn);
    const names = new Names(connection);
    // The other databases ignore the case of a name, so there it is folded as a transform's will be.
    const own = (name: string): string => (real.isPostgres ? name : names.pathOf('', name).at(-1)!);
    const source = exactName(real, table);
    const schema = names.exact(table.schema === this.usualSchema ? 'public' : own(table.schema));
    const target = `${schema}.${names.exact(own(table.name))}`;
    try {
      const columns = await this.columnsOf(source, own);
      const keys = real.isPostgres
        ? (await real.select(POSTGRES_KEYS, textParameters(source))).rows().flat()
        : [];
      const lines = [...columns.map((column) => definitionOf(names, column)), ...keys];
      const sample = sampleRows > 0 ? await this.sampleOf(source, columns, sampleRows) : undefined;
      const fill = async (session: Session): Promise<void> => {
        const database = new Database(connection, session);
        await database.transaction(async () => {
          await database.execute(`CREATE SCHEMA IF NOT EXISTS ${schema}`);
          await database.execute(`DROP TABLE IF EXISTS ${target}`);
          await database.execute(`CREATE TABLE ${target} (${lines.join(', ')})`);
          const quoted = columns.map(({ name }) => names.exact(name));
          const failure =
            sample && (await session.insert({ table: target, columns: quoted }, sample, {})).failures[0];
          if (failure) throw new DatabaseError(`Row ${failure.row + 1}: ${failure.message}`);
          for (const { name } of columns.filter(({ isCounted }) => isCounted))
            await database.execute(
              `SELECT setval(pg_get_serial_sequence(?, ?), max(${names.exact(name)})) FROM ${target} HAVING max(${names.exact(name)}) > 0`,
              textParameters(target, name),
            );
        });
      };
      await withLocalSession(scope.project, connection, fill, signal);
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      throw new DatabaseError(`${table.schema}.${table.name} was not copied. ${messageOf(error)}`);
    }
  }

  private async columnsOf(table: string, own: (name: string) => string): Promise<Column[]> {
    const { real } = this;
    if (!real.isPostgres) {
      const fields = await this.session.describe(`SELECT * FROM ${table}`, []);
      return fields.map((field) => ({
        source: real.names.exact(field.name),
        name: own(field.name),
        type: typeOf(field),
      }));
    }
    const rows = (await real.select(POSTGRES_COLUMNS, textParameters(table))).rows();
    return rows.map(([name, type, isRequired, isCounted, fallback, hadFallback]) => ({
      source: real.names.exact(name as string),
      name: name as string,
      type: type as string,
      isRequired: !!isRequired && (!hadFallback || !!fallback),
      isCounted: !!isCounted,
      fallback: (fallback as string | null) ?? undefined,
    }));
  }

  private async sampleOf(
    table: string,
    columns: readonly Column[],
    count: number,
  ): Promise<PackedBatch | undefined> {
    // As text, a PostgreSQL value of any type arrives whole.
    const list = columns.map(({ source }) => (this.real.isPostgres ? `${source}::text` : source)).join(', ');
    const { rows, counts, failures } = await this.session.run(
      firstRowsSql(this.real, list, table, count),
      ONCE,
      {},
    );
    if (failures.length > 0) throw new DatabaseError(failures[0].message);
    return counts[0] > 0 ? rows : undefined;
  }
}

function typeOf({ type, length, precision }: Field): string {
  if (type === 'String' && length > 0 && length < 2 ** 20) return `varchar(${length})`;
  if ((type === 'Number' || type === 'BigNumber') && precision > 0 && length >= precision)
    return `numeric(${length}, ${precision})`;
  return TYPES[type] ?? 'text';
}

function definitionOf(names: Names, { name, type, isRequired, isCounted, fallback }: Column): string {
  const filling = isCounted ? ' GENERATED BY DEFAULT AS IDENTITY' : fallback ? ` DEFAULT ${fallback}` : '';
  return `${names.exact(name)} ${type}${filling}${isRequired ? ' NOT NULL' : ''}`;
}
