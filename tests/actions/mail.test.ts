import { mail } from '$lib/actions/declarations';
import { obscurePassword } from '$lib/model/password';
import { unzipSync } from 'fflate';
import { simpleParser } from 'mailparser';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { runAction, startAction } from '../support/actions';

const PASSWORD = 'hunter2';
const LOGIN = { logsIn: true, user: 'pat', password: '${MAIL_PASSWORD}' };
const BASICS = {
  host: '127.0.0.1',
  from: 'me@example.test',
  to: 'you@example.test',
  text: 'Hello',
  isTextAlone: true,
};

/** Its certificate is the library's own: self-signed, and not for this address. */
async function smtpServer(options = {}) {
  const received = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    authMethods: ['PLAIN', 'LOGIN', 'XOAUTH2'],
    disableReverseLookup: true,
    logger: false,
    closeTimeout: 100,
    onAuth: ({ method, username, password, accessToken }, _, done) =>
      (password ?? accessToken) === PASSWORD
        ? done(null, { user: `${method} ${username}` })
        : done(new Error(`Not ${password}`)),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('nobody') ? new Error('Unknown') : undefined),
    onData: (stream, { secure, user, envelope }, done) =>
      simpleParser(stream, { skipImageLinks: true }).then((message) => {
        received.push({
          ...message,
          secure,
          user,
          recipients: envelope.rcptTo.map(({ address }) => address),
        });
        done();
      }, done),
    ...options,
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return { received, port: `${server.server.address().port}` };
}

async function send(settings, { server, files, ...options } = {}) {
  const { received, port } = await smtpServer(server);
  const variables = { MAIL_PASSWORD: obscurePassword(PASSWORD), PORT: port, ...options.variables };
  const done = await runAction(
    mail,
    { ...BASICS, port, ...settings },
    { ...options, files, variables, logLevel: 'Rowlevel' },
  );
  return { ...done, received, sent: received[0] };
}

test('addresses, priority and the report', async () => {
  const { sent } = await send({
    to: 'a@example.test b@example.test',
    cc: 'c@example.test, <d@example.test>',
    bcc: 'hidden@example.test',
    replyTo: 'r@example.test',
    fromName: 'Zoë',
    subject: 'Done ✓',
    isTextAlone: false,
    addsDate: true,
    contact: 'Pat',
    hasPriority: true,
    priority: 'high',
    sensitivity: 'private',
  });
  expect(sent.recipients.map((address) => address.split('@')[0])).toEqual(['a', 'b', 'c', 'd', 'hidden']);
  expect([sent.subject, sent.from.value[0].name, sent.replyTo.text, sent.bcc]).toEqual([
    'Done ✓',
    'Zoë',
    'r@example.test',
    undefined,
  ]);
  expect(sent.headerLines.map(({ line }) => line)).toEqual(
    expect.arrayContaining(['X-Priority: 1', 'Sensitivity: private']),
  );
  expect(sent.text).toMatch(
    /^Hello\n\nMessage date: .*Workflow: test\nAction: subject.*before: succeeded.*Contact: Pat\n$/s,
  );
});

test('HTML, in its encoding and with its images', async () => {
  const settings = {
    isHtml: true,
    text: '<b>é</b>',
    encoding: 'ISO-8859-1',
    images: [{ path: 'logo.png', contentId: 'logo' }],
  };
  const { sent } = await send(
    { ...settings, isTextAlone: false, contact: '<i>' },
    { files: { 'logo.png': 'png' } },
  );
  expect(sent.html).toMatch(/^<b>é<\/b>\n<pre>.*Contact: &lt;i><\/pre>/s);
  expect(sent.attachments).toMatchObject([{ cid: 'logo', related: true, content: Buffer.from('png') }]);
});

test('result files of the chosen kinds are attached, singly or zipped', async () => {
  const large = 'é,1\n'.repeat(300_000);
  const options = {
    files: { 'a/ü.csv': large, 'b/ü.csv': 'b', 'run.log': 'log' },
    resultFiles: ['a/ü.csv', 'b/ü.csv', 'run.log', 'gone.csv'],
  };
  const attach = async (kind, more) =>
    (await send({ attaches: true, fileKinds: [{ kind }], ...more }, options)).sent.attachments;
  expect((await attach('LOG')).map(({ filename }) => filename)).toEqual(['run.log']);
  expect(
    (await attach('GENERAL')).map(({ filename, content }) => [filename, `${content}` === large]),
  ).toEqual([
    ['ü.csv', true],
    ['ü.csv', false],
  ]);
  const [zip] = await attach('GENERAL', { zips: true, zipName: 'all.zip' });
  const entries = unzipSync(zip.content);
  expect([zip.filename, Object.keys(entries), `${Buffer.from(entries['ü.csv'])}` === large]).toEqual([
    'all.zip',
    ['ü.csv', 'ü-2.csv'],
    true,
  ]);
});

const tls = { isSecure: true, security: 'TLS', trustedHosts: 'other 127.0.0.1' };

test.each([
  [{}, {}, false, 'PLAIN pat'],
  [tls, {}, true, 'PLAIN pat'],
  [{ ...tls, security: 'SSL', trustedHosts: '*' }, { secure: true }, true, 'PLAIN pat'],
  [{ isToken: true }, {}, false, 'XOAUTH2 pat'],
])('it logs in with %j', async (settings, server, secure, user) => {
  const done = await send({ ...LOGIN, ...settings }, { server });
  expect([done.sent.secure, done.sent.user, done.log().join().includes(PASSWORD)]).toEqual([
    secure,
    user,
    false,
  ]);
});

test('a connection replaces the server of the action', async () => {
  const connection = {
    protocol: 'SMTP',
    serverHost: '127.0.0.1',
    serverPort: '${PORT}',
    useAuthentication: true,
    username: 'sam',
    password: obscurePassword(PASSWORD),
    useSecureAuthentication: true,
    secureConnectionType: 'TLS',
    trustedHosts: '*',
  };
  const through = (more) =>
    send(
      { connection: 'office', host: '' },
      { files: { 'metadata/MailServerConnection/office.json': { ...connection, ...more } } },
    );
  expect((await through()).sent).toMatchObject({ secure: true, user: 'PLAIN sam' });
  expect((await through({ protocol: 'IMAP' })).message).toContain('is for IMAP');
  expect((await through({ useProxy: true })).message).toContain("'Use a proxy' (useProxy) is not supported");
});

test.each([
  [{ ...tls, trustedHosts: '' }, {}, /certificate/],
  [{ ...tls, checksIdentity: true }, {}, /does not match/],
  [{ ...LOGIN, ...tls }, { disabledCommands: ['STARTTLS'] }, /STARTTLS/],
  [{ ...LOGIN, password: 'wrong-one' }, {}, /Not \*{8}/],
  [{ to: 'nobody@example.test' }, {}, /Unknown/],
  [{ to: 'a@example.test\r\nBcc:b@example.test' }, {}, /in 'To' is not a mail address/],
  [{ to: '${UNSET}' }, {}, /in 'To' is not a mail address/],
  [{ from: '' }, {}, /'From' must be one address/],
  [{ host: '' }, {}, /No mail server is set/],
  [{ connection: 'lost' }, {}, /no mail server connection called 'lost'/],
  [{ isHtml: true, images: [{ path: 'lost.png' }] }, {}, /no file or folder lost.png/],
])('%j sends nothing', async (settings, server, message) => {
  expect(await send(settings, { server })).toMatchObject({
    outcome: [false, 1],
    received: [],
    message: expect.stringMatching(message),
  });
});

test('a refused address fails the action, though the others get the mail', async () => {
  const { message, sent } = await send({ cc: 'nobody@example.test' });
  expect([message, sent.recipients]).toEqual([
    expect.stringContaining('refused nobody@example.test'),
    ['you@example.test'],
  ]);
});

test('a line break in a value starts no header', async () => {
  const { sent } = await send(
    { subject: '${V}', fromName: '${V}' },
    { variables: { V: 'a\r\nX-Extra: b\r\n\r\nc' } },
  );
  expect([sent.subject, sent.headers.has('x-extra'), sent.text]).toEqual(['a X-Extra: b c', false, 'Hello']);
});

test('a stop ends the wait for a silent server', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const running = startAction(mail, { ...BASICS, port: `${server.address().port}` });
  const [socket] = await once(server, 'connection');
  running.stop();
  await once(socket.resume(), 'close');
  expect((await running.finished).status).toBe('Stopped');
});
