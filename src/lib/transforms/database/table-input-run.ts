import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { DiscoveryContext, TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { connect, type Database } from '$lib/formats/sql/database';
import { readSqlFile } from '$lib/formats/sql/sql-file';
import { countPlaceholders } from '$lib/formats/sql/statements';
import { conform } from '$lib/formats/sql/values';
import { askDatabase } from './planning';
import type { TableInputSettings } from './table-input';

type Context = TransformContext<TableInputSettings>;

async function sqlOf({
  settings,
  files,
  variables,
}: Pick<Context, 'settings' | 'files' | 'variables'>): Promise<string> {
  const sql = settings.sqlFile ? await readSqlFile(files, settings.sqlFile) : settings.sql;
  if (!sql.trim()) throw new UserError("'SQL' must be given.");
  return settings.hasVariables ? variables.resolve(sql) : sql;
}

export async function queryFields(
  context: DiscoveryContext<TableInputSettings>,
): Promise<readonly Field[] | 'unknown'> {
  const { settings } = context;
  // The file may be one that an earlier action writes.
  if (settings.sqlFile && !(await context.files.info(settings.sqlFile))) return 'unknown';
  const sql = await sqlOf(context);
  const given = settings.source ? context.fieldsOf(settings.source) : [];
  if (settings.source && given.length === 0) return 'unknown';
  return askDatabase(context, (database) => {
    const length = given.length > 0 ? countPlaceholders(sql, database.product) : 0;
    return database.describe(
      sql,
      Array.from({ length }, (_, index) => given[index % given.length]),
    );
  });
}

export async function readTable(context: Context): Promise<void> {
  const { settings } = context;
  const sql = await sqlOf(context);
  const limit = Math.max(0, wholeNumber(settings.limit, 'Row limit', 0)) || Infinity;
  const database = await connect(context, settings.connection);
  const query = new Query(context, database, sql, limit);
  if (!settings.source) return query.send();
  const given: Batch[] = [];
  for await (const batch of context.info(settings.source)) {
    for (let row = 0; row < batch.length; row++) {
      if (settings.isForEachRow) await query.send(batch.slice(row, row + 1));
      else given.push(batch.slice(row, row + 1));
    }
  }
  if (settings.isForEachRow) return;
  if (given.length === 0)
    throw new UserError(`No row came from '${settings.source}' to give the parameters.`);
  await query.send(
    new Batch(
      given.flatMap(({ fields }) => fields),
      given.flatMap(({ stored }) => stored),
      1,
    ),
  );
}

class Query {
  /** Those that were planned or, failing that, those of the first rows. */
  private fields: readonly Field[];

  constructor(
    private readonly context: Context,
    private readonly database: Database,
    private readonly sql: string,
    private readonly limit: number,
  ) {
    this.fields = context.outputFields;
  }

  async send(parameters?: Batch): Promise<void> {
    const { context } = this;
    const stream = await this.database.stream(this.sql, parameters);
    if (this.fields.length === 0) this.fields = stream.fields;
    if (this.fields.length !== stream.fields.length)
      throw new UserError('The columns of the query have changed since the run began.');
    let left = this.limit;
    const read = async (): Promise<Batch | undefined> =>
      left > 0 ? (await stream.read(Math.min(left, context.batchRows)))?.slice(0, left) : undefined;
    for (let batch = await read(); batch;) {
      left -= batch.length;
      context.count('input', batch.length);
      // The database finds the next rows while these go on.
      [batch] = await Promise.all([read(), context.output.write(conform(batch, this.fields))]);
    }
    await stream.close();
  }
}
