import { DatabaseError, type Connection, type DatabaseLink } from '$lib/engine/database/link';

export async function connect({ host }: Connection): Promise<DatabaseLink> {
  throw new DatabaseError(
    `A browser cannot reach the database server ${host}. Go through a Sluice server, or use a local stand-in.`,
  );
}
