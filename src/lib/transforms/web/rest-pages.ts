// Fetching page after page, in the way that a REST connection says.
import { charsetOf } from '$lib/data/binary-text';
import { UserError } from '$lib/data/errors';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { headerOf, shownUrl, type Header, type WebResponse } from '$lib/engine/web';
import { parseJson } from '$lib/formats/json/scanner';
import { PLAIN_STYLE, printJson } from '$lib/formats/json/value';
import { formBody, parseUrl, withParameters } from '$lib/formats/web/addresses';
import { charsetIn, isSuccess, wholeBody } from '$lib/formats/web/bodies';
import { movedTo, withDefaults, type WebCall } from '$lib/formats/web/client';
import type { WriteAdded } from '../each-row';
import { readPage, type Page } from './page-values';
import type { RestSettings } from './rest';
import type { RestConnection } from './rest-connection';
import { answerRows, ask } from './row-calls';

const USUAL_MOST_PAGES = 256;
const USUAL_PAGE_SIZE = 100;

export function pageFetcher(
  context: TransformContext<RestSettings>,
  connection: RestConnection,
  read: (response: WebResponse, body: Uint8Array) => string,
): (request: () => Promise<WebCall>, write: WriteAdded) => Promise<void> {
  const { settings, log } = context;
  // Piece by piece, as $[0] is no character code here.
  const splitPath = settings.splitPath
    .trim()
    .replace(/\$\{.*?\}|%%.*?%%/g, (name) => context.variables.resolve(name));
  const mostPages = settings.mostPages > 0 ? settings.mostPages : USUAL_MOST_PAGES;
  const endsWhenEmpty = ['OFFSET_LIMIT', 'PAGE_NUMBER', 'CURSOR'].includes(connection.paging);
  return async (request, write) => {
    const seen = new Set<string>();
    for (let index = 0, next = ''; index < mostPages; index++) {
      const asked = pageRequest(connection, await request(), index, next);
      const answer = await ask(context, asked);
      const { response } = answer;
      const body = await wholeBody(response);
      const text = settings.isBinary && connection.paging === 'LINK_HEADER' ? '' : read(response, body);
      let parsed: Page | undefined;
      const page = (): Page => (parsed ??= readPage(text));
      const place = `Page ${index + 1} of ${shownUrl(asked.url)}`;
      const items = splitPath ? page().items(splitPath) : [settings.isBinary ? body : text];
      if (items.length === 0 && !isSuccess(response))
        throw new UserError(`${place} has the status ${response.status}.`);
      if (items.length === 0 && index === 0 && !page().isEmpty())
        throw new UserError(`${place} has no match of ${splitPath}.`);
      log.basic(`${place} is fetched.`);
      await write(answerRows(settings, answer, items));
      if (!isSuccess(response))
        return log.warn(`${place} has the status ${response.status}, so no more are fetched.`);
      if (endsWhenEmpty && (items.length === 0 || body.length === 0)) return;
      next = nextOf(connection, response, page, index);
      if (next === '' || seen.add(asked.url).has(next)) return;
      if (/URL|LINK/.test(connection.paging)) seen.add(next);
    }
    log.warn(`There may be more pages than the ${mostPages} that 'Most pages for a row' allows.`);
  };
}

/** The address, cursor or number of the next page. Empty after the last. */
function nextOf(connection: RestConnection, response: WebResponse, page: () => Page, index: number): string {
  const inFull = (url = ''): string => url && parseUrl(url, response.url).href;
  if (connection.paging === 'LINK_HEADER') return inFull(nextLink(response));
  if (connection.paging === 'BODY_NEXT_URL')
    return inFull(page().value(connection.nextJsonPath, connection.nextXPath));
  if (connection.paging.endsWith('CURSOR'))
    return page().value(connection.cursorJsonPath, connection.cursorXPath);
  return String(index + 1);
}

function nextLink({ headers }: WebResponse): string | undefined {
  const links = headers
    .filter(([name]) => /^link$/i.test(name))
    .flatMap(([, value]) => [...value.matchAll(/<([^>]*)>([^<]*)/g)]);
  return links.find(([, , about]) => /;\s*rel\s*=\s*("([^"]* )?)?next[ ",;]/i.test(`${about};`))?.[1];
}

function pageRequest(connection: RestConnection, first: WebCall, index: number, next: string): WebCall {
  const { paging, pageName, offsetName, limitName, pageSize } = connection;
  const size = pageSize > 0 ? pageSize : USUAL_PAGE_SIZE;
  const limit: Header = [limitName || 'limit', String(size)];
  const cursor: Header[] = next ? [[pageName || 'cursor', next]] : [];
  const querying = (...query: Header[]): WebCall => ({ ...first, url: withParameters(first.url, query) });
  switch (paging) {
    case 'OFFSET_LIMIT':
      return querying([offsetName || 'offset', String(index * size)], limit);
    case 'PAGE_NUMBER':
      return querying([pageName || 'page', String(index + 1)]);
    case 'CURSOR':
      return querying(...cursor);
    case 'HEADER_CURSOR':
      return { ...first, headers: withDefaults([...cursor, limit], ...first.headers) };
    case 'BODY_CURSOR':
      return /^(POST|PUT|PATCH)$/.test(first.method)
        ? withInBody(first, limit, cursor)
        : querying(limit, ...cursor);
    default:
      return next ? following(first, parseUrl(next)) : first;
  }
}

/** The first page's query goes along, as far as the server's address lacks it, but never to another origin. */
function following(first: WebCall, next: URL): WebCall {
  const { origin, searchParams } = parseUrl(first.url);
  const kept =
    origin === next.origin ? [...searchParams].filter(([name]) => !next.searchParams.has(name)) : [];
  return movedTo(first, parseUrl(withParameters(next.href, kept)));
}

function withInBody(request: WebCall, limit: Header, cursor: readonly Header[]): WebCall {
  const type = headerOf(request, 'content-type') ?? '';
  const charset = charsetOf(charsetIn(type));
  const text = charset.decode(request.body!).trim();
  if (type.includes('x-www-form-urlencoded'))
    return {
      ...request,
      body: charset.encode([text, formBody([limit, ...cursor])].filter(Boolean).join('&')),
    };
  const object = parseJson(text || '{}');
  if (!(object instanceof Map))
    throw new UserError('A cursor can only go into a body that is a JSON object or a form.');
  object.set(limit[0], Number(limit[1]));
  for (const [name, value] of cursor) object.set(name, value);
  return { ...request, body: charset.encode(printJson(object, PLAIN_STYLE)) };
}
