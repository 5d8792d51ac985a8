// The routes for whoever looks after the server.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Registry } from 'prom-client';
import type { Gatekeeper } from '../http/auth';
import { pageReply, reply, textReply } from '../http/replies';
import { NotFound, type Route } from '../http/route';
import { indexPage } from '../pages/plain-pages';

const ASSET_TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.woff2': 'font/woff2',
  '.svg': 'image/svg+xml',
};

export function operationRoutes(gatekeeper: Pick<Gatekeeper, 'failures'>): Route[] {
  let registry: Promise<Registry> | undefined;
  return [
    ...['/', '/hop'].map((path): Route => ({
      path,
      method: 'GET',
      summary: 'The index page',
      gives: 'text/html',
      isReadOnly: true,
      handle: (call) => pageReply(indexPage(call)),
    })),
    {
      path: '/assets/:name',
      method: 'GET',
      summary: "The pages' style, script, font and icon",
      gives: '*/*',
      isReadOnly: true,
      async handle({ http, commands }) {
        const name = http.req.param('name')!;
        const bytes =
          /^[\w-]+\.\w+$/.test(name) &&
          (await readFile(new URL(`pages/${name}`, commands)).catch(() => undefined));
        if (!bytes) throw new NotFound('There is no such file.');
        return reply(new Uint8Array(bytes), ASSET_TYPES[extname(name)], 200, {
          'Cache-Control': 'private, max-age=600',
        });
      },
    },
    {
      path: '/metrics',
      method: 'GET',
      summary: 'Figures for Prometheus',
      gives: 'text/plain',
      isReadOnly: true,
      async handle({ runs }) {
        registry ??= import('./prometheus').then(({ createRegistry }) => createRegistry(runs, gatekeeper));
        return reply(await (await registry).metrics(), (await registry).contentType);
      },
    },
    {
      path: '/shutdown',
      summary: 'Take no more runs, wait for those that are going on, and exit',
      gives: 'text/plain',
      handle({ shutDown }) {
        shutDown();
        return textReply('');
      },
    },
  ];
}
