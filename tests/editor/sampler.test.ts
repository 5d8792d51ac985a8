import { ROW_LIMITS, rowsOn, Sampler } from '$lib/editor/live/sampler';
import { PipelineLayout } from '$lib/engine/pipeline/layout';
import { Variables } from '$lib/engine/variables';
import * as all from '$lib/transforms/declarations';
import { standardCatalogue } from '$lib/workers/catalogue';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { connectionTo, testDatabase } from '../support/databases';
import { folderWith, startFlow } from '../support/engine';
import { batchOf, pipelineOf } from '../support/flows';

/** `ran` lists the transforms that the last call ran. */
function samplerIn(folder = folderWith(), given = new Map()) {
  const sampler = new Sampler();
  return async (pipeline, name, stamp = '') => {
    const ran = [];
    const start = (request, onEvents) => {
      ran.push(...request.trial.rowLimits.keys());
      const run = startFlow(pipeline, { ...request, folder, sampleRows: 0, engine: 'LocalSingle' });
      return { ...run, finished: run.finished.then((done) => (onEvents(done.events), done)) };
    };
    const layout = new PipelineLayout(pipeline, standardCatalogue, new Variables());
    const samples = await sampler.sample(name, { layout, given, stamp, start });
    return { ran, samples, own: samples.get(name), rows: samples.get(name)?.output.rows() };
  };
}

const numbers = (limit) => ({
  rows: [all.rowGenerator, { limit: String(limit) }],
  count: [all.sequence, { field: 'n' }],
});
const below = (text) => ({
  leftField: 'n',
  function: '<',
  negated: false,
  operator: '-',
  rightField: '',
  children: [],
  constant: { name: 'c', type: 'Integer', text, mask: '#', length: -1, precision: 0, isNull: false },
});
const split = (text, limit = 5) =>
  pipelineOf(
    {
      ...numbers(limit),
      filter: [all.filterRows, { condition: below(text), trueTarget: 'yes', falseTarget: 'no' }],
      yes: [all.dummy],
      no: [all.dummy],
    },
    ['rows > count > filter > yes', 'filter > no'],
  );

test('only what has changed, and what follows it, runs again', async () => {
  const sample = samplerIn();
  expect(await sample(split('3'), 'yes')).toMatchObject({
    rows: [[1n], [2n]],
    ran: ['rows', 'count', 'filter', 'yes'],
  });
  expect(await sample(split('3'), 'no')).toMatchObject({ rows: [[3n], [4n], [5n]], ran: ['no'] });
  expect(await sample(split('2'), 'yes')).toMatchObject({ rows: [[1n]], ran: ['filter', 'yes'] });
  expect(await sample(split('3'), 'yes')).toMatchObject({ rows: [[1n], [2n]], ran: [] });
  expect(await sample(split('0'), 'yes')).toMatchObject({ rows: [], own: { isCut: false } });
  expect((await sample(split('3'), 'yes', 'a file changed')).ran).toHaveLength(4);
});

test('each hop has its own rows, also where they are dealt out', async () => {
  const pipeline = pipelineOf(
    {
      ...numbers(4),
      count: [all.sequence, { field: 'n' }, { distribute: true }],
      a: [all.dummy],
      b: [all.dummy],
    },
    ['rows > count > a', 'count > b'],
  );
  const { rows, samples } = await samplerIn()(pipeline, 'b');
  expect(rows).toEqual([[2n], [4n]]);
  expect(rowsOn(samples.get('count'), { to: 'a' }).rows()).toEqual([[1n], [3n]]);
});

test.each([
  [ROW_LIMITS.source, false],
  [1e12, true],
])('a source of %i rows is cut: %s', async (limit, isCut) => {
  const { samples, rows } = await samplerIn()(split('9', limit), 'count');
  expect([rows.length, samples.get('rows').isCut]).toEqual([ROW_LIMITS.source, isCut]);
});

test('a failure shows its row, spares the rows before it, and blocks those after', async () => {
  const folder = folderWith({ 'a.csv': 'id,n\na,1\nb,x\n' });
  const convert = (name) =>
    pipelineOf(
      {
        read: [all.csvInput, { path: 'a.csv', fields: [{ name: 'id' }, { name: 'n' }] }],
        convert: [all.selectValues, { change: [{ name, type: 'Integer' }] }],
        end: [all.dummy],
      },
      ['read > convert > end'],
    );
  const { samples } = await samplerIn(folder)(convert('n'), 'end');
  expect([...samples.keys()]).toEqual(['read', 'convert']);
  expect(samples.get('convert').failure).toMatchObject({
    row: 2,
    cells: [
      { field: 'id', text: 'b' },
      { field: 'n', text: 'x' },
    ],
  });
  const refused = (await samplerIn(folder)(convert('lost'), 'end')).samples;
  expect(refused.get('convert').failure.message).toContain('lost');
  expect(refused.get('read').output.length).toBe(2);
});

test('nothing is written, and a skipped writer adds its fields as nulls', async () => {
  const { folder, rows: query } = await testDatabase(
    'sqlite',
    'CREATE TABLE t (n INTEGER); INSERT INTO t VALUES (7)',
  );
  const before = readdirSync(folder);
  const pipeline = pipelineOf(
    {
      read: [all.tableInput, { connection: 'db', sql: 'DELETE FROM t RETURNING n' }],
      file: [all.textFileOutput, { path: 'out' }],
      table: [all.tableOutput, { connection: 'db', table: 't', returnsKeys: true, keyField: 'key' }],
    },
    ['read > file > table'],
  );
  expect((await samplerIn(folder)(pipeline, 'table')).rows).toEqual([[7n, null]]);
  expect(await query('SELECT n FROM t')).toEqual([[7n]]);
  expect(readdirSync(folder).filter((name) => name.startsWith('out'))).toEqual(
    before.filter((name) => name.startsWith('out')),
  );
});

test('neither the network nor a real database is called', async () => {
  let calls = 0;
  const server = createServer().on('connection', (socket) => (calls++, socket.destroy()));
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  onTestFinished(() => void server.close());
  const { port } = server.address();
  const url = `http://127.0.0.1:${port}/a.csv`;
  const folder = folderWith({ 'metadata/rdbms/db.json': connectionTo('postgres', 'real', {}, { port }) });
  for (const caller of [
    [all.httpClient, { url }],
    [all.csvInput, { path: url, fields: [{ name: 'a' }] }],
    [all.tableInput, { connection: 'db', sql: 'SELECT 1' }],
  ]) {
    const hops = caller[0] === all.httpClient ? ['count > caller'] : [];
    const { own } = await samplerIn(folder)(
      pipelineOf({ ...numbers(1), caller }, ['rows > count', ...hops]),
      'caller',
    );
    expect(own.failure).toMatchObject({ isWithheld: true });
  }
  expect(calls).toBe(0);
});

test('given rows stand in for a transform and all before it', async () => {
  const given = new Map([
    ['count', { id: 'pin', isPartial: true, rows: async () => batchOf(['n Integer'], [[-4n], [8n]]) }],
  ]);
  const { rows, ran, samples } = await samplerIn(undefined, given)(split('3'), 'yes');
  expect([rows, ran, samples.get('count').isCut]).toEqual([[[-4n]], ['count', 'filter', 'yes'], true]);
});
