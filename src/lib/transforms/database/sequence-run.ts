import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { textLiteral } from '$lib/formats/sql/scripts';
import { conform } from '$lib/formats/sql/values';

export async function numberFromDatabase(
  context: TransformContext<Record<'connection' | 'schema' | 'sequenceName', string>>,
): Promise<void> {
  const { settings, outputFields } = context;
  const database = await connect(context, settings.connection);
  const sql = nextValueSql(database, settings.schema, settings.sequenceName);
  return mapBatches(context, async (batch) => {
    const { rows } = await database.each(sql, new Batch([], [], batch.length));
    return batch.append(outputFields, conform(rows!, outputFields.slice(-1)).column(0));
  });
}

export function nextValueSql({ product, names }: Database, schema: string, sequence: string): string {
  if (product === 'sqlite')
    throw new UserError(`The sequence '${sequence}' cannot be used: SQLite has no sequences.`);
  const name = names.table(schema, sequence);
  const isStandard = product === 'mysql' || product === 'sqlserver';
  return isStandard ? `SELECT NEXT VALUE FOR ${name}` : `SELECT nextval(${textLiteral(name, product)})`;
}
