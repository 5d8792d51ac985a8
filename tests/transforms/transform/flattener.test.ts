import { flattener } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, named, runEveryWay } from '../../support/any-batching';

const input = grid('a String, f Integer, z String', 'a,1,p; b,2,q; c,,r; d,4,s; e,5,t');

test('every few rows become one, with the other fields of the last', async () => {
  const run = await runEveryWay(flattener, { source: 'f', targets: named('x', 'y', 'f') }, { input });
  expect([run.header, run.lines]).toEqual([
    'a String, z String, x Integer, y Integer, f Integer',
    'c,r,1,2,; e,t,4,5,',
  ]);
});

test('it needs a new field', async () => {
  expect((await runEveryWay(flattener, { source: 'f' }, { input })).error).toContain(
    'at least one new field',
  );
});
