import { switchCase } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, linesOf, runEveryWay } from '../../support/any-batching';

const texts = grid('v String', 'a; A; ; abc; b');

async function run(input, cases, settings = {}) {
  const targets = ['x', 'y', 'z'];
  const done = await runEveryWay(
    switchCase,
    { field: 'v', cases: cases.map(([value, target]) => ({ value, target })), otherwise: 'z', ...settings },
    { input, targets },
  );
  return done.error ?? targets.map((target) => linesOf(done.rows(target)));
}

test('a row goes once to each target of its value, and an empty value matches null', async () => {
  const cases = [
    ['a', 'x'],
    ['a', 'y'],
    ['a', 'x'],
    ['', 'y'],
    ['b', 'y'],
  ];
  expect(await run(texts, cases)).toEqual(['a', 'a; ; b', 'A; abc']);
  expect(await run(texts, [['a', 'x']], { otherwise: '' })).toEqual(['a', '', '']);
});

test('the first value that a text contains counts', async () => {
  const cases = [
    ['bc', 'y'],
    ['a', 'x'],
    ['b', 'x'],
  ];
  expect(await run(texts, cases, { contains: true })).toEqual(['a; b', 'abc', 'A; ']);
});

test("the field is converted to the cases' type", async () => {
  expect(await run(grid('v String', '1; 01; 2'), [['1', 'x']], { type: 'Integer' })).toEqual([
    '1; 01',
    '',
    '2',
  ]);
  expect(await run(grid('v Integer', '1; 2'), [['2', 'y']], { type: 'None' })).toEqual(['', '2', '1']);
  expect(await run(grid('v BigNumber', '1.50'), [['1.5', 'x']], { type: 'BigNumber' })).toEqual([
    '1.50',
    '',
    '',
  ]);
  const european = { type: 'Number', mask: '#,##0.0', decimal: ',', grouping: '.' };
  expect(await run(grid('v Number', '1000.5; 2'), [['1.000,5', 'x']], european)).toEqual(['1000.5', '', '2']);
});

test('a bad value, case or target is named', async () => {
  expect(await run(grid('v String', '1; x'), [['1', 'x']], { type: 'Integer' })).toMatch(/row 2, field 'v'/i);
  expect(await run(texts, [['q', 'x']], { type: 'Integer' })).toContain("'q' is not an Integer");
  expect(await run(texts, [['a', 'gone']])).toContain("Cases, line 1: The setting 'Send to'");
  expect(await run(texts, [], { otherwise: 'gone' })).toContain("It sends rows to 'gone'");
});
