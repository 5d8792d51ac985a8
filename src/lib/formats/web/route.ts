// From settings to the way that servers are reached.
import type { FileSystem } from '$lib/engine/host';
import { wholeNumber, wholeOr } from '$lib/engine/resolve-settings';
import type { KeyStore, WebRoute } from '$lib/engine/web';
import { readWholeFile } from '$lib/engine/whole-files';
import { parseUrl } from './addresses';
import { basicAuthorization, type Login } from './client';

type RouteText =
  | 'connectTimeout'
  | 'readTimeout'
  | 'proxyScheme'
  | 'proxyHost'
  | 'proxyPort'
  | 'proxyUser'
  | 'proxyPassword'
  | 'proxyBypass'
  | 'trustStore'
  | 'trustPassword'
  | 'keyStore'
  | 'keyStorePassword'
  | 'keyPassword'
  | 'alias';

export type RouteSettings = Partial<Record<RouteText, string>> & { readonly ignoresCertificates: boolean };

export async function routeOf(files: FileSystem, settings: RouteSettings): Promise<WebRoute> {
  const { ignoresCertificates, keyPassword, alias } = settings;
  const time = (text = ''): number => Math.max(0, Number(wholeOr(text.trim(), 0n)));
  const store = async (path = '', password = ''): Promise<KeyStore | undefined> =>
    path === '' ? undefined : { path, password, keyPassword, alias, bytes: await readWholeFile(files, path) };
  return {
    connectTimeout: time(settings.connectTimeout),
    readTimeout: time(settings.readTimeout),
    proxy: proxyOf(settings),
    ignoresCertificates,
    trustStore: ignoresCertificates ? undefined : await store(settings.trustStore, settings.trustPassword),
    keyStore: await store(settings.keyStore, settings.keyStorePassword),
  };
}

function proxyOf(settings: RouteSettings): WebRoute['proxy'] {
  const { proxyScheme, proxyHost, proxyPort = '', proxyUser, proxyPassword = '', proxyBypass } = settings;
  if (!proxyHost) return undefined;
  const scheme = proxyScheme?.toLowerCase() || 'http';
  const port = wholeNumber(proxyPort, 'Proxy port', scheme === 'https' ? 443 : 8080);
  const hosts = proxyBypass?.split(/[|,;]/).map((host) =>
    host
      .trim()
      .replace(/[^\w*]/g, '\\$&')
      .replaceAll('*', '.*'),
  );
  return {
    url: parseUrl(`${scheme}://${proxyHost}:${port}`).origin,
    authorization: proxyUser ? basicAuthorization({ user: proxyUser, password: proxyPassword }) : undefined,
    bypass: hosts && new RegExp(`^(${hosts.join('|')})$`, 'i'),
  };
}

export function loginOf({ user, password, waitsForChallenge }: Login): Login | undefined {
  return user === '' ? undefined : { user, password, waitsForChallenge };
}
