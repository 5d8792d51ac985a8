// hop-run against a stand-in for Apache Hop's server.
import { parseXml } from '$lib/model/xml/parse';
import { childNamed } from '$lib/model/xml/tree';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folderWith } from '../support/engine';
import { fakeHop } from '../support/fake-hop';
import { CALLS, XML_SHAPES } from '../support/hop-shapes';
import { command, listen, remoteMetadata, tagText, unpackLog } from '../support/server';
import { calling, copying } from '../support/server-flows';

const childrenOf = (element) =>
  element.children.filter(({ kind }) => kind === 'element').map(({ name }) => name);

async function runOn(hop, file, options) {
  const folder = folderWith({
    ...remoteMetadata((await listen(hop.handler)).port, { export_resources: false, ...options }),
    'copy.hpl': copying(),
    'sub/copy.hpl': copying('${Internal.Entry.Current.Folder}/${DAY}.csv', {
      output: { path: '/elsewhere/out' },
    }),
    'main.hwf': calling({ file: '${PROJECT_HOME}/copy.hpl' }, { file: 'sub/copy.hpl' }),
    'metadata/neo4j-connection/graph.json': { lists: [[1]] },
  });
  return { folder, ...(await command('hop-run', folder, ['-f', file, '-r', 'far', '-p', 'DAY=mon'])) };
}

test.each([
  ['copy.hpl', 'pipeline'],
  ['main.hwf', 'workflow'],
])('%s is sent in the shape and order that Hop uses', async (file, kind) => {
  const hop = fakeHop();
  const { code, out } = await runOn(hop, file);
  expect([code, out.match(/03:04:05 - (copy - first - line|read.0 - Finished)/g).length]).toEqual([0, 2]);
  const orders = (routes) => routes.filter((route) => !route.endsWith('Status'));
  expect(orders(hop.requests.map(({ route }) => route))).toEqual(orders(CALLS[kind]));

  const body = hop.requests[0].body.toString();
  const { root } = parseXml(body);
  expect(childrenOf(root)).toEqual(XML_SHAPES[`${kind}_configuration`]);
  expect(XML_SHAPES[`${kind}_execution_configuration`]).toEqual(
    expect.arrayContaining(childrenOf(childNamed(root, `${kind}_execution_configuration`))),
  );
  expect(body).toContain('<name>DAY</name><value>mon</value>');
  expect(body).not.toMatch(/<name>(Internal\.|java\.io|HOP_CONFIG_FOLDER)/);
  const metadata = JSON.parse(unpackLog(tagText(body, 'metastore_json')));
  expect(Object.keys(metadata).sort()).toEqual([
    'pipeline-run-configuration',
    'server',
    'workflow-run-configuration',
  ]);
  expect(metadata[`${kind}-run-configuration`].map(({ name }) => name)).toEqual(['far', 'local']);
});

test.each(['copy.hpl', 'main.hwf'])('%s fails where the server says that it did', async (file) => {
  expect(await runOn(fakeHop({ fails: true }), file)).toMatchObject({
    code: 1,
    err: expect.stringContaining('read.0 - The disk is odd'),
  });
});

test('exported files lie side by side, and data is found in the target folder', async () => {
  const hop = fakeHop();
  await runOn(hop, 'main.hwf', {
    export_resources: true,
    resources_source_folder: '${PROJECT_HOME}',
    resources_target_folder: '/srv/etl/',
  });
  const [{ route, query, body }] = hop.requests;
  expect([route, query]).toEqual(['registerPackage', { type: 'workflow', load: 'main.hwf' }]);
  const entries = Object.fromEntries(
    Object.entries(unzipSync(body)).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );
  expect(Object.keys(entries)).toEqual([
    'main.hwf',
    'copy.hpl',
    'copy_2.hpl',
    '__workflow_execution_configuration__.xml',
    'metadata.json',
  ]);
  expect(entries['main.hwf']).toContain('>${Internal.Entry.Current.Folder}/copy_2.hpl<');
  expect(entries['copy.hpl']).toContain('>/srv/etl/data/in.csv<');
  expect(entries['copy_2.hpl']).toMatch(
    /<name>copy<.*>\/srv\/etl\/sub\/\$\{DAY\}\.csv<.*>\/elsewhere\/out</s,
  );
});

test.each([
  ['copy.hpl', 'startExec'],
  ['copy.hpl', 'pipelineStatus'],
  ['main.hwf', 'startWorkflow'],
])('%s starts once although the reply to %s is lost', async (file, loses) => {
  const hop = fakeHop({ loses });
  const { code, out } = await runOn(hop, file);
  expect([code, hop.state.starts, out.match(/first - line/g).length]).toEqual([0, 1, 1]);
});
