// Fields that only a database can tell.
import type { Field } from '$lib/data/field';
import { DatabaseError } from '$lib/engine/database/link';
import type { DiscoveryContext } from '$lib/engine/plugin/transform';
import { loadConnection } from '$lib/formats/sql/connection';
import { connectTo, type Database } from '$lib/formats/sql/database';

/** A query that the database refuses now may work when its turn comes, once another transform has made its table. */
export async function askDatabase(
  context: DiscoveryContext<{ readonly connection: string }>,
  ask: (database: Database) => Promise<readonly Field[]>,
): Promise<readonly Field[] | 'unknown'> {
  const connection = await loadConnection(context, context.settings.connection);
  if (!context.databases) return 'unknown';
  const database = await connectTo(context.databases, connection);
  try {
    return await ask(database);
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    context.explainUnknown?.(error.message);
    return 'unknown';
  } finally {
    await database.close();
  }
}
