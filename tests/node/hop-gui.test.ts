import { createServer } from 'node:net';
import { expect, test, vi } from 'vitest';
import { main } from '../../src/node/hop-gui/main';
import { forward, isForServer } from '../../src/node/hop-gui/proxy';
import { folderWith } from '../support/engine';
import { listen, LOGIN, send } from '../support/server';

test('it fails where its port is taken, rather than move', async () => {
  const other = createServer();
  await new Promise((listening) => other.listen(0, '127.0.0.1', listening));
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  const { port } = other.address();
  expect(await main(['--port', `${port}`], async () => folderWith())).toBe(1);
  expect(error).toHaveBeenCalledWith(expect.stringContaining(`Port ${port} is taken`));
  other.close();
});

test('the proxy forwards to its one server, and only for the app', async () => {
  const seen = [];
  const target = await listen((request, response) => {
    seen.push([request.url, request.headers.authorization, request.headers.origin]);
    response
      .writeHead(401, { 'WWW-Authenticate': 'Basic', 'Set-Cookie': 'a=1', 'Content-Type': 'text/html' })
      .end();
  });
  const { port } = await listen((request, response) =>
    isForServer(request)
      ? forward(`http://127.0.0.1:${target.port}`, request, response)
      : response.writeHead(404).end(),
  );
  const { status, headers } = await send(port, '/hop/status/?xml=Y', {
    headers: { Origin: `http://127.0.0.1:${port}` },
  });
  expect([
    status,
    headers['www-authenticate'],
    headers['set-cookie'],
    headers['content-security-policy'],
  ]).toEqual([401, undefined, undefined, "sandbox; default-src 'none'"]);
  for (const strange of [
    { Origin: 'https://other.example' },
    { 'Sec-Fetch-Site': 'same-site' },
    { Host: 'rebound.example' },
  ])
    expect((await send(port, '/hop/status', { headers: strange })).status).toBe(403);
  for (const path of [
    '/shutdown',
    '/hop/../shutdown',
    '/hop/%2e%2e/shutdown',
    `//127.0.0.1:${target.port}/hop/status`,
    `http://127.0.0.1:${target.port}/hop/status`,
  ])
    expect((await send(port, path)).status).toBe(404);
  expect(seen).toEqual([['/hop/status/?xml=Y', LOGIN, undefined]]);
});
