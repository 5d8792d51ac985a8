// A call to a web server, with its redirects, login and retries.
import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import type { RunAccess } from '$lib/engine/host';
import { unescapedPath } from '$lib/engine/paths';
import {
  headerOf,
  shownUrl,
  type Header,
  type WebRequest,
  type WebResponse,
  type WebRoute,
} from '$lib/engine/web';
import { parseUrl } from './addresses';

export interface Login {
  readonly user: string;
  readonly password: string;
  /** It is sent only once the server has asked for it. */
  readonly waitsForChallenge?: boolean;
}

export interface Retries {
  /** After the first attempt. */
  readonly times: number;
  readonly delay: number;
  readonly statuses: readonly number[];
}

export interface WebCall extends WebRequest {
  readonly login?: Login;
  /** Given only where the user allows this method to be repeated. */
  readonly retries?: Retries;
}

export type Caller = Pick<RunAccess, 'request' | 'sleep'>;

export const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];
/** For downloads that have no settings for it. */
export const DOWNLOAD_ROUTE: WebRoute = { connectTimeout: 60_000, readTimeout: 600_000 };

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const BUSY = [429, 503];
const BUSY_DELAY = 1000;
const LONGEST_BACKOFF = 30_000;
const LONGEST_WAIT = 600_000;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
/** Any other header may hold a secret. */
const PUBLIC_HEADER = /^(accept|accept-language|content-type|user-agent)$/i;

export function basicAuthorization({ user, password }: Login): string {
  return `Basic ${btoa(String.fromCharCode(...encodeUtf8(`${user}:${password}`)))}`;
}

export function loginIn({ username, password }: URL): Login | undefined {
  return username ? { user: unescapedPath(username), password: unescapedPath(password) } : undefined;
}

/** `headers`, and those of `defaults` whose names they lack. */
export function withDefaults(headers: readonly Header[], ...defaults: readonly Header[]): Header[] {
  return [
    ...headers,
    ...defaults.filter(([name]) => headerOf({ headers }, name.toLowerCase()) === undefined),
  ];
}

/** The request for another address. At another origin it goes without its login and its own headers. */
export function movedTo(request: WebCall, url: URL): WebCall {
  if (url.origin === parseUrl(request.url).origin) return { ...request, url: url.href };
  const headers = request.headers.filter(([name]) => PUBLIC_HEADER.test(name));
  return { ...request, url: url.href, headers, login: undefined };
}

/** The caller reads the response to its end, or closes it. */
export async function call(caller: Caller, request: WebCall): Promise<WebResponse> {
  check(request);
  const { retries } = request;
  for (let attempt = 0; ; attempt++) {
    let response = await follow(caller, request);
    // As in Hop, a busy server is asked once more. Unlike there, not with a request that may change something.
    if (BUSY.includes(response.status) && SAFE_METHODS.includes(request.method)) {
      const wait = askedWait(response) ?? (retries?.times ? undefined : BUSY_DELAY);
      if (wait !== undefined && wait <= LONGEST_WAIT) {
        response.close();
        await caller.sleep(wait);
        response = await follow(caller, request);
      }
    }
    if (!retries?.statuses.includes(response.status)) return response;
    response.close();
    const backoff = Math.min(retries.delay * 2 ** attempt, LONGEST_BACKOFF) * (0.5 + Math.random() / 2);
    const wait = Math.max(askedWait(response) ?? 0, backoff);
    const answers = `${shownUrl(request.url)} answers with the status ${response.status}`;
    if (attempt >= retries.times) throw new UserError(`${answers}, and no retry is left.`);
    if (wait > LONGEST_WAIT)
      throw new UserError(`${answers}, and asks for a wait of ${Math.round(wait / 60_000)} minutes.`);
    await caller.sleep(wait);
  }
}

function check({ method, headers }: WebCall): void {
  if (!TOKEN.test(method)) throw new UserError(`'${method}' is not an HTTP method.`);
  for (const [name, value] of headers) {
    if (!TOKEN.test(name)) throw new UserError(`'${name}' cannot be the name of a header.`);
    if (/[^\t\x20-\x7e\x80-\xff]/.test(value))
      throw new UserError(
        `The header '${name}' has a line break or another character that no header can hold.`,
      );
  }
}

function askedWait(response: WebResponse): number | undefined {
  const asked = headerOf(response, 'retry-after')?.trim() ?? '';
  const wait = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

async function follow(caller: Caller, first: WebCall): Promise<WebResponse> {
  let request: WebCall = { ...first, login: first.login ?? loginIn(parseUrl(first.url)) };
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    let response = await send(caller, request, !request.login?.waitsForChallenge);
    if (response.status === 401 && request.login?.waitsForChallenge) {
      response.close();
      response = await send(caller, request, true);
    }
    const location = headerOf(response, 'location');
    if (!REDIRECTS.includes(response.status) || !location) return response;
    response.close();
    if (first.holdsSecrets)
      throw new UserError(`${shownUrl(first.url)} redirects, and a login is not sent on.`);
    request = movedTo(request, parseUrl(location, request.url));
    if (
      response.status === 303 ? request.method !== 'HEAD' : response.status < 303 && request.method === 'POST'
    ) {
      const headers = request.headers.filter(([name]) => !/^content-/i.test(name));
      request = { ...request, method: 'GET', body: undefined, headers };
    }
  }
  throw new UserError(`${shownUrl(first.url)} redirects more than ${MOST_REDIRECTS} times.`);
}

async function send(caller: Caller, request: WebCall, logsIn: boolean): Promise<WebResponse> {
  const { origin, pathname, search } = parseUrl(request.url);
  const { method, body, route, login } = request;
  const explain = (error: unknown): never => {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`The ${method} request to ${shownUrl(request.url)} failed. ${error.message}`);
  };
  // The host works out the length, and a wrong one would cut the body.
  const own = request.headers.filter(([name]) => !/^(content-length|transfer-encoding)$/i.test(name));
  const headers = login && logsIn ? withDefaults(own, ['Authorization', basicAuthorization(login)]) : own;
  // A browser drops Authorization by itself at another origin.
  const holdsSecrets =
    request.holdsSecrets || own.some(([name]) => !PUBLIC_HEADER.test(name) && !/^authorization$/i.test(name));
  const url = origin + pathname + search;
  const response = await caller.request({ method, url, headers, body, route, holdsSecrets }).catch(explain);
  return { ...response, read: () => response.read().catch(explain) };
}
