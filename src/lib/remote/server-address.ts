// Hop's `server` metadata.
import { UserError } from '$lib/data/errors';
import type { MetadataStore } from '$lib/engine/project/metadata';
import type { Variables } from '$lib/engine/variables';
import { jsonText, type JsonObject } from '$lib/model/json-document';
import { revealPassword, usablePassword } from '$lib/model/password';

export interface ServerAddress {
  readonly name: string;
  /** With the web app's name, and no slash at the end. */
  readonly url: string;
  readonly user: string;
  readonly password: string;
  /** The URL of an HTTP proxy to go through. */
  readonly proxy?: string;
}

export async function loadServerAddress(
  metadata: MetadataStore,
  name: string,
  variables: Variables,
): Promise<ServerAddress> {
  const stored = name ? await metadata.load('server', name) : undefined;
  if (stored) return serverAddress(stored, variables);
  const known = await metadata.names('server');
  const hint = known.length > 0 ? `There are: ${known.join(', ')}.` : 'The project has none yet.';
  throw new UserError(
    `${name ? `There is no server called '${name}'.` : 'The run configuration names no server.'} ${hint}`,
  );
}

export function serverAddress(stored: JsonObject, variables: Variables): ServerAddress {
  const setting = (key: string): string => variables.resolve(jsonText(stored[key]));
  const [name, host] = [jsonText(stored.name), setting('hostname').trim()];
  const origin = originOf(stored.sslMode === true ? 'https' : 'http', host, setting('port').trim(), name);
  const path = setting('webAppName').split('/').filter(Boolean).map(encodeURIComponent);
  const isProxied = setting('proxyHostname') && !isListed(host, setting('nonProxyHosts'));
  return {
    name,
    url: [origin, ...path].join('/'),
    user: setting('username'),
    // A variable may hold an obscured password, and an obscured password a variable.
    password: usablePassword(variables.resolve(revealPassword(jsonText(stored.password)))),
    proxy: isProxied ? originOf('http', setting('proxyHostname'), setting('proxyPort'), name) : undefined,
  };
}

export function originOf(scheme: string, host: string, port: string, server: string): string {
  const url = `${scheme}://${/^[\da-f]*:[\da-f:.]*:[\da-f.]*$/i.test(host) ? `[${host}]` : host}${port && `:${port}`}`;
  if (/^[^\s/@?#\\${}]+$/.test(host) && /^\d*$/.test(port) && URL.canParse(url)) return new URL(url).origin;
  throw new UserError(
    `The server '${server}' has the host '${host}' and the port '${port}'. Give a name such as localhost, with no http:// before it, and a number.`,
  );
}

/** Java's list: names with `*` in them, parted by `|`. */
function isListed(host: string, list: string): boolean {
  const pattern = (name: string): string =>
    name
      .trim()
      .replace(/[^\w*]/g, '\\$&')
      .replaceAll('*', '.*');
  return list.split(/[|,]/).some((name) => new RegExp(`^${pattern(name)}$`, 'i').test(host));
}

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}
