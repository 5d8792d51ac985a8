// What the app asks of a database that a browser cannot reach. A request may write, so a client must not retry it.
import { UserError } from '$lib/data/errors';
import { isJsonObject, type Json } from '$lib/model/json-document';
import { MOST_ROWS, MOST_SECONDS } from '$lib/remote/messages/database';
import { reply } from '../http/replies';
import type { Call, Route } from '../http/route';

const JSON_TYPE = 'application/json';

function checkQuestion(text: string): void {
  let body: Json;
  try {
    body = JSON.parse(text);
  } catch {
    throw new UserError('The body is not JSON.');
  }
  if (!isJsonObject(body) || !isJsonObject(body.connection))
    throw new UserError("The body lacks the object 'connection'.");
  const { statements } = body;
  if (
    !Array.isArray(statements) ||
    !statements.every((one) => isJsonObject(one) && typeof one.sql === 'string')
  )
    throw new UserError("The body lacks the list 'statements', each with the text 'sql'.");
}

async function ask({ body, runs, http }: Call): Promise<Response> {
  const question = (await body()).toString();
  checkQuestion(question);
  const hangUp = new AbortController();
  http.env.outgoing.once('close', () => hangUp.abort());
  return reply(await runs.askDatabase(question, hangUp.signal), JSON_TYPE);
}

export const databaseRoute: Route = {
  path: '/sluice/database',
  method: 'POST',
  summary: `Run or describe statements on one database connection, for up to ${MOST_SECONDS} seconds and ${MOST_ROWS} rows each. Hanging up cancels them`,
  body: {
    type: JSON_TYPE,
    description:
      'connection, as rdbms metadata, and statements, each with sql and optionally limit, parameters or describes; optionally variables and resolvers',
  },
  gives: JSON_TYPE,
  handle: ask,
};
