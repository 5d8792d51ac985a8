// From a page or a worker. The one server that `hop-gui --proxy` names is reached through the app's own origin.
import type { Network } from '$lib/remote/connection';

/** hop-gui may be started again with another proxy while the tab stays open. */
const REMEMBER_MS = 2000;
const LOOPBACK = /^(https?:\/\/)(localhost|127\.0\.0\.1|\[::1\])(?=[:/]|$)/;

let known: { target: Promise<string | undefined>; time: number } | undefined;

function proxiedServer(): Promise<string | undefined> {
  if (!known || Date.now() - known.time > REMEMBER_MS) {
    const answer = fetch('/proxy.json', { credentials: 'omit' }).then((response) => response.json());
    known = { target: answer.then(({ target }) => target).catch(() => undefined), time: Date.now() };
  }
  return known.target;
}

async function route(url: string): Promise<string> {
  // hop-gui serves only on loopback.
  if (!LOOPBACK.test(location.origin) || url.startsWith(`${location.origin}/`)) return url;
  const [target, wanted] = [await proxiedServer(), url].map((address) =>
    address?.replace(LOOPBACK, '$1localhost'),
  );
  return target && wanted!.startsWith(`${target}/`) ? location.origin + wanted!.slice(target.length) : url;
}

/** A browser goes by its own proxy settings, and cannot be given others. */
export const browserNetwork: Network = {
  get origin() {
    return location.origin;
  },
  fetch: async (url, init) => fetch(await route(url), init),
};
