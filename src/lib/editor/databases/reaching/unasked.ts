// What the editor asks of a database by itself, to know fields and names. Opening a project must write nothing and call no server.
import type { Field } from '$lib/data/field';
import { DatabaseError, storedPath } from '$lib/engine/database/link';
import { Stopped } from '$lib/engine/gate';
import type { Statement, StatementResult } from '$lib/remote/messages/database';
import { encode } from '$lib/remote/messages/native';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import type { OpenProject } from '../../project/open-project.svelte';
import type { DatabaseScope, Leave } from '../surroundings';
import { askStatements, existsLocally, localConnection } from './asking';
import { lacksWay, type Standing } from './standing';

const TYPING_PAUSE_MS = 350;
const REMEMBERED = 'database fields';
const MOST_REMEMBERED = 300;

/** Answers by question, for each state of a project's databases. */
const answers = new WeakMap<object, Map<string, Promise<StatementResult>>>();
/** The fields of queries, as they last were, for when the database may not be asked. The oldest come first. */
const memories = new WeakMap<OpenProject, Promise<Map<string, readonly Field[]>>>();

export async function askUnasked(
  scope: DatabaseScope,
  standing: Standing,
  statement: Statement,
  { isWanted }: Leave,
): Promise<StatementResult> {
  const { project } = scope;
  const { name, kind, server } = standing;
  const key = encode([name, kind, server, statement]);
  const { state } = project.databases;
  const known = answers.get(state) ?? new Map<string, Promise<StatementResult>>();
  answers.set(state, known);
  if (known.has(key)) return known.get(key)!;

  const obstacle = await obstacleTo(scope, standing);
  if (obstacle) {
    const fields = (await memoryOf(project)).get(key);
    if (fields) return { fields };
    throw new DatabaseError(obstacle);
  }
  if (isWanted) await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
  if (isWanted?.() === false) throw new Stopped();
  const ask = async (): Promise<StatementResult> => {
    const [result] = await askStatements(scope, standing, [statement]);
    if (statement.describes && needsLeave(scope, standing)) await remember(project, key, result.fields);
    return result;
  };
  if (!known.has(key)) known.set(key, ask());
  return known.get(key)!;
}

function needsLeave(scope: DatabaseScope, standing: Standing): boolean {
  const { kind } = standing;
  return kind === 'server' || (kind === 'embedded' && localConnection(scope, standing).openingSql.length > 0);
}

async function obstacleTo(scope: DatabaseScope, standing: Standing): Promise<string | undefined> {
  const { name, kind, server } = standing;
  if (lacksWay(standing)) return `No way to connect to '${name}' is chosen yet.`;
  const isAllowed = scope.project.databases.asked.has(name);
  if (!isAllowed && needsLeave(scope, standing))
    return server ? `The server '${server}' has not been asked yet.` : `'${name}' has not been opened yet.`;
  if (kind === 'server' || (await existsLocally(scope, standing))) return undefined;
  if (isAllowed && !storedPath(localConnection(scope, standing))) return undefined;
  return `The ${kind === 'stand-in' ? 'stand-in for' : 'database of'} '${name}' is still empty.`;
}

function memoryOf(project: OpenProject): Promise<Map<string, readonly Field[]>> {
  if (!memories.has(project)) {
    const stored = loadPreference<[string, Field[]][]>(project.id, REMEMBERED);
    memories.set(
      project,
      stored.then((entries) => new Map(entries)),
    );
  }
  return memories.get(project)!;
}

async function remember(project: OpenProject, key: string, fields?: readonly Field[]): Promise<void> {
  const memory = await memoryOf(project);
  if (!memory.delete(key) && !fields) return;
  if (fields) memory.set(key, fields);
  await savePreference(project.id, REMEMBERED, [...memory].slice(-MOST_REMEMBERED));
}
