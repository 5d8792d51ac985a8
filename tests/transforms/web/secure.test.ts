import { restClient } from '$lib/transforms/declarations';
import forge from 'node-forge';
import { generateKeyPairSync } from 'node:crypto';
import { createServer as createPlainServer } from 'node:http';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const { pki, pkcs12, asn1, md } = forge;

function identity(commonName) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const key = privateKey.export({ type: 'pkcs8', format: 'pem' });
  const own = pki.privateKeyFromPem(key);
  const certificate = pki.createCertificate();
  certificate.publicKey = pki.setRsaPublicKey(own.n, own.e);
  certificate.validity.notAfter = new Date(Date.now() + 86_400_000);
  certificate.setSubject([{ name: 'commonName', value: commonName }]);
  certificate.setIssuer(certificate.subject.attributes);
  certificate.setExtensions([{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }]);
  certificate.sign(own, md.sha256.create());
  const store = asn1.toDer(pkcs12.toPkcs12Asn1(own, certificate, 'secret')).getBytes();
  return { key, cert: pki.certificateToPem(certificate), store: Buffer.from(store, 'latin1') };
}

const [server, client] = ['server', 'client'].map(identity);

async function portOf(listener) {
  await new Promise((ready) => listener.listen(0, '127.0.0.1', ready));
  onTestFinished(() => void listener.close().closeAllConnections());
  return listener.address().port;
}

/** The server answers with the name on the client's certificate. */
async function call(connection) {
  const port = await portOf(
    createServer({ ...server, requestCert: true, rejectUnauthorized: false }, ({ socket }, response) =>
      response.end(socket.getPeerCertificate().subject?.CN ?? 'nobody'),
    ),
  );
  const folder = folderWith({
    'metadata/restconnection/c.json': { base_url: `https://127.0.0.1:${port}`, ...connection },
    'trust.p12': server.store,
    'key.p12': client.store,
  });
  const input = batchOf(['v String'], [['x']]);
  const run = await runTransform(restClient, { connection: 'c' }, { input, folder });
  return run.failure?.message ?? run.output[0][1];
}

const trusting = { trustStoreFile: 'trust.p12', trustStorePassword: 'secret' };

test.each([
  [{}, /certificate is not trusted/],
  [{ ignoreSsl: true }, /^nobody$/],
  [trusting, /^nobody$/],
  [{ ...trusting, trustStoreFile: 'key.p12' }, /certificate is not trusted/],
  [{ ...trusting, trustStorePassword: 'wrong' }, /Cannot open the store .*trust\.p12/],
  [{ ...trusting, keyStoreFile: 'key.p12', keyStorePassword: 'secret' }, /^client$/],
])('HTTPS with %o', async (connection, answer) => {
  expect(await call(connection)).toMatch(answer);
});

test('HTTPS is tunnelled through a proxy, which gets its own login', async () => {
  const logins = [];
  const proxy = createPlainServer().on('connect', ({ url, headers }, near) => {
    logins.push(headers['proxy-authorization']);
    const far = connect(Number(url.split(':')[1]), '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => {});
    near.write('HTTP/1.1 200 OK\r\n\r\n');
    near.pipe(far).pipe(near);
  });
  const through = { proxy_host: '127.0.0.1', proxy_port: String(await portOf(proxy)) };
  expect(await call({ ...trusting, ...through, proxy_username: 'u', proxy_password: 'p' })).toBe('nobody');
  expect(logins).toEqual([`Basic ${btoa('u:p')}`]);
});
