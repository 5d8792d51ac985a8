// hop-run against Sluice's server.
import { moveFiles, pipelineAction } from '$lib/actions/declarations';
import { rowsFromResult, rowsToResult, writeToLog } from '$lib/transforms/declarations';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { folderWith } from '../support/engine';
import { pipelineOf } from '../support/flows';
import { command, listen, remoteMetadata, startServer, unreliableRelay, until } from '../support/server';
import { calling, copying, counting, endless, reading } from '../support/server-flows';

const CSV = 'id,name\n1,Zoë\n2,b\n';
const hopRun = (folder, file, args = [], options) =>
  command('hop-run', folder, ['-f', file, '-r', 'far', ...args], options);
const messages = (out) =>
  out
    .trim()
    .split('\n')
    .map((line) => line.slice(22));
const read = (folder, path) => readFileSync(`${folder}/${path}`, 'utf8');

test('called files and data travel, and what is written comes back', async () => {
  const server = await startServer(['--max-body', '1']);
  const large = CSV + '3,some more text\n'.repeat(150_000);
  const folder = folderWith({
    ...remoteMetadata(server.port),
    'data/in.csv': large,
    'copy.hpl': copying(),
    'bad.hpl': copying(undefined, { type: 'Integer' }),
    'lost.hpl': copying('${PROJECT_HOME}/none.csv'),
    'sub/log.csv': CSV,
    'sub/append.hpl': copying('${Internal.Entry.Current.Folder}/log.csv', {
      output: { path: '${PROJECT_HOME}/out/copy', append: true },
    }),
    'main.hwf': calling({ file: '${PROJECT_HOME}/sub/append.hpl' }),
  });
  const { code, out } = await hopRun(folder, 'copy.hpl');
  expect([code, messages(out)[0], messages(out).at(-1)]).toEqual([
    0,
    "copy - Executing this pipeline using the Remote Pipeline Engine with run configuration 'far'",
    "copy - Execution finished on a remote pipeline engine with run configuration 'far'",
  ]);
  expect(read(folder, 'out/copy.csv') === large).toBe(true);
  const kept = () =>
    readdirSync(`${server.folder}/.data/runs`, { recursive: true }).filter((name) => name.endsWith('.csv'));
  await until(() => expect(kept()).toEqual([expect.stringMatching(/out\/copy\.csv$/)]));

  expect((await hopRun(folder, 'main.hwf')).code).toBe(0);
  expect(read(folder, 'out/copy.csv') === `${large}1,Zoë\n2,b\n`).toBe(true);
  expect(await hopRun(folder, 'bad.hpl')).toMatchObject({
    code: 1,
    err: expect.stringContaining(
      `Transform 'read' in bad.hpl, row 1 (line 2 of ${folder}/data/in.csv), field 'name'`,
    ),
  });
  expect((await hopRun(folder, 'lost.hpl')).err).toContain(
    `Cannot read ${folder}/none.csv: there is no such file or folder. The server has only the files that were sent`,
  );
});

test("with no export, or with a target folder, data is the server's own", async () => {
  const server = await startServer([], { folder: folderWith({ 'there/data/in.csv': CSV }) });
  const mapping = {
    resources_source_folder: '${PROJECT_HOME}',
    resources_target_folder: `${server.folder}/there`,
  };
  const mapped = folderWith({
    ...remoteMetadata(server.port, mapping),
    'sub/copy.hpl': copying(),
    'main.hwf': calling({ file: '${PROJECT_HOME}/sub/copy.hpl' }),
  });
  expect((await hopRun(mapped, 'main.hwf')).code).toBe(0);
  expect([read(server.folder, 'there/out/copy.csv'), existsSync(`${mapped}/out`)]).toEqual([CSV, false]);

  const bare = folderWith({
    ...remoteMetadata(server.port, { export_resources: false }),
    'copy.hpl': copying('there/data/in.csv', { output: { path: 'own' } }),
  });
  expect((await hopRun(bare, 'copy.hpl')).code).toBe(0);
  expect(read(server.folder, 'own.csv')).toBe(CSV);
});

test('an action of a local workflow runs remotely, and hands its rows on', async () => {
  const { port } = await startServer();
  const folder = folderWith({
    ...remoteMetadata(port),
    'in.csv': CSV,
    'give.hpl': pipelineOf({ read: reading('in.csv'), give: [rowsToResult] }, ['read > give']),
    'take.hpl': pipelineOf({ take: [rowsFromResult], say: [writeToLog] }, ['take > say']),
    'main.hwf': calling(
      ...['give.hpl', 'take.hpl'].map((file) => [pipelineAction, { file, runConfiguration: 'far' }]),
    ),
  });
  const { code, out } = await hopRun(folder, 'main.hwf', ['-r', 'local']);
  expect([code, out.match(/Remote Pipeline Engine|name = Zoë/g).length]).toEqual([0, 3]);
});

test('whichever requests and replies are lost, it runs once and no log line is missed or doubled', async () => {
  const server = await startServer();
  const tries = new Map();
  const { port } = await unreliableRelay(server.port, (url, method) => {
    const key = method + url.replace(/&phase.*/, '');
    tries.set(key, (tries.get(key) ?? 0) + 1);
    return url.includes('info')
      ? undefined
      : ['reply', url.endsWith('start') && 'request'][tries.get(key) - 1];
  });
  const folder = folderWith({
    ...remoteMetadata(port),
    'data/in.csv': CSV,
    'copy.hpl': copying(),
    'count.hpl': counting(12_000),
    'main.hwf': calling({ file: 'count.hpl' }, { file: 'copy.hpl' }),
  });
  const { code, out } = await hopRun(folder, 'main.hwf');
  expect([code, read(folder, 'out/copy.csv')]).toEqual([0, CSV]);
  expect(out).toContain('The connection to the server is back.');
  expect([...out.matchAll(/valuename = (\d+)/g)].map(([, number]) => Number(number))).toEqual(
    Array.from({ length: 12_000 }, (_, row) => row + 1),
  );
  expect((await server.json('status')).workflowStatusList).toHaveLength(1);
});

test('a stop from either side ends the run with no success, and a server that stays away is given up', async () => {
  const server = await startServer();
  const folder = folderWith({ ...remoteMetadata(server.port), 'a.hpl': endless() });
  const when = (act) => ({ onOutput: (text, child) => text.includes('Execution started') && act(child) });
  expect(
    (
      await hopRun(
        folder,
        'a.hpl',
        [],
        when((child) => child.kill('SIGINT')),
      )
    ).code,
  ).toBe(130);
  expect((await server.json('pipelineStatus?name=a')).statusDescription).toBe('Stopped');
  const stopped = await hopRun(
    folder,
    'a.hpl',
    [],
    when(() => server.json('stopPipeline?name=a')),
  );
  expect(stopped).toMatchObject({
    code: 1,
    out: expect.stringContaining('The run was stopped on the server.'),
  });
  const lost = await hopRun(
    folder,
    'a.hpl',
    ['-p', 'SLUICE_RECONNECT_SECONDS=1'],
    when(() => server.child.kill('SIGKILL')),
  );
  expect(lost).toMatchObject({
    code: 1,
    err: expect.stringMatching(/nothing listens there. The run [\w-]+ may still be going on there/),
  });
});

test("it goes through the server's proxy, unless the host is exempt", async () => {
  const { port } = await startServer();
  const proxy = await listen();
  let tunnels = 0;
  proxy.server.on('connect', (_, socket) => {
    tunnels++;
    const onward = connect(port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    socket
      .on('error', () => {})
      .pipe(onward.on('error', () => {}))
      .pipe(socket);
  });
  for (const nonProxyHosts of ['a.example|127.*', '']) {
    const folder = folderWith({
      ...remoteMetadata(port, {}, { proxyHostname: '127.0.0.1', proxyPort: `${proxy.port}`, nonProxyHosts }),
      'a.hpl': counting(),
    });
    expect([(await hopRun(folder, 'a.hpl')).code, tunnels > 0]).toEqual([0, !nonProxyHosts]);
  }
});

test('a fault in the set-up is named', async () => {
  const { port } = await startServer();
  const other = await listen((_, response) => response.end('hello'));
  const cases = [
    [{}, { password: 'guess' }, "The user 'cluster' or the password is wrong"],
    [{}, { port: `${other.port}` }, 'not as a Hop server does'],
    [{}, { hostname: 'http://localhost' }, 'with no http:// before it'],
    [{ hop_server: 'home' }, {}, "There is no server called 'home'. There are: office."],
    [{ run_config: 'far' }, {}, 'far → far hand the run round for ever'],
    [{ run_config: 'other' }, {}, "There is no pipeline run configuration called 'other'"],
    [{ resources_source_folder: '/a' }, {}, 'both a source folder and a target folder'],
  ];
  for (const [options, server, message] of cases)
    expect(
      await hopRun(folderWith({ ...remoteMetadata(port, options, server), 'a.hpl': counting() }), 'a.hpl'),
    ).toMatchObject({ code: 1, err: expect.stringContaining(message) });
});

test('files that a wildcard finds travel, and come back where they were moved to', async () => {
  const server = await startServer();
  const lines = [{ source: '${PROJECT_HOME}/in', wildcard: '.*csv', destination: '${PROJECT_HOME}/done' }];
  const folder = folderWith({
    ...remoteMetadata(server.port),
    'in/new.csv': CSV,
    'in/old.csv': CSV,
    'done/old.csv': 'kept',
    'main.hwf': calling([moveFiles, { lines }]),
  });
  expect((await hopRun(folder, 'main.hwf')).code).toBe(0);
  expect(['in/new.csv', 'done/new.csv', 'done/old.csv'].map((path) => read(folder, path))).toEqual([
    CSV,
    CSV,
    'kept',
  ]);
});
