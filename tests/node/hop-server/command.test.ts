import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parsePasswordFile } from '../../../src/node/hop-server/logins';
import { parseOptions } from '../../../src/node/hop-server/options';
import { folderWith } from '../../support/engine';
import { command, listen, remoteMetadata, startServer } from '../../support/server';
import { counting } from '../../support/server-flows';

const hopServer = (args, folder = folderWith()) => command('hop-server', folder, args);
const basic = (login) => ({ headers: { Authorization: `Basic ${btoa(login)}` } });
const configOf = (server, more = '') =>
  `<hop-server-config><hop-server><hostname>localhost</hostname><port>0</port>${server}</hop-server>${more}</hop-server-config>`;

test.each([[[]], [['-h']]])('%j prints the usage', async (args) => {
  expect(await hopServer(args)).toMatchObject({
    code: 0,
    out: expect.stringContaining('Usage: hop-server INTERFACE PORT'),
  });
});

test.each([
  [['localhost', 'http'], 9, "The port must be a number from 0 to 65535, not 'http'."],
  [['localhost', '0', '--memory', '5'], 9, '--memory must be a number from 128 up'],
  [['localhost', '0', '--allow-origin', '*'], 9, '--allow-origin takes one origin'],
  [['localhost', '0', '--tls-cert', 'a.pem'], 9, 'Give both'],
  [['missing.xml'], 1, 'missing.xml: there is no such file'],
  [['broken.xml'], 1, 'Cannot open broken.xml. The XML is broken at line 1'],
  [['java.xml'], 1, "The keyStore keys.jks is in Java's own format"],
])('%j is refused', async (args, code, message) => {
  const java = configOf('<sslConfig><keyStore>keys.jks</keyStore></sslConfig>');
  const folder = folderWith({
    'broken.xml': '<hop-server-config>',
    'java.xml': java,
    'keys.jks': new Uint8Array([0xfe, 0xed, 0xfe, 0xed]),
  });
  expect(await hopServer(args, folder)).toMatchObject({ code, err: expect.stringContaining(message) });
});

test("it logs in Hop's form, keeps its port and its folder to itself, and stops on -s", async () => {
  const { port, folder, output, exited } = await startServer();
  expect(output().replace(/^\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d - /gm, '')).toBe(
    `HopServer - Installing timer to purge stale objects after 1440 minutes.\nHopServer - Created listener for webserver @ address : localhost:${port}\n`,
  );
  expect((await hopServer(['localhost', `${port}`, '--data', 'other'])).err).toContain('the port is taken');
  expect((await hopServer(['localhost', '0', '--data', `${folder}/.data`])).err).toContain(
    'another server is using it',
  );
  const stop = (password) => hopServer(['localhost', `${port}`, '-s', '-u', 'cluster', '-p', password]);
  expect(await stop('guess')).toMatchObject({ code: 1, err: expect.stringContaining('password is wrong') });
  expect((await stop('cluster')).code).toBe(0);
  expect(await exited).toBe(0);
});

test('-s before NAME=VALUE gives system properties, as in Hop', () => {
  const options = parseOptions(['-s', 'A=1,B=2', 'localhost', '1']);
  expect([options.has('stop'), options.properties('system-properties')]).toEqual([false, { A: '1', B: '2' }]);
});

test.each(['path', 'URL'])('a configuration file is read by %s', async (way) => {
  const config = configOf(
    '<username>ann</username><password>Encrypted 2be98afc86aa7f2e4cb1aa265cd86aac8</password><webAppName>etl</webAppName>',
    '<object_timeout_minutes>5</object_timeout_minutes>',
  );
  const source =
    way === 'path'
      ? 'config.xml'
      : `http://127.0.0.1:${(await listen((_, response) => response.end(config))).port}/config.xml`;
  const server = await startServer([], { folder: folderWith({ 'config.xml': config }), address: [source] });
  expect(server.output()).toContain('after 5 minutes');
  expect((await server.get('/etl/hop/status/', basic('ann:cluster'))).text).toContain(
    '/etl/assets/pages.css',
  );
  expect((await server.get('/hop/status')).status).toBe(401);
});

test('off loopback there is no default password: one is made and printed', async () => {
  const server = await startServer([], { address: ['0.0.0.0', '0'] });
  const [, password] = /the user cluster has the password: (\w{32})/.exec(server.output());
  expect((await server.get('/hop/status')).status).toBe(401);
  expect((await server.get('/hop/status', basic(`cluster:${password}`))).status).toBe(200);
});

test("Hop's password file is read, in plain and in Jetty's form", () => {
  expect(
    parsePasswordFile(
      '# users\nann: se cret,default\nbob: x,other\ncluster: OBF:1v8w1uh21z7k1ym71z7i1ugo1v9q,default\n',
    ),
  ).toEqual([
    { user: 'ann', password: 'se cret' },
    { user: 'cluster', password: 'cluster' },
  ]);
  expect(() => parsePasswordFile('ann: MD5:00,default')).toThrow('hashed password for ann');
});

describe.skipIf(spawnSync('openssl', ['version']).status !== 0)('TLS', () => {
  test.each(['PEM', 'PKCS12'])(
    'it serves HTTPS from %s files, and hop-run checks the certificate',
    async (format) => {
      const folder = folderWith({
        'config.xml': configOf(
          '<sslConfig><keyStore>keys.p12</keyStore><keyStorePassword>word</keyStorePassword></sslConfig>',
        ),
      });
      const openssl = (args) => execFileSync('openssl', args.split(' '), { cwd: folder, stdio: 'ignore' });
      openssl(
        'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1',
      );
      openssl('pkcs12 -export -inkey key.pem -in cert.pem -out keys.p12 -passout pass:word');
      const { port } = await (format === 'PEM'
        ? startServer(['--tls-cert', 'cert.pem', '--tls-key', 'key.pem'], { folder })
        : startServer([], { folder, address: ['config.xml'] }));
      const project = folderWith({ ...remoteMetadata(port, {}, { sslMode: true }), 'a.hpl': counting() });
      const run = (env) => command('hop-run', project, ['-f', 'a.hpl', '-r', 'far'], { env });
      expect((await run()).err).toMatch(/self.signed certificate.*NODE_EXTRA_CA_CERTS/);
      expect((await run({ NODE_EXTRA_CA_CERTS: `${folder}/cert.pem` })).code).toBe(0);
    },
  );
});

test('docs/openapi.json describes the routes that it serves', async () => {
  const served = JSON.parse((await (await startServer()).get('/openapi.json')).text);
  expect(served).toEqual(JSON.parse(readFileSync('docs/openapi.json', 'utf8')));
});
