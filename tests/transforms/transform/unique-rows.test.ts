import { uniqueRows, uniqueRowsByHashSet } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, linesOf, named, runEveryWay } from '../../support/any-batching';
import { createHash } from 'node:crypto';
import { batchOf, runTransform } from '../../support/flows';

const input = grid('k String, v Integer', 'a,1; A,2; a,3; b,4; b,4; ,5; ,5; c,6');
const byKey = [{ name: 'k', ignoreCase: true }];

test('Unique rows keeps the first of each run, with its count', async () => {
  const run = await runEveryWay(uniqueRows, { keys: byKey, counts: true, countField: 'n' }, { input });
  expect(run.lines).toBe('a,1,3; b,4,2; ,5,2; c,6,1');
  expect(run.fields[2]).toMatchObject({ name: 'n', type: 'Integer', length: 10, precision: 0 });
});

test.each([uniqueRows, uniqueRowsByHashSet])(
  '$name compares whole rows if no field is listed',
  async (unique) => {
    expect((await runEveryWay(unique, { rejects: true }, { input })).lines).toBe(
      'a,1; A,2; a,3; b,4; ,5; c,6',
    );
    expect((await runEveryWay(unique, {}, { input: grid('k String') })).output).toEqual([]);
  },
);

test('a rejected duplicate has the count of the rows before it', async () => {
  const settings = { keys: byKey, counts: true, countField: 'n', rejects: true, description: 'twice' };
  const run = await runEveryWay(uniqueRows, settings, { input, errorHop: {} });
  expect(linesOf(run.rows('rejected'))).toBe(
    ['A,2,1', 'a,3,2', 'b,4,1', ',5,1'].map((row) => `${row},1,twice,k,UNR001`).join('; '),
  );
});

test('the HashSet keeps the order of the rows, and of the duplicates, also past its memory', async () => {
  const settings = { keys: named('k'), rejects: true, description: 'twice' };
  const input = grid('k String, v Integer', 'b,1; a,2; ,3; c,4; A,5; c,6; b,7; ,8; d,9; c,10');
  const run = await runEveryWay(uniqueRowsByHashSet, settings, { input, errorHop: {} });
  expect(run.lines).toBe('b,1; a,2; ,3; c,4; A,5; d,9');
  expect(run.rows('rejected').map(([, v, , , field, code]) => `${v} ${field} ${code}`)).toEqual(
    [6, 7, 8, 10].map((v) => `${v} k UNRH001`),
  );
});

test.each([256, 1])('equal hashes never stand in for equal values, in %d MB', async (memoryMb) => {
  const sums = Array.from({ length: 60_000 }, (_, row) => createHash('md5').update(`${row}`).digest('hex'));
  const distinct = [...sums, 'Aa', 'BB'];
  const input = batchOf(
    ['sum String'],
    [...distinct, ...sums.slice(-500)].map((sum) => [sum]),
  );
  const run = await runTransform(uniqueRowsByHashSet, { storesValues: false }, { input, memoryMb });
  expect([run.failure, run.output.length]).toEqual([undefined, distinct.length]);
  expect(run.output.every(([sum], row) => sum === distinct[row])).toBe(true);
});
