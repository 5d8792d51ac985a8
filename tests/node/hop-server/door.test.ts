import { expect, test } from 'vitest';
import { Gatekeeper } from '../../../src/node/hop-server/http/auth';
import { Door } from '../../../src/node/hop-server/http/door';
import { startServer } from '../../support/server';

const APP = 'http://localhost:8484';
const BROWSER = { 'user-agent': 'Mozilla/5.0', 'accept-language': 'en' };

test('everything but health needs a login, and only allowed origins get CORS', async () => {
  const { get } = await startServer(['--allow-origin', 'https://etl.example/']);
  const anonymous = (path, headers, method) =>
    get(path, { method, headers: { Authorization: '', ...headers } });
  const { paths } = JSON.parse((await get('/openapi.json')).text);
  for (const [path, methods] of Object.entries({ ...paths, '/nothing': { get: {} } })) {
    for (const method of Object.keys(methods))
      expect([path, (await anonymous(path.replace(/\{\w+\}/, 'x'), {}, method)).status]).toEqual([
        path,
        path === '/health' ? 200 : 401,
      ]);
  }
  expect(
    (await anonymous('/health', { Origin: 'https://other.example' })).headers['access-control-allow-origin'],
  ).toBe('*');

  for (const Origin of [APP, 'https://etl.example']) {
    const cors = { 'access-control-allow-origin': Origin };
    expect(await anonymous('/sluice/info', { Origin }, 'OPTIONS')).toMatchObject({
      status: 204,
      headers: cors,
    });
    expect(await anonymous('/sluice/info', { Origin })).toMatchObject({ status: 401, headers: cors });
    expect(
      await get('/hop/status?xml=Y', { headers: { Origin, 'Sec-Fetch-Site': 'cross-site' } }),
    ).toMatchObject({ status: 200, headers: cors });
  }
  for (const headers of [
    { Origin: 'https://other.example' },
    { 'Sec-Fetch-Site': 'cross-site' },
    { Host: 'rebound.example' },
  ]) {
    for (const method of ['GET', 'OPTIONS']) {
      const reply = await get('/shutdown', { method, headers });
      expect([reply.status, reply.headers['access-control-allow-origin']]).toEqual([403, undefined]);
    }
  }
  expect((await get('/shutdown', { method: 'HEAD' })).status).toBe(405);
  expect((await get('/health')).status).toBe(200);
});

test.each([
  ['a program', 'localhost', {}, true],
  ['a typed address', 'localhost', { ...BROWSER, 'sec-fetch-site': 'none' }, true],
  ['its own page', 'localhost', { origin: 'http://localhost:8085', 'sec-fetch-site': 'same-origin' }, true],
  ['a link in the app', 'localhost', { referer: `${APP}/`, 'sec-fetch-site': 'same-site' }, true],
  ['an image on another port', 'localhost', { 'sec-fetch-site': 'same-site' }, false],
  ['a sandboxed page', 'localhost', { origin: 'null' }, false],
  ['an origin that only starts alike', 'localhost', { origin: `${APP}1` }, false],
  ['a program, by any name', '0.0.0.0', { host: 'etl.internal:8085' }, true],
  [
    'a browser, by a strange name',
    '0.0.0.0',
    { ...BROWSER, host: 'rebound.example', referer: 'http://rebound.example/' },
    false,
  ],
  [
    'a browser, by an allowed name',
    '0.0.0.0',
    { ...BROWSER, host: 'etl.example', referer: 'http://etl.example/' },
    true,
  ],
  [
    'an image over plain HTTP',
    '0.0.0.0',
    { ...BROWSER, host: '192.0.2.1', referer: 'http://other.example/' },
    false,
  ],
  ['one that withholds its referrer', '0.0.0.0', { ...BROWSER, host: '192.0.2.1' }, false],
])('an order from %s', (_, host, headers, passes) => {
  const door = new Door({ host, allowedHosts: ['etl.example'], allowedOrigins: [APP] });
  expect(door.refusal({ host: 'localhost:8085', ...headers }, false) === undefined).toBe(passes);
});

test('wrong tries are slowed, also when they are made at once, and only for their address', async () => {
  let now = 0;
  const wait = async (milliseconds) => {
    const end = now + milliseconds;
    await new Promise((resolve) => setImmediate(resolve));
    now = Math.max(now, end);
  };
  const gatekeeper = new Gatekeeper([{ user: 'ann', password: 'é' }], wait, () => now);
  const judge = (login, address = 'a', encoding = 'utf8') =>
    gatekeeper.judge(`Basic ${Buffer.from(login, encoding).toString('base64')}`, address);
  expect([
    await judge('ann:é'),
    await judge('ann:é', 'a', 'latin1'),
    await gatekeeper.judge(undefined, 'a'),
    now,
  ]).toEqual(['admitted', 'admitted', 'refused', 0]);

  const guesses = Array.from({ length: 40 }, (_, guess) => judge(`ann:${guess}`));
  expect([await judge('ann:é', 'b'), now]).toEqual(['admitted', 0]);
  const verdicts = await Promise.all(guesses);
  expect(verdicts.filter((verdict) => verdict === 'too many')).toHaveLength(7);
  expect(now).toBe(250 + 500 + 1000 + 30 * 2000);
});
