import {
  copyFiles,
  filesExist,
  runPipelineTests,
  setVariables,
  unzip,
  zipFile,
} from '$lib/actions/declarations';
import { openProject } from '$lib/engine/project/project';
import { EMPTY_RESULT } from '$lib/engine/result';
import { startRun } from '$lib/engine/start-run';
import { saveFlow } from '$lib/model/flow/flow';
import { Survey } from '$lib/remote/parcel/survey';
import { fetchFiles } from '$lib/remote/transfer';
import { rowGenerator, tableInput } from '$lib/transforms/declarations';
import { standardCatalogue as catalogue } from '$lib/workers/catalogue';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NodeFiles } from '../../src/node/files';
import { MirroredFiles } from '../../src/node/mirrored-files';
import { createThreadHost } from '../../src/node/thread-host';
import { connectionTo, openDatabase } from '../support/databases';
import { folderWith } from '../support/engine';
import { pipelineOf } from '../support/flows';
import { remoteMetadata } from '../support/server';
import { calling, copying, reading } from '../support/server-flows';

const DATA = Object.fromEntries(
  ['data/in.csv', 'data/mon.csv', 'data/notes.txt', 'out/copy.csv', 'secret.txt', '.git/x.csv'].map(
    (name) => [`p/${name}`, 'x'],
  ),
);

async function survey(flow, more = {}, parameters = {}, prepare = undefined) {
  const own = Object.entries({ ...remoteMetadata(1), ...more }).map(([name, content]) => [
    `p/${name}`,
    content,
  ]);
  const home = `${folderWith({ ...DATA, 'outside.csv': 'x', ...Object.fromEntries(own) })}/p`;
  const files = new NodeFiles(home);
  await prepare?.(home);
  let taken;
  const remote = async (job) => (await (taken = new Survey(job)).take(), EMPTY_RESULT);
  const request = {
    kind: flow.kind,
    path: 'main',
    content: saveFlow(flow),
    runConfiguration: 'far',
    parameters,
  };
  const { failure } = await startRun(
    { host: { ...createThreadHost({ currentFolder: home }), files }, catalogue, remote },
    await openProject(files, { name: 'p', home }),
    request,
    () => {},
  ).finished;
  return {
    failure,
    mayAppend: taken.mayAppend,
    sent: [...taken.files.keys()]
      .map((path) => path.replace(`${home}/`, '').replace(home.slice(0, -1), '../'))
      .sort(),
  };
}

test.each([
  [
    'what it reads, and not what it overwrites',
    copying(undefined, { output: { path: 'out/copy.csv', extension: '' } }),
    {},
    ['data/in.csv'],
  ],
  [
    'what it appends to',
    copying(undefined, { output: { append: true } }),
    {},
    ['data/in.csv', 'out/copy.csv'],
  ],
  ['no data from outside the project', copying('${PROJECT_HOME}/../outside.csv'), {}, []],
  [
    'each file that an open variable could name',
    copying('${PROJECT_HOME}/data/${DAY}.csv'),
    {},
    ['data/in.csv', 'data/mon.csv'],
  ],
  ['nothing hidden', copying('${FOLDER}/x.csv'), {}, []],
  [
    'a file that is named in a row',
    pipelineOf(
      {
        names: [rowGenerator, { fields: [{ name: 'file', value: '${PROJECT_HOME}/data/mon.csv' }] }],
        read: reading(''),
      },
      ['names > read'],
    ),
    {},
    ['data/mon.csv'],
  ],
  [
    'a file that is named in a parameter',
    calling({ file: 'a.hpl', parameters: [{ name: 'FILE', value: 'data/mon.csv' }] }),
    { 'a.hpl': copying('${FILE}') },
    ['a.hpl', 'data/mon.csv'],
  ],
  [
    'files named by a variable that the run sets',
    calling([setVariables, { variables: [{ name: 'HOP_PROJECT_NAME', value: 'mon' }] }], { file: 'a.hpl' }),
    { 'a.hpl': copying('data/${HOP_PROJECT_NAME}.csv') },
    ['a.hpl', 'data/in.csv', 'data/mon.csv'],
  ],
  [
    'called files from anywhere, broken ones too',
    calling({ file: '../a.hpl' }, { file: 'b.hpl' }),
    { '../a.hpl': copying(), 'b.hpl': '<' },
    ['../a.hpl', 'b.hpl', 'data/in.csv'],
  ],
  [
    "a unit test's pipeline and data sets",
    calling([runPipelineTests, { tests: [{ name: 't' }] }]),
    {
      'metadata/unit-test/t.json': {
        pipeline_filename: './a.hpl',
        golden_data_sets: [{ data_set_name: 'g' }],
      },
      'metadata/dataset/g.json': { base_filename: 'g.csv' },
      'datasets/g.csv': 'x',
      'a.hpl': copying(),
    },
    ['a.hpl', 'data/in.csv', 'datasets/g.csv'],
  ],
])('a run takes along %s', async (_, flow, more, sent) => {
  expect(await survey(flow, more)).toEqual({ sent, mayAppend: false, failure: undefined });
});

test('a known variable names one file, and SLUICE_SEND_FILES names more', async () => {
  expect(
    (await survey(copying('data/${DAY}.csv'), {}, { DAY: 'mon', SLUICE_SEND_FILES: 'out, secret.txt' })).sent,
  ).toEqual(['data/mon.csv', 'out/copy.csv', 'secret.txt']);
  expect((await survey(copying(), {}, { SLUICE_SEND_FILES: '../outside.csv' })).failure.message).toContain(
    'is not in the project',
  );
});

test('a file that may be only the end of one here does not replace it, and none lands outside the project', async () => {
  expect(
    (await survey(copying(undefined, { output: { append: true, pathInField: true, pathField: 'name' } })))
      .mayAppend,
  ).toBe(true);
  const folder = folderWith({ 'p/log.csv': 'old' });
  const fetching = {
    files: new NodeFiles(folder),
    roots: [`${folder}/p`],
    download: async () => Buffer.from('new'),
    onProgress() {},
  };
  expect(await fetchFiles([{ path: `${folder}/p/log.csv`, size: 3, isPartial: true }], fetching)).toEqual([
    `${folder}/p/log 2.csv`,
  ]);
  expect(readFileSync(`${folder}/p/log.csv`, 'utf8')).toBe('old');
  await expect(fetchFiles([{ path: `${folder}/p/../x`, size: 3 }], fetching)).rejects.toThrow(
    'outside the project',
  );
});

test("a Windows client's paths are found in the mirror", async () => {
  const folder = folderWith({ 'C/etl/in.csv': 'abc' });
  const files = new MirroredFiles(new NodeFiles(folder), {
    folder,
    roots: ['C:/etl'],
    currentFolder: 'C:/etl',
  });
  for (const path of ['C:\\etl\\in.csv', 'file:///C:/etl/sub/../in.csv', 'in.csv'])
    expect((await files.info(path)).size).toBe(3);
});

test.each([
  [
    zipFile,
    { path: '${PROJECT_HOME}/data', include: '.*csv', archive: 'z.zip' },
    ['data/in.csv', 'data/mon.csv'],
  ],
  [zipFile, { path: '${PROJECT_HOME}/..', archive: 'z.zip' }, []],
  [
    filesExist,
    { searches: [{ path: 'data/', include: '${LATER}' }] },
    ['data/in.csv', 'data/mon.csv', 'data/notes.txt'],
  ],
  [
    copyFiles,
    { lines: [{ source: 'data', wildcard: '(in|copy).*', destination: 'out' }] },
    ['data/in.csv', 'out/copy.csv'],
  ],
  [
    copyFiles,
    { lines: [{ source: 'EMPTY_SOURCE_URL-0-secret.txt', destination: 'out' }], overwrites: true },
    ['secret.txt'],
  ],
  [unzip, { path: 'data', archiveWildcard: '.*/notes.txt', folder: 'out', ifThere: '1' }, ['data/notes.txt']],
])('a file action takes along what it may read, case %#', async (action, settings, sent) => {
  expect((await survey(calling([action, settings]))).sent).toEqual(sent);
});

test('the pipelines of logs and resolvers go too', async () => {
  const taken = await survey(pipelineOf({ rows: [rowGenerator] }), {
    'log.hpl': pipelineOf({}),
    'conf.hpl': pipelineOf({}),
    'metadata/pipeline-log/a.json': { enabled: true, pipelineFilename: '${PROJECT_HOME}/log.hpl' },
    'metadata/variable-resolver/a.json': {
      'variable-resolver': { 'Variable-Resolver-Pipeline': { filename: '${PROJECT_HOME}/conf.hpl' } },
    },
  });
  expect(taken.sent).toEqual(['conf.hpl', 'log.hpl']);
});

test.each([
  ['sqlite', '${PROJECT_HOME}/data/shop.db', ['data/shop.db']],
  ['pglite', '${PROJECT_HOME}/shop', ['shop/base/1']],
  ['pglite', 'shop', ['shop/base/1']],
  ['duckdb', 'data/${LATER}.db', ['data/shop.db']],
  ['postgres', 'data/shop.db', []],
])('a %s connection to %s takes along %j', async (engine, name, expected) => {
  const flow = pipelineOf({ read: [tableInput, { connection: 'db', sql: 'SELECT 1' }] });
  const files = {
    'metadata/rdbms/db.json': connectionTo(engine, name),
    'data/shop.db': 'x',
    'shop/base/1': 'x',
  };
  expect((await survey(flow, files)).sent).toEqual(expected);
});

test('a connection that only the run can name may be any of them', async () => {
  const flow = pipelineOf({ read: [tableInput, { connection: '${LATER}', sql: 'SELECT 1' }] });
  const files = { 'metadata/rdbms/db.json': connectionTo('sqlite', 'shop'), shop: 'x' };
  expect((await survey(flow, files)).sent).toEqual(['shop']);
});

test('a database that a run here has open is not sent', async () => {
  const flow = pipelineOf({ read: [tableInput, { connection: 'db', sql: 'SELECT 1' }] });
  const stored = connectionTo('sqlite', 'shop.db');
  const open = async (home) => {
    await openDatabase(stored, home);
    const hurry = setInterval(() => vi.setSystemTime(Date.now() + 5000), 50);
    onTestFinished(() => (clearInterval(hurry), void vi.useRealTimers()));
  };
  const { failure } = await survey(flow, { 'metadata/rdbms/db.json': stored }, {}, open);
  expect(failure.message).toMatch(/shop\.db cannot be sent/);
});
