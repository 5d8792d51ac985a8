// Sends statements to a connection, by the way that is in force.
import { DatabaseError, storedPath } from '$lib/engine/database/link';
import type { Session } from '$lib/engine/database/session';
import { RESOLVER_TYPE } from '$lib/engine/resolvers';
import { readConnection, type ConnectionDefinition } from '$lib/formats/sql/connection';
import { verbOf } from '$lib/formats/sql/statements';
import { sameValue } from '$lib/model/settings/values';
import { Connection } from '$lib/remote/connection';
import { askThroughServer } from '$lib/remote/database-client';
import type { Statement, StatementResult } from '$lib/remote/messages/database';
import { LOCAL_VARIABLES } from '$lib/remote/parcel/metadata';
import { loadServerAddress } from '$lib/remote/server-address';
import { runStatements } from '$lib/remote/statements';
import { removeEmbeddedDatabase } from '$lib/storage/databases/removal';
import { listSlots } from '$lib/storage/databases/shelf';
import { browserNetwork } from '$lib/storage/host/network';
import { SYSTEM_PROPERTIES } from '$lib/storage/host/thread-host';
import { fileSystemOf } from '$lib/storage/runner';
import type { DatabaseScope } from '../surroundings';
import { standInDefinition, standInPath } from './definitions';
import { withLocalSession } from './local-session';
import { lacksWay, type Standing } from './standing';

export async function askStatements(
  scope: DatabaseScope,
  standing: Standing,
  statements: readonly Statement[],
  signal?: AbortSignal,
): Promise<readonly StatementResult[]> {
  if (lacksWay(standing)) throw new DatabaseError(`Choose how to connect to '${standing.name}'.`);
  if (standing.kind === 'server') return (await askServer(scope, standing, statements, signal)).results;
  const connection = localConnection(scope, standing);
  const begins = statements.some(({ sql }) => /^(begin|start)$/.test(verbOf(sql, connection.product)));
  const work = async (session: Session): Promise<StatementResult[]> => {
    await session.begin(false);
    const results = await runStatements(session, statements);
    // A run may share the link, and must not find itself in a transaction that was left open.
    if (begins) await runStatements(session, [{ sql: 'ROLLBACK' }]);
    return results;
  };
  return withLocalSession(scope.project, connection, work, signal);
}

export async function askServer(
  { project: { metadata }, variables }: DatabaseScope,
  { name, stored, server }: Standing,
  statements: readonly Statement[],
  signal?: AbortSignal,
): ReturnType<typeof askThroughServer> {
  const sent = Object.entries(variables.toRecord()).filter(
    ([variable]) => !LOCAL_VARIABLES.test(variable) && !Object.hasOwn(SYSTEM_PROPERTIES, variable),
  );
  const question = {
    connection: { ...stored, name },
    variables: Object.fromEntries(sent),
    resolvers: await metadata.all(RESOLVER_TYPE),
    statements,
  };
  const address = await loadServerAddress(metadata, server!, variables);
  return askThroughServer(new Connection(address, browserNetwork), question, signal);
}

/** Of an embedded database or a stand-in. */
export function localConnection(
  { variables }: DatabaseScope,
  { name, kind, stored }: Standing,
): ConnectionDefinition {
  const definition = kind === 'stand-in' ? standInDefinition(name, stored, variables) : { ...stored, name };
  return readConnection(definition, variables);
}

/** Opening one that does not exist would make it. */
export async function existsLocally(scope: DatabaseScope, standing: Standing): Promise<boolean> {
  const connection = localConnection(scope, standing);
  const [{ id }, files, path] = [scope.project, fileSystemOf(scope.project.record), storedPath(connection)];
  if (!path) return false;
  if (connection.product !== 'pglite') return !!(await files.info(path));
  const wanted = { project: id, product: 'pglite', path: files.resolve(path) };
  return (await listSlots()).some((slot) => sameValue(slot, wanted));
}

export async function resetStandIn({ project }: DatabaseScope, name: string): Promise<void> {
  await removeEmbeddedDatabase(project.record, standInPath(name));
  project.databases.refresh();
}
