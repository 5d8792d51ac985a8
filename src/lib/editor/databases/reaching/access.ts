// Gives planning, forms and the explorer a database by a connection's name.
import { UserError } from '$lib/data/errors';
import type { Connection } from '$lib/engine/database/link';
import type { Session } from '$lib/engine/database/session';
import { connect, type Database } from '$lib/formats/sql/database';
import type { JsonObject } from '$lib/model/json-document';
import { OneOffSession } from '$lib/remote/statements';
import { dialogs } from '../../ui/dialogs.svelte';
import { databaseSurroundings, type DatabaseScope, type Leave } from '../surroundings';
import { askServer, askStatements } from './asking';
import { dialectDefinition, partsOf, standInDefinition } from './definitions';
import { lacksWay, standingOf, type Standing } from './standing';
import { askUnasked } from './unasked';

/** Offers the choice where none is made yet. Undefined if the user makes none. */
export async function ensureWay(scope: DatabaseScope, name: string): Promise<Standing | undefined> {
  let standing = await standingOf(scope, name);
  if (lacksWay(standing)) {
    await chooseWay(scope, name);
    standing = await standingOf(scope, name);
  }
  if (lacksWay(standing)) return undefined;
  scope.project.databases.allow(name);
  return standing;
}

export async function chooseWay(scope: DatabaseScope, name: string): Promise<void> {
  const standing = await standingOf(scope, name);
  if (standing.kind === 'embedded')
    await (await import('../forms/editing')).editConnection(scope.project, name);
  else await dialogs.open(import('../ways/WayDialog.svelte'), { scope, standing });
}

export async function definitionFor(
  scope: DatabaseScope,
  name: string,
  { isAsked, signal }: Leave,
): Promise<JsonObject | undefined> {
  const standing = await (isAsked ? ensureWay : standingOf)(scope, name);
  if (!standing) throw new UserError(`Choose how to connect to '${name}' first.`);
  const { kind, stored, server } = standing;
  if (kind === 'stand-in') return standInDefinition(name, stored, scope.variables);
  if (!stored || kind === 'embedded') return stored;
  let { product } = standing;
  if (!product && isAsked && server && partsOf(stored)[0] === 'GENERIC') {
    ({ product } = await askServer(scope, standing, [], signal));
    await scope.project.databases.choose(name, { kind: 'server', server, product });
  }
  return product ? dialectDefinition(stored, product) : stored;
}

export async function openSession(
  scope: DatabaseScope,
  { name }: Connection,
  leave: Leave,
): Promise<Session> {
  const standing = await standingOf(scope, name);
  return new OneOffSession((statements) =>
    leave.isAsked
      ? askStatements(scope, standing, statements, leave.signal)
      : askUnasked(scope, standing, statements[0], leave).then((result) => [result]),
  );
}

/** It holds nothing open, and needs no closing. */
export function reach(scope: DatabaseScope, name: string, leave: Leave): Promise<Database> {
  return connect({ ...databaseSurroundings(scope, leave), variables: scope.variables }, name);
}
