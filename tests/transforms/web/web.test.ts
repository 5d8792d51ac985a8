import { http, pipelineAction, start } from '$lib/actions/declarations';
import { csvInput, httpClient, httpPost, restClient, rowsToResult } from '$lib/transforms/declarations';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, runFlow, startFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform, workflowOf } from '../../support/flows';

/** `answer` gives a status, a body and headers, or nothing to keep silent. */
async function serve(answer) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    seen.push({ url, headers, body: (await request.toArray()).join('') });
    const [status, body, own] = answer(seen.length) ?? [];
    if (status) response.writeHead(status, own).end(body);
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', () => ready(0)));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address()['port']}`, seen };
}

const input = batchOf(['v String'], [['a&b c']]);
const pairs = [{ name: 'k', field: 'v' }];

test('a redirect to another origin takes no login or header along', async () => {
  const other = await serve(() => [200, 'there']);
  const { url, seen } = await serve(() => [302, '', { location: other.url }]);
  const { output } = await runTransform(
    httpClient,
    { url, user: 'u', query: pairs, headers: pairs },
    { input },
  );
  expect(output).toEqual([['a&b c', 'there']]);
  expect(seen[0]).toMatchObject({
    url: '/?k=a%26b%20c',
    headers: { k: 'a&b c', authorization: 'Basic dTo=' },
  });
  expect(Object.keys(other.seen[0].headers).filter((name) => /^(k|authorization)$/.test(name))).toEqual([]);
});

test.each([
  ['GET', 'ok'],
  ['POST', 'busy'],
])('a busy server answers a %s with %s', async (method, body) => {
  const { url } = await serve((count) => (count < 2 ? [503, 'busy', { 'retry-after': '0' }] : [200, 'ok']));
  expect((await runTransform(restClient, { url, method }, { input })).output[0][1]).toBe(body);
});

test('pages are fetched until one is empty', async () => {
  const { url, seen } = await serve((count) => [200, count < 3 ? `{"r":[${count}]}` : '{"r":[]}']);
  const stored = { base_url: url, auth_type: 'Bearer', bearer_token: 't', pagination_type: 'PAGE_NUMBER' };
  const folder = folderWith({ 'metadata/restconnection/c.json': stored });
  const { output } = await runTransform(
    restClient,
    { connection: 'c', pages: true, splitPath: '$.r[*]' },
    { input, folder },
  );
  expect(output.map((row) => row[1])).toEqual(['1', '2']);
  expect(seen[2]).toMatchObject({ url: '/?page=3', headers: { authorization: 'Bearer t' } });
});

test('a form is posted, and a refusal keeps the query to itself', async () => {
  const { url, seen } = await serve(() => [401]);
  const run = await runTransform(httpPost, { url: `${url}/?key=hush`, parameters: pairs }, { input });
  expect(seen[0].body).toBe('k=a%26b+c');
  expect(run.failure.message).toContain('401');
  expect(run.log().join()).not.toContain('hush');
});

test('an address is a file name, and Stop ends its request', async () => {
  const reading = (path) => pipelineOf({ csv: [csvInput, { path, fields: [{ name: 'a' }] }] });
  expect((await runFlow(reading((await serve(() => [200, 'a\n1'])).url))).rows('csv')).toEqual([['1']]);
  const { url, seen } = await serve(() => undefined);
  const run = startFlow(reading(url));
  await vi.waitFor(() => expect(seen).toHaveLength(1), 10_000);
  run.stop();
  expect((await run.finished).failure).toBeUndefined();
});

test.each([
  [200, 'new'],
  [404, 'old'],
])('after a %i the HTTP action leaves a file that is %s', async (status, text) => {
  const { url } = await serve(() => [status, 'new']);
  const folder = folderWith({ f: 'old' });
  await runFlow(workflowOf({ Start: [start], get: [http, { url, target: 'f' }] }, ['Start > get']), {
    folder,
  });
  expect(readFileSync(`${folder}/f`, 'utf8')).toBe(text);
});

test('the HTTP action makes a request for each result row', async () => {
  const { url, seen } = await serve((count) => [200, `answer ${count}`]);
  const read = [csvInput, { path: 'rows.csv', fields: [{ name: 'URL' }, { name: 'DESTINATION' }] }];
  const folder = folderWith({
    'rows.csv': `URL,DESTINATION\n${url}/1,one\n${url}/2,two`,
    'rows.hpl': pipelineOf({ read, keep: [rowsToResult] }, ['read > keep']),
  });
  const get = [http, { forEachRow: true, urlField: 'URL', targetField: 'DESTINATION' }];
  const nodes = { Start: [start], rows: [pipelineAction, { file: 'rows.hpl' }], get };
  expect((await runFlow(workflowOf(nodes, ['Start > rows > get']), { folder })).failure).toBeUndefined();
  expect(seen.map(({ url }) => url)).toEqual(['/1', '/2']);
  expect(readFileSync(`${folder}/two`, 'utf8')).toBe('answer 2');
});
