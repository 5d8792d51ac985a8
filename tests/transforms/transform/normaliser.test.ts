import { normaliser } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, runEveryWay } from '../../support/any-batching';

const input = grid('id Integer, a Integer, b Number, c String, d String', '1,1,2.5,x,y; 2,,,,');

function run(...lines) {
  const cells = lines.map((line) => line.split(' '));
  const settings = {
    labelField: 't',
    lines: cells.map(([name, label, target]) => ({ name, label, target })),
  };
  return runEveryWay(normaliser, settings, { input });
}

test('each label makes a row, and the fields that are not listed repeat', async () => {
  const { header, lines, fields } = await run('c Q1 note', 'd Two note');
  expect(header).toBe('id Integer, a Integer, b Number, t String, note String');
  expect(lines).toBe('1,1,2.5,Q1,x; 1,1,2.5,Two,y; 2,,,Q1,; 2,,,Two,');
  expect(fields[3].length).toBe(3);
});

test('a value goes into the field that its line names', async () => {
  expect((await run('a A v', 'c A w', 'd B w')).lines).toBe('1,2.5,A,1,x; 1,2.5,B,,y; 2,,A,,; 2,,B,,');
});

test.each([
  [['a A v', 'b B v'], 'v Number', [1, 2.5]],
  [['c A v', 'b B v'], 'v String', ['x', '2.5']],
  [['a A v', 'c B v'], 'v String', ['1', 'x']],
])('%j share a field that holds both', async (lines, field, values) => {
  const { header, output } = await run(...lines);
  expect([header.split(', ').at(-1), output.slice(0, 2).map((row) => row.at(-1))]).toEqual([field, values]);
});

test('two values cannot have one place', async () => {
  expect((await run('c A v', 'd A v')).error).toContain("both put their value into 'v'");
});

test('a new field with the name of one that goes is numbered, as in Hop', async () => {
  expect((await run('c A c', 'd B c')).header).toMatch(/t String, c_1 String$/);
});
