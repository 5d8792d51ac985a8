import type { HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono, type MiddlewareHandler } from 'hono';
import { allRoutes } from '../endpoints';
import { Gatekeeper } from './auth';
import { readBody } from './body';
import { Door } from './door';
import { errorReply, jsonReply, textReply } from './replies';
import { isYes, type Call, type HttpContext, type Route, type ServerContext } from './route';

type App = Hono<{ Bindings: HttpBindings }>;

const HOP_METHODS = ['GET', 'POST', 'PUT', 'DELETE'];
const PREFLIGHT = {
  'Access-Control-Allow-Methods': HOP_METHODS.join(', '),
  'Access-Control-Allow-Headers': 'Authorization, Content-Type',
  'Access-Control-Allow-Private-Network': 'true',
  'Access-Control-Max-Age': '600',
};

export function createApp(server: ServerContext): App {
  const { config, runs, appFolder } = server;
  const door = new Door(config);
  const gatekeeper = new Gatekeeper(config.logins);
  const admit =
    (isReadOnly: boolean): MiddlewareHandler =>
    async (http, next) =>
      (await refusalOf(http, door, gatekeeper, isReadOnly)) ?? next();

  const routes: App = new Hono({ strict: false });
  // Any origin may ask, so that the app can tell a server that is down from one that refuses it.
  routes.on(['GET', 'OPTIONS'], '/health', ({ env: { outgoing }, req }) => {
    outgoing.setHeader('Access-Control-Allow-Origin', '*').setHeader('Cache-Control', 'no-store');
    if (req.method === 'OPTIONS') return new Response(null, { status: 204, headers: PREFLIGHT });
    return runs.isDraining ? jsonReply({ status: 'shutting down' }, 503) : jsonReply({ status: 'ok' });
  });
  for (const route of allRoutes(gatekeeper))
    routes.on(route.method ? [route.method] : HOP_METHODS, route.path, admit(!!route.isReadOnly), (http) =>
      answer(route, http, server),
    );
  if (appFolder) routes.get('/app/*', admit(true), (http) => sendApp(http, appFolder));

  const app: App = new Hono({ strict: false });
  for (const base of new Set(['/', config.base || '/'])) app.route(base, routes);
  app.notFound(
    async (http) =>
      (await refusalOf(http, door, gatekeeper, true)) ??
      textReply('There is no such route. /openapi.json lists them.', 404),
  );
  return app;
}

async function refusalOf(
  { env: { incoming, outgoing } }: HttpContext,
  door: Door,
  gatekeeper: Gatekeeper,
  isReadOnly: boolean,
): Promise<Response | undefined> {
  const { headers, method, socket } = incoming;
  outgoing
    .setHeader('X-Content-Type-Options', 'nosniff')
    .setHeader('Cache-Control', 'no-store')
    .setHeader('Vary', 'Origin');
  if (door.allows(headers.origin)) outgoing.setHeader('Access-Control-Allow-Origin', headers.origin);
  const refusal = door.refusal(headers, isReadOnly);
  // A preflight that passes lets the app read why the request itself is refused.
  if (method === 'OPTIONS' && (!refusal || door.allows(headers.origin)))
    return new Response(null, { status: 204, headers: PREFLIGHT });
  if (refusal) return textReply(refusal, 403);
  const verdict = await gatekeeper.judge(headers.authorization, socket.remoteAddress ?? '');
  if (verdict === 'too many')
    return textReply('There have been too many wrong logins from this address.', 429, { 'Retry-After': '5' });
  if (verdict === 'refused')
    return textReply('A user and a password are needed.', 401, {
      'WWW-Authenticate': 'Basic realm="Hop", charset="UTF-8"',
    });
  // Hono would answer it by doing all that a GET does.
  return method === 'HEAD' && !isReadOnly ? textReply('', 405) : undefined;
}

async function answer(route: Route, http: HttpContext, server: ServerContext): Promise<Response> {
  const { incoming } = http.env;
  const parameters = http.req.query();
  const call: Call = {
    ...server,
    http,
    parameters,
    get format() {
      return isYes(parameters.json) ? 'json' : isYes(parameters.xml) ? 'xml' : (route.usualFormat ?? 'html');
    },
    body: () => readBody(incoming, server.config.maxBody),
  };
  try {
    if (!route.body && incoming.headers['content-type']?.startsWith('application/x-www-form-urlencoded'))
      for (const [name, value] of new URLSearchParams((await call.body()).toString()))
        parameters[name] ??= value;
    return await route.handle(call);
  } catch (error) {
    return errorReply(call, route, error);
  }
}

async function sendApp({ env: { incoming, outgoing } }: HttpContext, folder: string): Promise<Response> {
  const [, start, rest] = /^(.*?\/app)(.*)$/.exec(incoming.url!)!;
  if (!rest.startsWith('/'))
    return new Response(null, { status: 302, headers: { Location: `${start.replace(/^\/+/, '/')}/` } });
  incoming.url = rest;
  (await import('../../serve-app')).serveApp(folder)(incoming, outgoing);
  return RESPONSE_ALREADY_SENT;
}
