// What a REST connection gives each request: its address, its route and its login.
import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import type { FileSystem } from '$lib/engine/host';
import { isWebAddress } from '$lib/engine/paths';
import { resolveSettings } from '$lib/engine/resolve-settings';
import type { Variables } from '$lib/engine/variables';
import { shownUrl, type Header, type WebRoute } from '$lib/engine/web';
import { formBody, type Parameter } from '$lib/formats/web/addresses';
import { bodyText, isSuccess, wholeBody } from '$lib/formats/web/bodies';
import { call, type Caller, type WebCall } from '$lib/formats/web/client';
import { loginOf, routeOf } from '$lib/formats/web/route';
import type { JsonObject } from '$lib/model/json-document';
import { checkSettings } from '$lib/model/settings/check';
import { readJsonSettings } from '$lib/model/settings/json';
import { restConnectionSettings, type RestConnection } from './rest-connection';

export type Access = () => Promise<Pick<WebCall, 'route' | 'login' | 'headers'>>;

const USUAL_TOKEN_SECONDS = 300;
/** A token is renewed this much early, as clocks differ. */
const MARGIN_SECONDS = 30;

export function readConnection(stored: JsonObject, variables: Variables): RestConnection {
  const values = resolveSettings(
    restConnectionSettings,
    readJsonSettings(restConnectionSettings, stored),
    variables,
  );
  values.login ||= 'No Auth';
  const [problem] = checkSettings(restConnectionSettings, values);
  if (problem) throw new UserError(`The REST connection '${stored.name}': ${problem}`);
  return values;
}

export function urlBelow(base: string, path: string): string {
  if (base === '' || path === '' || isWebAddress(path)) return path || base;
  return `${base.replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
}

export async function accessBy(
  connection: RestConnection,
  files: FileSystem,
  caller: Caller,
): Promise<Access> {
  const { login, header, prefix, key } = connection;
  const route = await routeOf(files, connection);
  let token = { text: connection.token, expires: login === 'OAuth 2' ? 0 : Infinity };
  return async () => {
    if (Date.now() >= token.expires) token = await fetchToken(connection, route, caller);
    const headers: Header[] = [];
    if (login === 'API Key' && header && key) headers.push([header, prefix ? `${prefix} ${key}` : key]);
    if ((login === 'Bearer' || login === 'OAuth 2') && token.text)
      headers.push(['Authorization', `Bearer ${token.text}`]);
    return { route, headers, login: login === 'Basic' ? loginOf(connection) : undefined };
  };
}

async function fetchToken(
  { tokenUrl: url, grant, clientId, clientSecret, refreshToken, scope, hasSecretInBody }: RestConnection,
  route: WebRoute,
  caller: Caller,
): Promise<{ text: string; expires: number }> {
  const form: Parameter[] = [
    ['grant_type', grant.toLowerCase()],
    ['refresh_token', grant === 'REFRESH_TOKEN' ? refreshToken : ''],
    ['scope', scope],
    ['client_id', clientId],
    ['client_secret', hasSecretInBody ? clientSecret : ''],
  ];
  const response = await call(caller, {
    method: 'POST',
    url,
    route,
    headers: [
      ['Accept', 'application/json'],
      ['Content-Type', 'application/x-www-form-urlencoded; charset=UTF-8'],
    ],
    body: encodeUtf8(formBody(form.filter(([, value]) => value !== ''))),
    login: hasSecretInBody || !clientSecret ? undefined : { user: clientId, password: clientSecret },
    holdsSecrets: true,
  });
  const {
    access_token: text,
    expires_in: seconds,
    error,
  } = objectIn(bodyText(response, await wholeBody(response)));
  if (isSuccess(response) && typeof text === 'string')
    return { text, expires: Date.now() + 1000 * ((Number(seconds) || USUAL_TOKEN_SECONDS) - MARGIN_SECONDS) };
  throw new UserError(
    `${shownUrl(url)} gives no access token. It answers with the status ${response.status}${error ? ` (${error})` : ''}.`,
  );
}

function objectIn(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}
