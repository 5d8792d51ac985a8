import type { DatabaseContext } from '$lib/engine/plugin/transform';
import { connect, type Database } from '$lib/formats/sql/database';
import { scriptOf } from '$lib/formats/sql/ddl';

/** The script of the statements that `find` gives, for a declaration's `requiredSql`. */
export async function scriptFor(
  context: DatabaseContext<{ readonly connection: string }>,
  find: (database: Database) => Promise<readonly string[]>,
): Promise<string> {
  const database = await connect(context, context.settings.connection);
  try {
    return scriptOf(await find(database));
  } finally {
    await database.close();
  }
}
