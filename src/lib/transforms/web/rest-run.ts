import type { Batch } from '$lib/data/batch';
import { charsetOf } from '$lib/data/binary-text';
import { excerpt, UserError } from '$lib/data/errors';
import { textIn } from '$lib/data/row-text';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { headerOf, shownUrl, type Header } from '$lib/engine/web';
import { withParameters } from '$lib/formats/web/addresses';
import { bodyText, charsetIn, isSuccess, wholeBody } from '$lib/formats/web/bodies';
import { SAFE_METHODS, withDefaults, type WebCall } from '$lib/formats/web/client';
import { eventRecords, lineRecords } from '$lib/formats/web/records';
import { loginOf, routeOf } from '$lib/formats/web/route';
import { forEachRow, type WriteAdded } from '../each-row';
import { MEDIA_TYPES, type RestSettings } from './rest';
import { accessBy, readConnection, urlBelow, type Access } from './rest-access';
import { REST_CONNECTION_TYPE, type RestConnection } from './rest-connection';
import { answerReader, answerRows, ask, bodyIn, textsIn, urlIn, valuesIn, type Answer } from './row-calls';

type Context = TransformContext<RestSettings>;

export async function callRest(context: Context): Promise<void> {
  const { settings, log } = context;
  const connection = await connectionOf(context);
  const access = await accessOf(context, connection);
  const read = answerReader(context);
  const pages = settings.pages && connection && connection.paging !== 'NONE';
  const fetchPages = pages
    ? (await import('./rest-pages')).pageFetcher(context, connection, read)
    : undefined;
  if (settings.pages && !pages)
    log.warn('No REST connection says how to page, so each row gets one page, unsplit.');
  const blame = { field: settings.urlInField ? settings.urlField : '', code: 'Rest001' };
  await forEachRow(context, blame, async (row, write) => {
    // Asked for each page, as a token may run out on the way.
    const request = async (): Promise<WebCall> =>
      requestFor(settings, row, connection?.baseUrl ?? '', await access());
    if (fetchPages) return fetchPages(request, write);
    const answer = await ask(context, await request());
    if (settings.streams) return writeRecords(settings, answer, write);
    const body = await wholeBody(answer.response);
    await write(answerRows(settings, answer, [settings.isBinary ? body : read(answer.response, body)]));
  });
}

async function connectionOf({ settings, metadata, variables }: Context): Promise<RestConnection | undefined> {
  if (settings.connection === '') return undefined;
  const stored = await metadata.load(REST_CONNECTION_TYPE, settings.connection);
  if (!stored) throw new UserError(`There is no REST connection named '${settings.connection}'.`);
  return readConnection(stored, variables);
}

async function accessOf(
  { settings, files, abilities, sleep }: Context,
  connection?: RestConnection,
): Promise<Access> {
  if (connection) return accessBy(connection, files, { request: abilities.request, sleep });
  const own = { route: await routeOf(files, settings), login: loginOf(settings), headers: [] };
  return async () => own;
}

function requestFor(
  settings: RestSettings,
  row: Batch,
  baseUrl: string,
  access: Awaited<ReturnType<Access>>,
): WebCall {
  const method = (settings.methodInField ? (textIn(row, settings.methodField) ?? '') : settings.method)
    .trim()
    .toUpperCase();
  const address = urlBelow(baseUrl, urlIn(row, settings));
  const isBare = method === 'HEAD' || method === 'OPTIONS';
  const url = isBare
    ? address
    : withParameters(address, valuesIn(row, settings.query), textsIn(row, settings.matrix));
  const accept =
    settings.streams && settings.streamFormat === 'SSE'
      ? 'text/event-stream'
      : MEDIA_TYPES[settings.mediaType];
  const headers = withDefaults(textsIn(row, settings.headers), ...access.headers, ['Accept', accept]);
  const request = { ...access, method, url, headers, retries: retriesOf(settings, method) };
  if (SAFE_METHODS.includes(method)) return request;
  const typed = withDefaults(headers, contentTypeOf(settings));
  const body = (settings.requestField && bodyIn(row, settings.requestField)) ?? '';
  const charset = charsetOf(charsetIn(headerOf({ headers: typed }, 'content-type')));
  return { ...request, headers: typed, body: typeof body === 'string' ? charset.encode(body) : body };
}

function contentTypeOf({ mediaType }: RestSettings): Header {
  const charset = mediaType === 'FORM URLENCODED' ? 'ISO-8859-1' : 'UTF-8';
  return [
    'Content-Type',
    MEDIA_TYPES[mediaType] + (mediaType === 'OCTET STREAM' ? '' : `; charset=${charset}`),
  ];
}

function retriesOf(
  { retryTimes, retryDelay, retryStatuses, retryMethods }: RestSettings,
  method: string,
): WebCall['retries'] {
  if (!retryMethods.some(({ value }) => value.trim().toUpperCase() === method)) return undefined;
  const statuses = retryStatuses.map(({ value }) => wholeNumber(value, 'Statuses to retry', 0));
  return { times: retryTimes, delay: retryDelay, statuses };
}

async function writeRecords(settings: RestSettings, answer: Answer, write: WriteAdded): Promise<void> {
  const { response } = answer;
  if (!isSuccess(response)) {
    const told = excerpt(bodyText(response, await wholeBody(response)));
    throw new UserError(`${shownUrl(response.url)} answers with the status ${response.status}: ${told}`);
  }
  try {
    for await (const records of (settings.streamFormat === 'SSE' ? eventRecords : lineRecords)(response)) {
      const rows = answerRows(
        settings,
        answer,
        records.map(({ text }) => text),
      );
      await write(
        records.map(({ event = null, id = null }, index) => [
          ...rows[index],
          ...(settings.eventField ? [event] : []),
          ...(settings.eventIdField ? [id] : []),
        ]),
      );
    }
  } finally {
    response.close();
  }
}
