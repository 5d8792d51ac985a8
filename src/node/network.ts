import type { Network } from '$lib/remote/connection';
import type { Dispatcher } from 'undici';

const agents = new Map<string, Dispatcher>();

export const nodeNetwork: Network = {
  async fetch(url, init, proxy) {
    if (!proxy) return fetch(url, init);
    // Node's own fetch is built on this library, but offers no proxy.
    const undici = await import('undici');
    if (!agents.has(proxy)) agents.set(proxy, new undici.ProxyAgent(proxy));
    return undici.fetch(url, {
      ...(init as object),
      dispatcher: agents.get(proxy),
    }) as unknown as Promise<Response>;
  },
};
