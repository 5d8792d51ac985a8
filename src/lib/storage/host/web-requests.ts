// A browser hides why a request failed, and some options are beyond it. Both get plain words here.
import { UserError } from '$lib/data/errors';
import type { WebRequest, WebResponse } from '$lib/engine/web';

const ELSEWHERE = 'Choose a remote run configuration, or use hop-run.';
const PROBE_MS = 3000;
const LOOPBACK = /^(.*\.)?localhost$|^127\.|^\[::1\]$/;
/** A browser would drop these without a word. */
const FORBIDDEN_HEADER = /^(cookie|host|origin|referer|date|via|proxy-.*|sec-.*)$/i;

function obstacleTo({ url, headers, route }: WebRequest): string | undefined {
  const { protocol, hostname } = new URL(url);
  const [header] = headers.find(([name]) => FORBIDDEN_HEADER.test(name)) ?? [];
  if (route.proxy && !route.proxy.bypass?.test(hostname)) return "use the setting 'Proxy host'";
  if (protocol === 'https:' && route.ignoresCertificates) return "use the setting 'Trust any certificate'";
  if (protocol === 'https:' && route.trustStore) return "use the setting 'Trust store'";
  if (protocol === 'https:' && route.keyStore) return "use the setting 'Key store'";
  if (header) return `send the header '${header}'`;
  if (location.protocol === 'https:' && protocol === 'http:' && !LOOPBACK.test(hostname))
    return 'call an http address from a page on https (mixed content)';
}

/** A request that CORS does not govern tells a server that refuses this page from one that is not there. */
async function reasonForFailure(url: string): Promise<string> {
  const probe: RequestInit = {
    method: 'HEAD',
    mode: 'no-cors',
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
  };
  try {
    await fetch(url, { ...probe, signal: AbortSignal.timeout(PROBE_MS) });
  } catch {
    return 'No answer came: the server is not there, the browser does not trust its certificate, or you are offline.';
  }
  return `The server is there, but does not let pages from ${location.origin} make this request (CORS). It may have acted on it all the same. Ask its owner to allow that origin. Or: ${ELSEWHERE}`;
}

export async function sendRequest(request: WebRequest, signal: AbortSignal): Promise<WebResponse> {
  const obstacle = obstacleTo(request);
  if (obstacle) throw new UserError(`A browser cannot ${obstacle}. ${ELSEWHERE}`);
  const { url, method, headers, body, route } = request;
  const ending = new AbortController();
  const within = async <T>(limit: number, work: Promise<T>, reason: () => Promise<string>): Promise<T> => {
    const timer = limit > 0 ? setTimeout(() => ending.abort(), limit) : undefined;
    try {
      return await work.finally(() => clearTimeout(timer));
    } catch (error) {
      if (signal.aborted) throw error;
      throw new UserError(
        ending.signal.aborted ? `The server sent nothing for ${limit} ms.` : await reason(),
      );
    }
  };
  const sending = fetch(url, {
    method,
    headers: headers as [string, string][],
    body: body as BodyInit | undefined,
    credentials: 'omit',
    cache: 'no-store',
    referrerPolicy: 'no-referrer',
    redirect: request.holdsSecrets ? 'manual' : 'follow',
    signal: AbortSignal.any([signal, ending.signal]),
  });
  // The browser does not tell when the connection is made, so the two limits are one.
  const limit = route.readTimeout && route.connectTimeout + route.readTimeout;
  const response = await within(limit, sending, () => reasonForFailure(url));
  if (response.type === 'opaqueredirect')
    throw new UserError(
      `The server redirects, and a browser does not tell where to, so the request's own headers are not sent on. Give the final URL. Or: ${ELSEWHERE}`,
    );
  const reader = response.body?.getReader();
  return {
    status: response.status,
    headers: [...response.headers],
    url: response.url,
    read: async () =>
      reader && (await within(route.readTimeout, reader.read(), async () => 'The connection was cut.')).value,
    close: () => ending.abort(),
  };
}
