// Keeps the whole app for use offline. The build bundles this file and fills in BUILD.
import { ENGINE_CACHE } from './engine-cache';

declare const BUILD: { readonly version: string } & Readonly<Record<'files' | 'engines', readonly string[]>>;

interface LifeEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface FetchEvent {
  readonly request: Request;
  readonly resultingClientId: string;
  respondWith(response: Promise<Response>): void;
}

// The DOM's types and a service worker's cannot be loaded together.
declare const self: {
  readonly registration: { readonly scope: string };
  readonly clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ id: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate' | 'message', listener: (event: LifeEvent) => void): void;
  addEventListener(type: 'fetch', listener: (event: FetchEvent) => void): void;
};

const { scope } = self.registration;
// Several copies of the app may share an origin, each under its own path.
const PREFIX = `sluice ${scope} `;
const CACHE = PREFIX + BUILD.version;
const OWN_FILES = new Set(BUILD.files.map((file) => new URL(file, scope).href));
const ENGINE_FILES = BUILD.engines.map((file) => new URL(file, scope).href);

/** The pages that this version served. Any other may still need an older version's files. */
const currentPages = new Set<string>();

self.addEventListener('install', (event) => {
  const requests = [...OWN_FILES].map((url) => new Request(url, { cache: 'no-cache' }));
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => cache.addAll(requests))
      .then(renewEngines)
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('fetch', (event) => {
  const url = event.request.url.replace(/[?#].*/, '').replace(/(?<=\/)index\.html$/, '');
  if (event.request.method !== 'GET' || !(OWN_FILES.has(url) || url.startsWith(`${scope}_app/`))) return;
  if (event.request.mode === 'navigate') currentPages.add(event.resultingClientId);
  event.respondWith(respond(url, event.request));
});

// A page says so once it has loaded.
self.addEventListener('message', (event) => event.waitUntil(dropOlderVersions()));

async function respond(url: string, request: Request): Promise<Response> {
  // Scripts have hashed names, so an older tab finds its own in an older cache.
  const kept = await caches.match(url, { ignoreVary: true, ...(OWN_FILES.has(url) && { cacheName: CACHE }) });
  return kept ?? fetch(request);
}

async function dropOlderVersions(): Promise<void> {
  const pages = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  if (!pages.every(({ id }) => currentPages.has(id))) return;
  // In the order made, so what follows this version's is a newer one being installed.
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  await Promise.all(names.slice(0, Math.max(names.indexOf(CACHE), 0)).map((name) => caches.delete(name)));
  if (names.at(-1) !== CACHE) return;
  for (const url of await keptEngines())
    if (!ENGINE_FILES.includes(url))
      await (await caches.open(ENGINE_CACHE)).delete(url, { ignoreVary: true });
}

/** A database that worked offline before an update does so after it. */
async function renewEngines(): Promise<void> {
  const kept = await keptEngines();
  const kindOf = (url: string): string => url.replace(/^.*\/([a-z\d]+)[^/]*(\.\w+)$/, '$1$2');
  const changed = ENGINE_FILES.filter((url) => !kept.includes(url) && kept.map(kindOf).includes(kindOf(url)));
  if (changed.length > 0) await (await caches.open(ENGINE_CACHE)).addAll(changed);
}

async function keptEngines(): Promise<string[]> {
  const requests = (await caches.has(ENGINE_CACHE)) ? await (await caches.open(ENGINE_CACHE)).keys() : [];
  return requests.map(({ url }) => url).filter((url) => url.startsWith(`${scope}_app/`));
}
