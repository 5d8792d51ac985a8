import { UserError } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import { unpack, type PackedBatch } from '$lib/data/packing';
import {
  DatabaseError,
  type Connection,
  type DatabaseLink,
  type InsertTarget,
  type Outcome,
  type RunOptions,
} from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';
import { insertSql } from '$lib/formats/sql/link-parts';
import { packRows, resultFields, type ResultColumn } from '$lib/formats/sql/result-rows';
import { verbOf } from '$lib/formats/sql/statements';
import { Connection as Client, Request, TYPES } from 'tedious';
import { eachRow, type Execution } from './each-row';
import { RowFeed } from './row-feed';
import { lostConnection, reasonOf } from './sockets';
import { clientConfig } from './sql-server-options';
import {
  declarations,
  parametersOf,
  resultColumn,
  wireColumn,
  withExactDecimals,
  type DescribedColumn,
  type Parameter,
  type WireColumn,
} from './sql-server-values';

/** A request may have 2,100, two of which are the driver's. */
const MOST_PARAMETERS = 2000;
const MOST_ROWS = 1000;

interface Statement {
  readonly sql: string;
  readonly columns?: ResultColumn<never>[];
}

export async function connectSqlServer(connection: Connection, files: FileSystem): Promise<DatabaseLink> {
  const config = await clientConfig(connection, files);
  try {
    const client = new Client(config);
    const link = new SqlServerLink(client);
    await new Promise<void>((resolve, reject) =>
      client.connect((error) => (error ? reject(error) : resolve())),
    );
    return link;
  } catch (error) {
    throw new DatabaseError(reasonOf(error));
  }
}

class SqlServerLink implements DatabaseLink {
  private feed: RowFeed<ResultColumn<never>> | undefined;
  private lost: DatabaseError | undefined;
  private isInTransaction = false;

  constructor(private readonly client: Client) {
    client.on('error', (error) => this.lose(error));
    client.on('end', () => this.lose(new Error('the server closed it')));
  }

  async describe(sql: string, fields: readonly Field[]): Promise<readonly Field[]> {
    return resultFields((await this.columnsOf(sql, fields)).map(resultColumn));
  }

  async run(sql: string, parameters: PackedBatch, { isTolerant, limit }: RunOptions): Promise<Outcome> {
    const batch = unpack(parameters);
    const statement = /^(select|with|exec|execute)$/.test(verbOf(sql, 'sqlserver'))
      ? await this.query(sql, batch.fields)
      : { sql };
    return eachRow(batch, isTolerant, {
      one: (row) => this.perform(statement, parametersOf(batch, row), limit),
    });
  }

  insert(target: InsertTarget, packed: PackedBatch, { isTolerant }: RunOptions): Promise<Outcome> {
    const batch = unpack(packed);
    const width = target.columns.length;
    const insert = (start: number, end: number): Promise<Execution> => {
      const rows = Array.from({ length: end - start }, (_, row) => parametersOf(batch, start + row, true));
      const tuples = rows.map(
        (own, row) => `, (${own.map((_, index) => `@p${row * width + index + 1}`).join(', ')})`,
      );
      return this.perform({ sql: insertSql(target, 'sqlserver') + tuples.slice(1).join('') }, rows.flat());
    };
    const several =
      width > 0
        ? { rows: Math.max(1, Math.min(MOST_ROWS, Math.floor(MOST_PARAMETERS / width))), insert }
        : undefined;
    return eachRow(batch, isTolerant, { one: (row) => insert(row, row + 1), several });
  }

  async open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    const batch = unpack(parameters);
    const columns = await this.start(await this.query(sql, batch.fields), parametersOf(batch, 0)).described();
    if (!columns) throw new DatabaseError('The SQL is no query: it returns no rows.');
    return resultFields(columns);
  }

  async read(most: number): Promise<PackedBatch | undefined> {
    const rows = await this.feed!.take(most);
    return rows.length > 0 ? packRows(this.feed!.columns!, rows as never[][]) : undefined;
  }

  async finish(): Promise<void> {
    const dropped = this.feed!.drop();
    if (!this.feed!.hasEnded) this.client.cancel();
    await dropped;
  }

  async begin(depth: number): Promise<void> {
    await this.perform({ sql: depth === 0 ? 'BEGIN TRANSACTION' : `SAVE TRANSACTION sluice_${depth}` }, []);
    this.isInTransaction = true;
  }

  async end(depth: number, commits: boolean): Promise<void> {
    if (depth === 0) this.isInTransaction = false;
    const sql =
      depth > 0 ? `ROLLBACK TRANSACTION sluice_${depth}` : commits ? 'COMMIT' : 'IF @@TRANCOUNT > 0 ROLLBACK';
    if (depth === 0 || !commits) await this.perform({ sql }, []);
  }

  async close(): Promise<void> {
    this.lose(new Error('it was closed'));
  }

  async abort(): Promise<void> {
    this.lose(new Error('it was stopped'));
  }

  private async columnsOf(sql: string, fields: readonly Field[]): Promise<DescribedColumn[]> {
    const asking =
      'SELECT name, system_type_name, error_message FROM sys.dm_exec_describe_first_result_set(@p1, @p2, 0) ORDER BY column_ordinal';
    const texts = [sql, declarations(fields) || null].map((value) => ({ type: TYPES.NVarChar, value }));
    const { rows = [] } = await this.perform(
      { sql: asking, columns: [{ field: makeField('', 'String') }] },
      texts,
    );
    const error = rows.find(([, , message]) => message)?.[2];
    if (error) throw new DatabaseError(String(error));
    return rows.map(([name, type]) => ({ name: String(name ?? ''), type: String(type) }));
  }

  private async query(sql: string, fields: readonly Field[]): Promise<Statement> {
    const columns = await this.columnsOf(sql, fields).catch((error) => {
      if (!(error instanceof UserError) || this.lost) throw error;
      return [];
    });
    if (columns.length === 0) return { sql };
    return { sql: withExactDecimals(sql, fields, columns) ?? sql, columns: columns.map(resultColumn) };
  }

  private async perform(
    statement: Statement,
    parameters: readonly Parameter[],
    limit?: number,
  ): Promise<Execution> {
    const feed = this.start(statement, parameters);
    const rows = await feed.all(limit);
    return { count: feed.count, columns: feed.columns, rows: feed.columns && rows };
  }

  private start({ sql, columns }: Statement, parameters: readonly Parameter[]): RowFeed<ResultColumn<never>> {
    if (this.lost) throw this.lost;
    const request: Request = new Request(sql, (error, count) => {
      feed.count = count ?? 0;
      // Some errors, such as a failed conversion, roll back the whole transaction.
      const isUndone =
        error &&
        this.isInTransaction &&
        !(this.client as unknown as { inTransaction: boolean }).inTransaction;
      if (isUndone) this.lose(error);
      feed.end(error ? new DatabaseError(reasonOf(error)) : undefined);
    });
    const feed = (this.feed = new RowFeed<ResultColumn<never>>(request));
    request.on('columnMetadata', (given) =>
      feed.describe(columns ?? (given as unknown as WireColumn[]).map(wireColumn)),
    );
    request.on('row', (cells: { value: unknown }[]) => feed.push(cells.map(({ value }) => value)));
    parameters.forEach(({ type, value }, index) => request.addParameter(`p${index + 1}`, type, value));
    // In a procedure's scope a transaction could not begin, and a temporary table would not last.
    if (parameters.length > 0) this.client.execSql(request);
    else this.client.execSqlBatch(request);
    return feed;
  }

  private lose(reason: Error): void {
    if (this.lost) return;
    this.lost = lostConnection(reason);
    this.feed?.end(this.lost);
    this.client.close();
  }
}
