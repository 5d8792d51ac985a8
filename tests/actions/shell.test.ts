import { mail, shell, start, writeToFile } from '$lib/actions/declarations';
import { startRun } from '$lib/engine/start-run';
import { saveFlow } from '$lib/model/flow/flow';
import { execProcess, rowGenerator } from '$lib/transforms/declarations';
import { standardCatalogue as catalogue } from '$lib/workers/catalogue';
import { chmodSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { NodeFiles } from '../../src/node/files';
import { batchCommand } from '../../src/node/processes';
import { contentsOf, runAction, startAction } from '../support/actions';
import { folderWith } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';
import { command, remoteMetadata, startServer, until } from '../support/server';

const ECHO = 'for word; do printf "[%s]" "$word"; done >> out; echo >> out; [ "$1" != bad ]';
const WITH_CHILD = '(trap "" TERM; exec sleep 600) & echo $! > pid; wait';
const inline = (script, settings) => ({ isInline: true, script, ...settings });
const pidIn = (folder) => until(() => Number(/^\d+(?=\n)/.exec(readFileSync(`${folder}/pid`, 'utf8'))[0]));
/** A zombie counts as ended: a container may have no process to reap it. */
const hasEnded = (pid) =>
  until(() => {
    try {
      process.kill(pid, 0);
    } catch {
      return;
    }
    expect(readFileSync(`/proc/${pid}/stat`, 'utf8')).toMatch(/\) Z /);
  });

describe.skipIf(process.platform === 'win32')('Shell', () => {
  test('arguments reach a script file as they are', async () => {
    const folder = folderWith({ 'my script': `#!/bin/sh\n${ECHO}` });
    chmodSync(`${folder}/my script`, 0o755);
    const args = ['a b', '', '${V}', '$(touch x)'].map((value) => ({ value }));
    const { disk } = await runAction(
      shell,
      { file: 'my script', args },
      { folder, variables: { V: '; touch y' } },
    );
    expect([disk.out, Object.keys(disk)]).toEqual(['[a b][][; touch y][$(touch x)]\n', ['my script', 'out']]);
  });

  test.each([
    [{ fromRows: true }, "[a]['; touch x][bad][][c][`d`]\n", 0],
    [{ fromRows: true, perRow: true }, "[a]['; touch x]\n[bad][]\n", 1],
    [{ perRow: true, args: [{ value: 'own' }] }, '[own]\n[own]\n[own]\n', 0],
  ])('rows, with %j', async (settings, out, exitStatus) => {
    const rows = [
      ['a', "'; touch x"],
      ['bad', null],
      ['c', '`d`'],
    ];
    const done = await runAction(shell, inline(ECHO, settings), { rows });
    expect([done.disk, done.result.exitStatus, done.result.success]).toEqual([
      { out },
      exitStatus,
      exitStatus === 0,
    ]);
  });

  test('a script has the variables, its folder, and a log file that does not show its text', async () => {
    const script = '#!/usr/bin/env sh\r\n# ${SECRET}\r\necho "$V in $(ls)"\r\nprintf oops >&2\r\nexit 3';
    const settings = inline(script, {
      folder: 'sub',
      hasLogFile: true,
      logFile: 'shell.log',
      logLevel: 'Debug',
    });
    const done = await runAction(shell, settings, {
      files: { 'sub/here': '' },
      variables: { V: 'v', SECRET: 'hunter2' },
      logLevel: 'Debug',
    });
    expect([done.outcome, done.result.exitStatus, done.resultFiles]).toEqual([[false, 1], 3, ['shell.log']]);
    expect(done.disk['shell.log']).toMatch(/\(stdout\) v in here\n.*ERROR: \(stderr\) oops\n/);
    expect(done.log().join()).not.toContain('hunter2');
  });

  test.each([
    [{ file: 'lost' }, 'Cannot run lost: there is no such program'],
    [{ file: 'plain' }, 'Cannot run plain: it is not executable'],
    [inline('true', { folder: 'lost' }), 'There is no working folder lost'],
  ])('%j is explained', async (settings, message) => {
    expect((await runAction(shell, settings, { files: { plain: '' } })).message).toContain(message);
  });

  test('a stop ends its children, even one that does not listen', async () => {
    const running = startAction(shell, inline(WITH_CHILD));
    const pid = await pidIn(running.folder);
    running.stop();
    expect((await running.finished).status).toBe('Stopped');
    await hasEnded(pid);
  });

  const flowOf = (script) => workflowOf({ Start: [start], shell: [shell, script] }, ['Start > shell']);

  test('they end too when hop-run is killed', async () => {
    const folder = folderWith({ 'w.hwf': flowOf(inline(`echo $PPID > runner; ${WITH_CHILD}`)) });
    const ended = command('hop-run', folder, ['-f', 'w.hwf']);
    const pid = await pidIn(folder);
    process.kill(Number(readFileSync(`${folder}/runner`, 'utf8')), 'SIGKILL');
    await ended;
    await hasEnded(pid);
  });

  test("on a server, a script finds the project's files under the client's paths", async () => {
    const server = await startServer();
    const folder = folderWith({
      ...remoteMetadata(server.port),
      'in.txt': 'sent',
      'copy.sh': '#!/bin/sh\ncat "$1" > "$PROJECT_HOME/out.txt"; echo "$0" > where.txt',
      'w.hwf': flowOf({ file: '${PROJECT_HOME}/copy.sh', args: [{ value: '${PROJECT_HOME}/in.txt' }] }),
    });
    expect((await command('hop-run', folder, ['-f', 'w.hwf', '-r', 'far'])).code).toBe(0);
    expect(contentsOf(folder)).toMatchObject({
      'out.txt': 'sent',
      'where.txt': expect.stringContaining(server.folder),
    });
  });
});

test('a batch file gets quoted arguments, or none that cmd would act on', () => {
  expect(batchCommand(['a b.bat', 'x & y']).at(-1)).toBe('""a b.bat" "x & y""');
  expect(() => batchCommand(['a.bat', '%PATH%'])).toThrow('cannot be given');
});

const first = [writeToFile, { file: 'ran', content: 'x' }];

test.each([
  [
    workflowOf({ Start: [start], first, far: [shell, inline('')] }, ['Start > first > far']),
    "Action 'far' in f: Shell needs a server",
  ],
  [
    workflowOf({ Start: [start], first, far: [mail] }, ['Start > first', 'first failed far']),
    'a browser cannot send mail',
  ],
  [
    pipelineOf({ rows: [rowGenerator, { fields: [{ name: 'c' }] }], far: [execProcess, { command: 'c' }] }, [
      'rows > far',
    ]),
    "Transform 'far' in f: Execute a process needs a server",
  ],
])('a host with no processes or mail refuses flow %# before it starts', async (flow, message) => {
  const folder = folderWith();
  const host = { files: new NodeFiles(folder), executor: { warm() {} } };
  const request = { kind: flow.kind, path: 'f', content: saveFlow(flow) };
  const { failure } = await startRun(
    { host, catalogue },
    { variables: {}, metadataFolders: [] },
    request,
    () => {},
  ).finished;
  expect([failure.message, contentsOf(folder)]).toEqual([expect.stringContaining(message), {}]);
});
