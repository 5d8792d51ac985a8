// The large files of the embedded databases are not fetched with the app, but kept from their first use.
import { DatabaseError } from '$lib/engine/database/link';
import { ENGINE_CACHE } from './engine-cache';

/** Here and not in the service worker, which on a first visit may not be running yet. */
export async function keepEngine(name: string, urls: readonly string[]): Promise<void> {
  if (import.meta.env.DEV) return;
  const cache = await caches.open(ENGINE_CACHE).catch(() => undefined);
  const keep = async (url: string): Promise<void> => {
    if (await cache?.match(url, { ignoreVary: true })) return;
    const response = await fetch(url).catch(() => undefined);
    if (!response?.ok)
      throw new DatabaseError(
        `${name} could not be loaded. Its first use needs a connection to the app's address.`,
      );
    // With no room to keep it, it still works online.
    await cache?.put(url, response).catch(() => {});
  };
  await Promise.all(urls.map(keep));
}
