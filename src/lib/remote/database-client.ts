// Statements for a database that only a server can reach.
import { messageOf } from '$lib/data/errors';
import { DatabaseError } from '$lib/engine/database/link';
import { Stopped } from '$lib/engine/gate';
import type { Connection } from './connection';
import { identify } from './identify';
import type { DatabaseAnswer, DatabaseQuestion } from './messages/database';
import { decode, encode } from './messages/native';

/** Throws `DatabaseError` or, once `signal` has cancelled it, `Stopped`. */
export async function askThroughServer(
  server: Connection,
  question: DatabaseQuestion,
  signal?: AbortSignal,
): Promise<Exclude<DatabaseAnswer, { refusal: string }>> {
  let answer: DatabaseAnswer;
  try {
    const request = { method: 'POST', type: 'application/json', body: encode(question), signal } as const;
    const reply = await server.send('sluice/database', request);
    if (reply.status >= 300) throw server.refusal(reply);
    answer = decode(reply.text());
  } catch (error) {
    if (signal?.aborted) throw new Stopped();
    throw new DatabaseError(await explain(server, error));
  }
  if ('refusal' in answer) throw new DatabaseError(answer.refusal);
  return answer;
}

function explain(server: Connection, error: unknown): Promise<string> {
  return identify(server).then(
    ({ product }) =>
      product === 'Hop'
        ? `Only Sluice's server can be asked about a database, and ${server.label} is Apache Hop's. Runs can still go to it.`
        : messageOf(error),
    messageOf,
  );
}
