import { messageOf, UserError } from '$lib/data/errors';
import { headerOf, type Header, type WebRequest, type WebResponse, type WebRoute } from '$lib/engine/web';
import { withDefaults } from '$lib/formats/web/client';
import { reasonOf } from '$lib/remote/connection';
import { pipeline, type Readable } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { Agent, ProxyAgent, type Dispatcher } from 'undici';

/** A route lasts as long as its transform, so that rows share connections. Idle ones close by themselves. */
const dispatchers = new WeakMap<WebRoute, Promise<{ direct: Dispatcher; proxied?: Dispatcher }>>();

async function dispatchersFor(route: WebRoute): Promise<{ direct: Dispatcher; proxied?: Dispatcher }> {
  const { proxy, trustStore, keyStore, ignoresCertificates, connectTimeout } = route;
  const stores = trustStore || keyStore ? (await import('./key-stores')).tlsOptions(route) : {};
  const connect = {
    ...stores,
    timeout: connectTimeout,
    ...(ignoresCertificates && { rejectUnauthorized: false }),
  };
  return {
    direct: new Agent({ connect }),
    // Many proxies tunnel only to the port of https.
    proxied:
      proxy &&
      new ProxyAgent({
        uri: proxy.url,
        token: proxy.authorization,
        requestTls: connect,
        proxyTls: connect,
        connect,
        proxyTunnel: false,
      }),
  };
}

function explained(error: unknown, { connectTimeout, readTimeout }: WebRoute): UserError {
  if (error instanceof UserError) return error;
  const { code = '' } = error as { code?: string };
  if (code === 'UND_ERR_CONNECT_TIMEOUT')
    return new UserError(`No connection was made within ${connectTimeout} ms.`);
  if (/_TIMEOUT$/.test(code)) return new UserError(`The server sent nothing for ${readTimeout} ms.`);
  if (/CERT|_SIGNATURE/.test(code))
    return new UserError(`The server's certificate is not trusted: ${messageOf(error)}.`);
  return new UserError(`The reason: ${reasonOf({ cause: error })}.`);
}

export async function sendRequest(request: WebRequest, signal: AbortSignal): Promise<WebResponse> {
  const { route, url } = request;
  const fail = (error: unknown): never => {
    throw explained(error, route);
  };
  if (!dispatchers.has(route)) dispatchers.set(route, dispatchersFor(route));
  const { direct, proxied = direct } = await dispatchers.get(route)!.catch(fail);
  const { origin, hostname, pathname, search } = new URL(url);
  const own = request.headers.filter(([name]) => !/^accept-encoding$/i.test(name));
  const sent = withDefaults(own, ['User-Agent', 'Sluice'], ['Accept-Encoding', 'gzip']);
  const answer = await (route.proxy?.bypass?.test(hostname) ? direct : proxied)
    .request({
      origin,
      path: pathname + search,
      method: request.method as Dispatcher.HttpMethod,
      headers: sent.flat(),
      body: request.body,
      headersTimeout: route.readTimeout,
      bodyTimeout: route.readTimeout,
      responseHeaders: 'raw',
      signal,
    } as Dispatcher.RequestOptions)
    .catch(fail);
  const raw = answer.headers as unknown as string[];
  let headers = raw.flatMap((name, at): Header[] => (at % 2 === 0 ? [[name, raw[at + 1]]] : []));
  let body: Readable = answer.body.on('error', () => {});
  const hasBody = request.method !== 'HEAD' && ![204, 304].includes(answer.statusCode);
  if (hasBody && /gzip|deflate/i.test(headerOf({ headers }, 'content-encoding') ?? '')) {
    body = pipeline(body, createUnzip(), () => {});
    headers = headers.filter(([name]) => !/^content-(encoding|length)$/i.test(name));
  }
  const pieces = body[Symbol.asyncIterator]();
  return {
    status: answer.statusCode,
    headers,
    url,
    read: async () => (await pieces.next().catch(fail)).value,
    close: () => void body.destroy(),
  };
}
