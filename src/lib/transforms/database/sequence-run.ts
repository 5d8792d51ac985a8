import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { connect } from '$lib/formats/sql/database';
import { textLiteral } from '$lib/formats/sql/scripts';
import { conform } from '$lib/formats/sql/values';

export async function numberFromDatabase(
  context: TransformContext<Record<'connection' | 'schema' | 'sequenceName', string>>,
): Promise<void> {
  const { settings, outputFields } = context;
  const database = await connect(context, settings.connection);
  const { product } = database;
  if (product === 'sqlite')
    throw new UserError("'Use a database sequence' cannot work: SQLite has no sequences.");
  const name = database.names.table(settings.schema, settings.sequenceName);
  const isStandard = product === 'mysql' || product === 'sqlserver';
  const sql = isStandard ? `SELECT NEXT VALUE FOR ${name}` : `SELECT nextval(${textLiteral(name, product)})`;
  return mapBatches(context, async (batch) => {
    const { rows } = await database.each(sql, new Batch([], [], batch.length));
    return batch.append(outputFields, conform(rows!, outputFields.slice(-1)).column(0));
  });
}
