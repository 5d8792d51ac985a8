import { saveFlow } from '$lib/model/flow/flow';
import { parseXml } from '$lib/model/xml/parse';
import { descend } from '$lib/model/xml/tree';
import {
  getVariable,
  rowGenerator,
  rowsFromResult,
  rowsToResult,
  sortRows,
} from '$lib/transforms/declarations';
import { strToU8, zipSync } from 'fflate';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { pipelineOf } from '../../support/flows';
import { CALLS, JSON_SHAPES, XML_SHAPES } from '../../support/hop-shapes';
import { hopSettings, hopSubmission, startServer, tagText, unpackLog, until } from '../../support/server';
import { calling, copying, counting, endless } from '../../support/server-flows';

/** Hop's client does without these. */
const LEFT_OUT = ['workflow_tracker', 'workflowTracker', 'errorDescription'];

function expectShape(xml, path = '') {
  const element = descend(parseXml(xml).root, path);
  const names = element.children.filter(({ kind }) => kind === 'element').map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining(XML_SHAPES[element.name].filter((name) => !LEFT_OUT.includes(name))),
  );
}

function packageOf(kind, flows, settings) {
  const entries = Object.entries(flows).map(([name, flow]) => [name, flow.xml ? saveFlow(flow) : flow]);
  return zipSync({
    ...Object.fromEntries(entries),
    [`__${kind}_execution_configuration__.xml`]: strToU8(hopSettings(kind, settings)),
    'metadata.json': strToU8('{"rdbms":[]}'),
  });
}

/** Does what Hop's client does, and reads the replies as it reads them. */
async function asHopsClient(server, flow, { zip, settings } = {}) {
  const [register, ...rest] = CALLS[flow.kind];
  const first = zip ? `registerPackage/?type=${flow.kind}&load=main` : `${register}/?xml=Y`;
  const { text: added } = await server.get(`/hop/${first}`, { body: zip ?? hopSubmission(flow, settings) });
  expectShape(added);
  let [from, log, xml] = [0, '', ''];
  const call = async (route) => {
    xml = (
      await server.get(`/hop/${route}/?name=${flow.name}&xml=Y&id=${tagText(added, 'id')}&from=${from}`)
    ).text.replace(/[\r\n]/g, '');
    if (!route.endsWith('Status')) return expect(tagText(xml, 'result')).toBe('OK');
    from = tagText(xml, 'last_log_line_nr');
    log += unpackLog(tagText(xml, 'logging_string').replace('&lt;', '<').replace('&gt;', '>').slice(9, -3));
  };
  for (const route of rest) await call(route);
  while (/^(Running|Initializing|Paused)$/.test(tagText(xml, 'status_desc'))) await call(rest.at(-1));
  expectShape(xml);
  expectShape(xml, 'result');
  expectShape(
    xml,
    flow.kind === 'pipeline' ? 'transform_status_list/transform_status' : 'action_status_list/action_status',
  );
  const errors = [...xml.matchAll(/<errors>(\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
  return {
    log,
    status: tagText(xml, 'status_desc'),
    succeeded: flow.kind === 'pipeline' ? errors === 0 : /<result>Y<\/result>((?!<result>).)*$/.test(xml),
  };
}

test("Hop's client gets the shapes that it knows, each log line once, and the right verdict", async () => {
  const server = await startServer([], {
    folder: folderWith({ 'own.hpl': counting(), 'in.csv': 'id,name\n1,a\n' }),
  });
  const settings = { parameters: { WHO: 'Zoë' } };
  const good = await asHopsClient(server, counting(), { settings });
  expect(good).toMatchObject({ status: 'Finished', succeeded: true });
  expect(good.log.match(/hello Zoë|Execution started/g)).toHaveLength(4);

  const bad = await asHopsClient(server, copying('in.csv', { type: 'Integer' }));
  expect(bad).toMatchObject({
    status: 'Finished (with errors)',
    succeeded: false,
    log: expect.stringContaining("field 'name', value 'a'"),
  });
  const refused = pipelineOf({ make: [rowGenerator], sort: [sortRows, { keys: [{ name: 'none' }] }] }, [
    'make > sort',
  ]);
  expect(await asHopsClient(server, refused)).toMatchObject({ succeeded: false });

  expect(await asHopsClient(server, calling({ file: 'own.hpl' }))).toMatchObject({
    status: 'Finished',
    succeeded: true,
  });
  expect(await asHopsClient(server, calling({ file: 'none.hpl' }))).toMatchObject({
    status: 'Finished (with errors)',
    succeeded: false,
  });

  const main = calling({ file: '${Internal.Entry.Current.Folder}/called.hpl' });
  const exported = await asHopsClient(server, main, {
    zip: packageOf('workflow', { main, 'called.hpl': counting() }, { variables: { WHO: 'zip' } }),
  });
  expect(exported).toMatchObject({ succeeded: true, log: expect.stringContaining('hello zip') });
  const homeless = copying('${DATA_PATH_1}/in.csv');
  const { log } = await asHopsClient(server, homeless, { zip: packageOf('pipeline', { main: homeless }) });
  expect(log).toContain("Give Hop's hop-run -p DATA_PATH_1=FOLDER");

  expectShape((await server.get('/hop/status?xml=Y')).text);
  const statuses = {
    server: await server.json('status'),
    pipeline: await server.json('pipelineStatus?name=counting'),
    workflow: await server.json('workflowStatus?name=calling'),
  };
  for (const [name, status] of Object.entries(statuses))
    expect(Object.keys(status)).toEqual(
      expect.arrayContaining(JSON_SHAPES[name].filter((key) => !LEFT_OUT.includes(key))),
    );
  expect([statuses.server.pipelineStatusList.length, statuses.server.workflowStatusList.length]).toEqual([
    4, 3,
  ]);
  expect((await server.get('/metrics')).text).toContain(
    'sluice_runs_total{kind="pipeline",status="failed"} 3',
  );
});

test('result rows come in with a run and go out with its status', async () => {
  const server = await startServer();
  const meta = (name, type) => `<value-meta><type>${type}</type><name>${name}</name></value-meta>`;
  const cells = '<value-data>9007199254740993</value-data><value-data>a&#10;b</value-data>';
  const more = `<result><result>Y</result><result-rows><row-meta>${meta('n', 'Integer')}${meta('s', 'String')}</row-meta><row-data>${cells}</row-data></result-rows></result>`;
  const run = await server.start(pipelineOf({ from: [rowsFromResult], to: [rowsToResult] }, ['from > to']), {
    more,
  });
  await run.ended();
  const { text } = await server.get(`/hop/pipelineStatus?xml=Y&sendResult=Y&id=${run.id}`);
  expect(text).toContain(cells);
  expectShape(text, 'result/result-rows/row-meta/value-meta');
});

test('a pipeline is sniffed, paused, resumed, stopped, run again and removed', async () => {
  const server = await startServer();
  const run = await server.register(endless());
  expect((await run.status()).transformStatusList.map(({ statusDescription }) => statusDescription)).toEqual([
    'Idle',
    'Idle',
    'Idle',
  ]);
  await Promise.all([run.order('startExec'), run.order('startExec')]);
  await run.reaches(/Running/);

  const { fields, rows } = await run.order('sniffTransform?transform=number&lines=3');
  const numbers = rows.map((row) => Number(row.at(-1)));
  expect([fields.at(-1).type, numbers]).toEqual(['Integer', [numbers[0], numbers[0] + 1, numbers[0] + 2]]);
  expect((await run.order('sniffTransform?transform=number&lines=1&type=input')).fields).toEqual(
    fields.slice(0, -1),
  );
  expect(
    (await server.get(`/hop/sniffTransform?pipeline=endless&transform=end&lines=2&xml=Y`)).text.match(
      /<row-data>/g,
    ),
  ).toHaveLength(2);
  expect(await run.order('sniffTransform?transform=none')).toMatchObject({
    result: 'ERROR',
    message: expect.stringContaining("'none'"),
  });
  expect((await server.get(`/hop/pipelineImage?id=${run.id}`)).text).toMatch(/^<svg.*>number</s);

  expect(await run.order('removePipeline')).toMatchObject({
    result: 'ERROR',
    message: expect.stringContaining('Stop it first'),
  });
  await run.order('pausePipeline');
  await until(async () => expect((await run.status()).transformStatusList[0].paused).toBe(true));
  await run.order('pausePipeline');
  await run.reaches(/Running/);
  await run.order('stopPipeline');
  const { statusDescription, log } = await run.ended();
  expect([statusDescription, log.match(/Execution started/g).length]).toEqual(['Stopped', 1]);

  await run.order('startPipeline');
  await run.reaches(/Running/);
  await run.order('stopPipeline?inputOnly=Y');
  await run.ended();
  expect((await run.order('removePipeline')).result).toBe('OK');
  expect(await server.get(`/hop/pipelineStatus?xml=Y&id=${run.id}`)).toMatchObject({
    status: 200,
    text: expect.stringContaining('<result>ERROR<'),
  });
  expect((await server.get(`/hop/pipelineStatus?id=${run.id}`)).status).toBe(404);
});

test('a workflow from a package runs again under a new id', async () => {
  const server = await startServer();
  const body = packageOf('workflow', {
    'a.hwf': calling({ file: '${Internal.Entry.Current.Folder}/b.hpl' }),
    'b.hpl': counting(),
  });
  const first = server.runOf(
    'workflow',
    (await server.json('registerPackage?type=workflow&load=a.hwf', { body })).id,
  );
  await first.order('startWorkflow');
  await first.ended();
  const second = server.runOf('workflow', (await first.order('startWorkflow')).id);
  expect(second.id).not.toBe(first.id);
  expect((await second.ended()).statusDescription).toBe('Finished');
  await second.order('removeWorkflow');
  expect(readdirSync(`${server.folder}/.data/runs`)).toEqual([]);
});

test("the server's own files run by path and as web services", async () => {
  const echo = pipelineOf(
    {
      make: [rowGenerator, { limit: '2', fields: [{ name: 'code', type: 'Integer', value: '201' }] }],
      say: [getVariable, { fields: [{ name: 'text', type: 'String', value: '[${A} ${BODY} ${HEAD}]' }] }],
    },
    ['make > say'],
  );
  const service = {
    enabled: true,
    filename: '${PROJECT_HOME}/echo.hpl',
    transformName: 'say',
    fieldName: 'text',
    statusCode: 'code',
    contentType: 'text/html',
    bodyContentVariable: 'BODY',
    headerContentVariable: 'HEAD',
  };
  const folder = folderWith({
    'project-config.json': {},
    'echo.hpl': echo,
    'a.hpl': counting(),
    'a.hwf': calling({ file: 'none.hpl' }),
    'metadata/web-service/echo.json': service,
    'metadata/web-service/off.json': { ...service, enabled: false },
    'metadata/web-service/odd.json': { ...service, fieldName: 'none' },
  });
  const server = await startServer([], { folder });
  const { id } = await server.json('execPipeline', {
    body: `pipeline=${folder}/a.hpl&WHO=a+form`,
    headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
  });
  expect((await server.runOf('pipeline', id).ended()).log).toContain('hello a form');
  const statuses = {
    'execPipeline?pipeline=a.hpl': 200,
    execPipeline: 400,
    'execPipeline?pipeline=../a.hpl': 400,
    'execPipeline?pipeline=b.hpl': 404,
    'execWorkflow?workflow=a.hwf': 500,
    'webService?service=off': 500,
    'webService?service=odd': 500,
    'webService?service=../web-service/echo': 404,
  };
  for (const [route, status] of Object.entries(statuses))
    expect([route, (await server.get(`/hop/${route}`)).status]).toEqual([route, status]);

  const reply = await server.get('/hop/webService/?service=echo&A=%C3%A9', {
    body: 'hi',
    headers: { 'X-Mine': '1' },
  });
  expect(reply).toMatchObject({
    status: 201,
    text: expect.stringMatching(/^(\[é hi \{"X-Mine":"1"[^\]]*\]){2}$/),
  });
  expect(reply.headers).toMatchObject({
    'content-type': 'text/html;charset=utf-8',
    'content-security-policy': expect.stringMatching(/^sandbox/),
  });
  expect((await server.json('status')).pipelineStatusList.map(({ pipelineName }) => pipelineName)).toEqual([
    'a',
    'a',
  ]);
  await until(() => expect(readdirSync(`${folder}/.data/runs`)).toEqual([]));
});

test('what is broken, too large or points outside is refused, and leaves nothing', async () => {
  const server = await startServer(['--max-body', '1', '--max-unpacked', '2', '--max-upload', '1']);
  const post = (route, body, headers) => server.get(`/hop/${route}`, { body, headers });
  const refusal = (status, text) => ({ status, text: expect.stringContaining(text) });
  expect(await post('registerPipeline', '<pipeline_configuration>')).toMatchObject(
    refusal(200, 'never closed'),
  );
  expect(await post('registerWorkflow', hopSubmission(counting()))).toMatchObject(
    refusal(200, 'was expected'),
  );
  expect(await post('registerPipeline', hopSubmission(counting()).replace('H4sI', 'AAAA'))).toMatchObject(
    refusal(200, 'gzip in base64'),
  );
  expect(
    await post('registerPipeline', hopSubmission(counting()).replace('<log_file>N', '<log_file>Y')),
  ).toMatchObject(refusal(200, 'log_file'));
  for (const headers of [{}, { 'Transfer-Encoding': 'chunked' }])
    expect(
      await post('registerPipeline', 'x'.repeat(2 ** 20 + 1), { Connection: 'keep-alive', ...headers }),
    ).toMatchObject(refusal(413, '--max-body'));

  const load = (entries, name = 'a.hpl') =>
    post(
      `registerPackage?type=pipeline&load=${name}`,
      entries.length ? entries : packageOf('pipeline', { 'a.hpl': counting(), ...entries }),
    );
  for (const name of ['../up.txt', 'a/../../up.txt', '..\\up.txt', '/top.txt', 'C:/top.txt'])
    expect(await load({ [name]: strToU8('x') })).toMatchObject(refusal(200, 'outside its folder'));
  expect(await load({}, '../a.hpl')).toMatchObject(refusal(200, 'outside the package'));
  expect(await load({}, 'b.hpl')).toMatchObject(refusal(200, 'lacks b.hpl'));
  expect(await load(strToU8('not a zip'))).toMatchObject(refusal(200, 'not a whole zip'));
  expect(await load({ zeros: new Uint8Array(3 * 2 ** 20) })).toMatchObject(refusal(413, '--max-unpacked'));

  const run = `/sluice/runs/${crypto.randomUUID()}`;
  const put = (path, body) => server.get(path, { method: 'PUT', body });
  const withFile = (path, size) =>
    JSON.stringify({
      kind: 'pipeline',
      path: '/p/a.hpl',
      xml: '<pipeline/>',
      mirror: { roots: ['/p'], folders: [], files: [{ path, size }] },
    });
  expect(await put(run, withFile('/p/../../x', 1))).toMatchObject(refusal(400, 'not a plain, full path'));
  expect(await put(run, withFile('/p/x', 2 ** 21))).toMatchObject(refusal(413, '--max-upload'));
  expect(await put('/sluice/runs/..%2Fx', withFile('/p/x', 1))).toMatchObject(refusal(400, 'UUID'));
  expect(readdirSync(`${server.folder}/.data/runs`)).toEqual([]);
  await put(run, withFile('/p/x', 2));
  expect(await put(`${run}/file?path=/p/y`, 'a')).toMatchObject(refusal(400, 'does not list'));
  expect(await put(`${run}/file?path=/p/x`, 'abc')).toMatchObject(refusal(413, 'was to have 2 bytes'));
  expect(await server.get(`${run}/start`, { method: 'POST' })).toMatchObject(
    refusal(409, 'has not all arrived'),
  );
  expect(await server.get(`${run}/file?path=/p/../../history/LOG`)).toMatchObject(
    refusal(404, 'did not write'),
  );
});

test('names and log text stay text on the pages and in the picture', async () => {
  const server = await startServer();
  const markup = '<img src=x onerror=alert(1)>';
  const flow = pipelineOf({ [markup]: [sortRows, { keys: [{ name: markup }] }] }, [], { name: markup });
  const run = await server.start(flow);
  await run.ended();
  for (const route of [
    'status',
    `pipelineStatus?id=${run.id}`,
    `pipelineImage?id=${run.id}`,
    `stopPipeline?id=${run.id}`,
    `stopPipeline?name=${encodeURIComponent(`${markup}2`)}`,
  ]) {
    const { text, headers } = await server.get(`/hop/${route}`);
    expect(text).toMatch(/(&lt;|&#60;)img/);
    expect(text).not.toContain('<img src=x');
    expect(headers['content-security-policy']).toContain("default-src 'none'");
  }
});
