import { pack, unpack } from '$lib/data/packing';
import { editNodeSettings } from '$lib/model/flow/edit';
import { PARTITIONING_SCHEMA } from '$lib/model/flow/schemas';
import { dummy, filterRows, getVariable, streamLookup, textFileOutput } from '$lib/transforms/declarations';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { grid, linesOf } from '../support/any-batching';
import { comparison, constant } from '../support/conditions';
import { folderWith, runFlow } from '../support/engine';
import { pipelineOf } from '../support/flows';

const SCHEMAS = {
  'metadata/partition/named.json': { dynamicallyDefined: false, partitionIDs: ['Pc', 'Pa', 'Pb'] },
  'metadata/partition/numbered.json': { dynamicallyDefined: true, numberOfPartitions: '${COUNT}' },
};
const ROWS = grid('v Integer, w Integer', '1,0; 2,0; 3,1; 4,2');

/** `partitioned` has, by transform, how it differs from being split by `v` into the numbered schema. */
async function run(nodes, hops, partitioned, { rows = ROWS, count = 3 } = {}) {
  let flow = pipelineOf({ source: [dummy], ...nodes }, hops);
  for (const [name, own] of Object.entries(partitioned)) {
    const values = { method: 'ModPartitioner', schema: 'numbered', field: 'v', ...own };
    flow = editNodeSettings(flow, name, PARTITIONING_SCHEMA, values);
  }
  const folder = folderWith(SCHEMAS);
  const done = await runFlow(flow, {
    folder,
    batchRows: 3,
    variables: { COUNT: `${count}` },
    substitutes: { source: pack(rows) },
  });
  const ofCopy = (name, copy) =>
    done.events.filter((event) => event.type === 'rows' && event.transform === name && event.copy === copy);
  const partitions = (name) =>
    Array.from({ length: count }, (_, copy) =>
      linesOf(
        ofCopy(name, copy)
          .flatMap(({ rows }) => unpack(rows).rows())
          .sort(),
      ),
    );
  return { ...done, folder, partitions };
}

test.each([
  ['Integer', ['-9', '4294967297', '9223372036854775807', ''], [2, 5, 0, 2]],
  ['String', ['polygenelubricants', 'Zebra crossing', ''], [2, 6, 1]],
  ['Number', ['0.1', ''], [2, 4]],
  ['BigNumber', ['-1.25', ''], [2, 4]],
  ['Date', ['2020-01-01', '1960-01-02', ''], [4, 3, 2]],
  ['Boolean', ['Y', 'N', ''], [6, 5, 1]],
])("a %s goes to Hop's partition", async (type, values, expected) => {
  const rows = grid(`v ${type}, id String`, values.map((value, at) => `${value},#${at}`).join('; '));
  const { partitions } = await run({ a: [dummy] }, ['source > a'], { a: {} }, { rows, count: 7 });
  expect(values.map((_, at) => partitions('a').findIndex((lines) => lines.includes(`#${at}`)))).toEqual(
    expected,
  );
});

test.each([
  [{ field: 'w' }, ['3,1', '1,0; 4,2', '2,0']],
  [{ field: 'w', schema: 'named' }, ['1,0; 2,0', '3,1', '4,2']],
  [{ method: 'Mirror', schema: 'named' }, Array(3).fill('1,0; 2,0; 3,1; 4,2')],
])('rows change partition only with the schema: %j', async (b, expected) => {
  const { partitions } = await run({ a: [dummy], b: [dummy] }, ['source > a > b'], { a: {}, b });
  expect(partitions('b')).toEqual(expected);
});

test('each partitioned transform gets all rows, also as a target', async () => {
  const filter = [filterRows, { condition: comparison('v', '>', constant('Integer', '0')), trueTarget: 'c' }];
  const nodes = { a: [dummy], b: [dummy], filter, c: [dummy] };
  const { partitions } = await run(nodes, ['source > a', 'source > b', 'source > filter > c'], {
    a: {},
    b: {},
    c: {},
  });
  expect(['a', 'b', 'c'].map(partitions)).toEqual(Array(3).fill(['3,1', '1,0; 4,2', '2,0']));
});

test('a copy knows its partition, and can put it in a file name', async () => {
  const fields = ['ID', 'Number'].map((name) => ({
    name,
    value: `\${Internal.Transform.Partition.${name}}`,
    type: 'String',
  }));
  const nodes = { a: [getVariable, { fields }], out: [textFileOutput, { path: 'rows', addPartition: true }] };
  const { partitions, folder } = await run(nodes, ['source > a > out'], { a: { schema: 'named' }, out: {} });
  expect(partitions('a')).toEqual(['3,1,Pc,000', '1,0,Pa,001; 4,2,Pa,001', '2,0,Pb,002']);
  expect(readdirSync(folder).sort()).toEqual(['metadata', ...[1, 2, 3].map((n) => `rows_Partition-${n}`)]);
});

test.each([
  [{ table: { method: 'Mirror' }, lookup: {} }, undefined],
  [{ lookup: {} }, 'the source transform needs to be partitioned in the same way'],
  [{ table: {} }, "[table] is partitioned when transform [lookup] isn't"],
  [{ table: {}, lookup: { field: 'none' } }, "Partitioning: There is no field named 'none'"],
])('a lookup and its table must be partitioned alike: %j', async (partitioned, message) => {
  const lookup = [streamLookup, { source: 'table', keys: [{ field: 'v', lookupField: 'v' }] }];
  const { failure } = await run(
    { table: [dummy], lookup },
    ['source > table > lookup', 'source > lookup'],
    partitioned,
  );
  expect(failure?.message).toEqual(message && expect.stringContaining(message));
});

test('a missing schema means four partitions, with a warning, and an empty one is refused', async () => {
  const missing = await run({ a: [dummy] }, ['source > a'], { a: { schema: 'gone' } }, { count: 4 });
  expect(missing.partitions('a')).toEqual(['4,2', '1,0', '2,0', '3,1']);
  expect(missing.log().join()).toContain("There is no partition schema called 'gone'");
  const empty = await run({ a: [dummy] }, ['source > a'], { a: {} }, { count: 0 });
  expect(empty.failure.message).toContain("'numbered' must have 1 to 1000 partitions, not 0");
});
