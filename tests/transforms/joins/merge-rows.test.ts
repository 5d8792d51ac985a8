import { mergeRows } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, named, runEveryWay } from '../../support/any-batching';

const HEADER = 'k Integer, s String, o String';
const info = {
  a: grid(HEADER, ',z,r; 2,b,r; 2,b,r2; 3,c,r; 5,,r'),
  b: grid(HEADER, ',z,c; 2,B,c; 4,d,c; 5,e/",c'),
};
const unlike = {
  a: grid('k Integer, s Number, o String', '1,1,r; 2,2,r; 3,3,r'),
  b: grid('x String, s String, k String', 'x,1,1; y,7,2'),
};

function run(settings, streams = info) {
  const usual = { reference: 'a', compare: 'b', keys: named('k'), values: named('s'), flagField: 'f' };
  return runEveryWay(mergeRows, { ...usual, ...settings }, { info: streams });
}

test('rows pair off by key, and all but the deleted show their new values', async () => {
  expect((await run({})).lines).toBe(
    ',z,c,identical; 2,B,c,changed; 2,b,r2,deleted; 3,c,r,deleted; 4,d,c,new; 5,e/",c,changed',
  );
});

test('it can add the changes, and fields of either side', async () => {
  const extras = [{ name: 'o' }, { name: 'o', rename: 'was', isOld: true }];
  const { header, output } = await run({ differenceField: 'd', extras });
  expect(header).toBe(`${HEADER}, d String, f String, o_1 String, was String`);
  expect(output.slice(3).map((row) => row.slice(3))).toEqual([
    ['{"changes":[]}', 'deleted', null, 'r'],
    ['{"changes":[]}', 'new', 'c', null],
    [String.raw`{"changes":[{"s":{"from":null,"to":"e\/\""}}]}`, 'changed', 'c', 'r'],
  ]);
});

test('changes to dates and numbers are JSON too', async () => {
  const [a, b] = ['1,2020-06-01,1', '1,2021-06-01,2.5'].map((line) =>
    grid('k Integer, s Date, n Number', line),
  );
  const { output } = await run({ differenceField: 'd', values: named('s', 'n') }, { a, b });
  expect(JSON.parse(output[0][3]).changes).toEqual([
    { s: { from: expect.stringMatching(/ 2020$/), to: expect.stringMatching(/ 2021$/) } },
    { n: { from: 1, to: 2.5 } },
  ]);
});

test('unlike streams are matched by name, or else refused', async () => {
  const { header, lines } = await run({}, unlike);
  expect(header).toBe('k Integer, s Number, o String, x String, f String');
  expect(lines).toBe('1,1,,x,identical; 2,7,,y,changed; 3,3,r,,deleted');
  expect((await run({ aligns: false }, unlike)).error).toContain("Rows from 'b' have the fields");
});
