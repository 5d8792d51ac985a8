// Apache Hop's server sends no CORS headers, so the app reaches it through its own origin.
import { reasonOf } from '$lib/remote/connection';
import { isLoopback } from '$lib/remote/server-address';
import { request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream';

/** One or more plain names, so that no request can leave the server's routes or name another host. */
const FORWARDED_PATH = /^\/(hop|sluice)(\/[\w-]+)+\/?(\?|$)/;
const HEADERS_OUT = ['authorization', 'content-type', 'content-length'];
const HEADERS_BACK = ['content-type', 'content-length'];

export function isForServer({ url = '' }: IncomingMessage): boolean {
  return FORWARDED_PATH.test(url);
}

/** Gives it with no slash at the end. */
export function parseTarget(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search)
    throw new Error(
      `'${text}' is not a server's address. Give one such as http://localhost:8080, with no login in it.`,
    );
  return url.origin + url.pathname.replace(/\/+$/, '');
}

/** Tells the app which server, if any, to reach this way. */
export function describeProxy(target: string | undefined, response: ServerResponse): void {
  response
    .writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' })
    .end(JSON.stringify({ target }));
}

export function forward(target: string, request: IncomingMessage, response: ServerResponse): void {
  // What the server sends must never run as a page of the origin that holds the user's projects.
  response.setHeader('Content-Security-Policy', "sandbox; default-src 'none'");
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Cache-Control', 'no-store');
  const refuse = (status: number, message: string): void =>
    void response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(message);
  if (!isFromApp(request)) return refuse(403, 'The proxy serves only the app at this address.');

  const send = target.startsWith('https:') ? httpsRequest : httpRequest;
  const onward = send(
    target + request.url,
    { method: request.method, headers: pick(request, HEADERS_OUT) },
    (reply) => {
      response.writeHead(reply.statusCode!, pick(reply, HEADERS_BACK));
      pipeline(reply, response, () => {});
    },
  );
  onward.on('error', (cause) =>
    response.headersSent ? response.destroy() : refuse(502, `the proxy says that ${reasonOf({ cause })}.`),
  );
  response.on('close', () => response.writableFinished || onward.destroy());
  request.pipe(onward);
}

function isFromApp({ headers: { host = '', origin, 'sec-fetch-site': site } }: IncomingMessage): boolean {
  const isOwnHost = isLoopback(host.replace(/:\d+$/, ''));
  return (
    isOwnHost &&
    (!origin || origin === `http://${host}`) &&
    (!site || site === 'same-origin' || site === 'none')
  );
}

function pick({ headers }: IncomingMessage, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    names.filter((name) => headers[name]).map((name) => [name, headers[name] as string]),
  );
}
