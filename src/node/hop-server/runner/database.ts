// A client's statements for a database, inside the process that does them.
import { messageOf } from '$lib/data/errors';
import { OwnedDatabases } from '$lib/engine/database/access';
import { DatabaseDesk } from '$lib/engine/database/desk';
import { Stopped, type Gate } from '$lib/engine/gate';
import { readResolvers } from '$lib/engine/resolvers';
import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { MOST_SECONDS, type DatabaseAnswer, type DatabaseQuestion } from '$lib/remote/messages/database';
import { decode, encode } from '$lib/remote/messages/native';
import { runStatements } from '$lib/remote/statements';
import type { Surroundings } from './perform';

const MOST_MB = 32;

/** Takes an encoded question, and gives an encoded answer. Stopping `gate` cancels it. */
export async function answerDatabase(text: string, surroundings: Surroundings, gate: Gate): Promise<string> {
  const timer = setTimeout(() => gate.stop(), MOST_SECONDS * 1000);
  const answer = await ask(decode(text), surroundings, gate).catch((error): DatabaseAnswer => ({
    refusal:
      error instanceof Stopped
        ? `It was cancelled after ${MOST_SECONDS} seconds, the most that a server allows outside a run.`
        : messageOf(error),
  }));
  clearTimeout(timer);
  return encode(answer);
}

async function ask(
  { connection: stored, variables, resolvers = [], statements }: DatabaseQuestion,
  { host, workspace }: Surroundings,
  gate: Gate,
): Promise<DatabaseAnswer> {
  const values = { ...host.systemProperties, ...workspace.variables, ...variables };
  const connection = readConnection(stored, new Variables(values, readResolvers(resolvers)));
  const desk = new DatabaseDesk(host);
  try {
    const session = await new OwnedDatabases(gate, desk.answer).open(connection);
    const results = await runStatements(session, statements);
    const bytes = results.reduce((sum, { rows }) => sum + (rows?.buffer.byteLength ?? 0), 0);
    if (bytes <= MOST_MB * 2 ** 20) return { product: connection.product, results };
    return { refusal: `The statements ran, but their rows come to over ${MOST_MB} MB. Ask for fewer.` };
  } finally {
    await desk.close();
  }
}
