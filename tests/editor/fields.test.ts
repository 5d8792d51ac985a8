import { lineageOf } from '$lib/editor/fields/lineage';
import { renameAtOrigin } from '$lib/editor/fields/rename';
import { profileOf } from '$lib/editor/grid/profile';
import { orderProblems } from '$lib/editor/problems/order';
import { filterStep } from '$lib/editor/live/steps';
import { Decimal } from '$lib/data/decimal';
import { PipelineLayout } from '$lib/engine/pipeline/layout';
import { Variables } from '$lib/engine/variables';
import * as all from '$lib/transforms/declarations';
import { standardCatalogue } from '$lib/workers/catalogue';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../support/engine';
import { batchOf, pipelineOf, runTransform } from '../support/flows';

const layoutOf = (pipeline) => new PipelineLayout(pipeline, standardCatalogue, new Variables());
const reading = (path, ...names) => [all.csvInput, { path, fields: names.map((name) => ({ name })) }];
const FILES = { orders: 'id,price\n1,5\n2,7\n', names: 'id,name\n1,a\n2,b\n' };

const joined = pipelineOf(
  {
    orders: reading('orders', 'id', 'price'),
    names: reading('names', 'id', 'name'),
    join: [
      all.mergeJoin,
      { left: 'orders', right: 'names', leftKeys: [{ name: 'id' }], rightKeys: [{ name: 'id' }] },
    ],
    sort: [all.sortRows, { keys: [{ name: 'id_1', ascending: false }] }],
    label: [all.concatFields, { result: 'label', parts: [{ name: 'name' }, { name: 'price' }] }],
    pick: [
      all.selectValues,
      { select: [{ name: 'id' }, { name: 'id_1' }, { name: 'label', rename: 'text' }] },
    ],
  },
  ['orders > join > sort > label > pick', 'names > join'],
);
const rename = (at, old, name) =>
  renameAtOrigin(layoutOf(joined), at, [old, name], async (one) => layoutOf(one));

test.each([
  ['pick', 'id', 'order', ['order', 'id', 'text']],
  ['names', 'id', 'key', ['id', 'key', 'text']],
  ['sort', 'price', 'cost', ['id', 'id_1', 'text']],
  ['pick', 'text', 'caption', ['id', 'id_1', 'caption']],
  ['label', 'label', 'words', ['id', 'id_1', 'text']],
])('renaming %s.%s to %s changes no value', async (at, old, name, names) => {
  const { pipeline, mentions } = await rename(at, old, name);
  const [before, after] = await Promise.all(
    [joined, pipeline].map((one) => runFlow(one, { folder: folderWith(FILES) })),
  );
  expect(after.failure).toBeUndefined();
  expect(before.rows('pick')).toHaveLength(2);
  expect(after.rows('pick')).toEqual(before.rows('pick'));
  expect(after.batches('pick')[0].fields.map((field) => field.name)).toEqual(names);
  expect(mentions).toEqual([]);
});

test('a stream that is united with the renamed one is listed', async () => {
  const united = pipelineOf({ a: reading('a', 'id'), b: reading('b', 'id'), both: [all.dummy] }, [
    'a > both',
    'b > both',
  ]);
  const { mentions } = await renameAtOrigin(layoutOf(united), 'both', ['id', 'key'], async (one) =>
    layoutOf(one),
  );
  expect(mentions).toMatchObject([{ transform: 'both', excerpt: "The rows from 'b' still have 'id'." }]);
});

test('rows out of order are a problem, unless they come from several copies', async () => {
  const rows = batchOf(['id String'], [['a'], ['b'], ['a']]);
  const problemsWith = (copies) => {
    const nodes = {
      a: [...reading('a', 'id'), { copies }],
      unique: [all.uniqueRows, { keys: [{ name: 'id' }] }],
    };
    return orderProblems(layoutOf(pipelineOf(nodes, ['a > unique'])), async () => rows);
  };
  expect(await problemsWith('1')).toMatchObject([
    { node: 'unique', message: expect.stringContaining('row 3') },
  ]);
  expect(await problemsWith('2')).toEqual([]);
});

test('a name that no setting gives is not renamed', async () => {
  expect(await rename('sort', 'id_1', 'other')).toBeUndefined();
});

test('lineage leads back through a join to both files, and forward to what is made of a field', () => {
  const traced = (at, field) =>
    Object.fromEntries(
      [...lineageOf(layoutOf(joined), at, field).fields].map(([name, own]) => [name, [...own].sort().join()]),
    );
  expect(traced('pick', 'text')).toEqual({
    pick: 'text',
    label: 'label',
    sort: 'name,price',
    join: 'name,price',
    orders: 'price',
    names: 'name',
  });
  expect(traced('orders', 'price')).toEqual({
    orders: 'price',
    join: 'price',
    sort: 'price',
    label: 'label,price',
    pick: 'text',
  });
  expect(traced('names', 'id')).toEqual({
    names: 'id',
    join: 'id_1',
    sort: 'id_1',
    label: 'id_1',
    pick: 'id_1',
  });
});

test('a profile counts nulls, values and stray spaces', () => {
  const rows = batchOf(
    ['n Integer', 's String'],
    [
      [1n, 'b '],
      [3n, 'a'],
      [3n, 'a'],
      [null, null],
    ],
  );
  expect(profileOf(rows, 0)).toMatchObject({ nulls: 1, distinct: 2, range: ['1', '3'], bins: [1, 0, 2] });
  expect(profileOf(rows, 1)).toMatchObject({ padded: 1, top: [{ text: 'a', count: 2 }, { text: 'b ' }] });
});

test.each([
  ['Number', 0.1 + 0.2, 0.3],
  ['Integer', 2n ** 62n + 1n, 2n ** 62n],
  ['BigNumber', Decimal.parse('12345678901234567890.123456789'), Decimal.parse('1')],
  ['Date', 1_700_000_000_123, 1_700_000_000_000],
  ['Timestamp', 1_700_000_000_123_456_789n, 1_700_000_000_123_000_000n],
  ['Boolean', false, true],
  ['String', ' a', 'a'],
  ['String', null, 'a'],
])('a filter on a %s keeps that value alone', async (type, value, other) => {
  const input = batchOf([`v ${type}`], [[value], [other]]);
  for (const [negated, kept] of [
    [false, value],
    [true, other],
  ])
    expect(
      (await runTransform(all.filterRows, filterStep(input, 0, 0, negated).settings, { input })).output,
    ).toEqual([[kept]]);
});
