import { sortedMerge, sortedSchemaMerge, streamSchemaMerge } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, named, runEveryWay } from '../../support/any-batching';

const HEADER = 'k Integer, s String';
const tied = {
  a: grid(HEADER, ',a; 1,a; 1,a2; 2,a; 3,a'),
  b: grid(HEADER, ',b; 1,b; 1,b2; 3,b'),
  c: grid(HEADER, '1,c; 2,c; 3,c'),
};
const unlike = {
  a: grid('k Integer, n Number, a Boolean', '2,1,Y; 10,,N'),
  b: grid('n Integer, k Integer, b String', '4,3,x'),
};

test.each([
  [sortedMerge, ',b; ,a; 1,a; 1,a2; 1,b; 1,b2; 1,c; 2,c; 2,a; 3,a; 3,c; 3,b'],
  [sortedSchemaMerge, ',b; ,a; 1,c; 1,b; 1,b2; 1,a; 1,a2; 2,c; 2,a; 3,c; 3,b; 3,a'],
])("$0.name gives equal keys in Hop's order", async (merge, lines) => {
  expect(
    (await runEveryWay(merge, { keys: named('k'), streams: named('a', 'b', 'c') }, { info: tied })).lines,
  ).toBe(lines);
});

test.each([sortedMerge, sortedSchemaMerge])('$name merges descending and empty streams', async (merge) => {
  const info = { a: grid('k Integer', '5; 1; '), b: grid('k Integer', '4; 2'), c: grid('k Integer') };
  const settings = { keys: [{ name: 'k', ascending: false }], streams: named('a', 'b', 'c') };
  expect((await runEveryWay(merge, settings, { info })).lines).toBe('5; 4; 2; 1; ');
});

test('Sorted merge needs the same fields in all streams', async () => {
  expect((await runEveryWay(sortedMerge, { keys: named('k') }, { info: unlike })).error).toContain(
    "Rows from 'b' have",
  );
});

test('Sorted schema merge matches fields by name, and needs its key in each stream', async () => {
  const run = (key) =>
    runEveryWay(sortedSchemaMerge, { keys: named(key), streams: named('a', 'b') }, { info: unlike });
  const { header, lines } = await run('k');
  expect([header, lines]).toEqual([
    'n String, k Integer, b String, a Boolean',
    '1.0,2,,true; 4,3,x,; ,10,,false',
  ]);
  expect((await run('b')).error).toContain("The rows of 'a' have no field 'b'");
});

test('Stream schema merge reads its streams in turn, and passes over a blank line', async () => {
  const { header, lines } = await runEveryWay(
    streamSchemaMerge,
    { streams: named('a', '', 'b') },
    { info: unlike },
  );
  expect([header, lines]).toEqual([
    'k Integer, n String, a Boolean, b String',
    '2,1.0,true,; 10,,false,; 3,4,,x',
  ]);
});
