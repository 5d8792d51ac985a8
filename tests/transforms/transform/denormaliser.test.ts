import { denormaliser } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, named, runEveryWay } from '../../support/any-batching';

const ROWS = '1,x,1,p; 1,x,4,q; 1,y,7,r; 2,x,,s; 2,x,3,t; 2,x,,u; 3,y,,v; 4,,5,z';

function run(targets, input = grid('g String, k String, v Integer, o String', ROWS), options = {}) {
  const settings = {
    keyField: 'k',
    groups: named('g'),
    targets: targets.map((target, at) => ({ name: `t${at}`, key: 'x', source: 'v', ...target })),
  };
  return runEveryWay(denormaliser, settings, { input, ...options });
}

test("each aggregate, beside the other fields of a group's last row", async () => {
  const aggregates = ['-', 'SUM', 'AVERAGE', 'MIN', 'MAX', 'COUNT_ALL'];
  const { lines } = await run(aggregates.map((aggregate) => ({ aggregate, type: 'Integer' })));
  expect(lines).toBe('1,r,4,5,2,1,4,2; 2,u,,3,3,3,3,3; 3,v,,,,,,0; 4,z,,,,,,0');
});

test('texts are joined without their nulls', async () => {
  const { output } = await run([{ aggregate: 'CONCAT_COMMA' }, { aggregate: 'SUM' }, { key: '' }]);
  expect(output.map((row) => row.slice(2))).toEqual([
    ['1,4', '14', null],
    ['3', '3', null],
    [null, null, null],
    [null, null, null],
  ]);
});

test('text is read by the format and symbols of its new field', async () => {
  const input = grid('g String, k Integer, v String', 'a,1,31/12/2020; a,2,1 234_5');
  const { output } = await run(
    [
      { key: '${DAY}', type: 'Date', mask: 'dd/MM/yyyy' },
      { key: '2', type: 'Number', mask: '#,##0.0', decimal: '_', grouping: ' ' },
    ],
    input,
    { variables: { DAY: '1' } },
  );
  expect(output).toEqual([['a', new Date(2020, 11, 31).getTime(), 1234.5]]);
});

test('extremes of numbers are found as numbers, whichever side is text', async () => {
  for (const [from, type] of [
    ['String', 'Integer'],
    ['Integer', 'String'],
  ]) {
    const input = grid(`g String, k String, v ${from}`, 'a,x,9; a,x,10');
    expect(
      (
        await run(
          [
            { aggregate: 'MIN', type },
            { aggregate: 'MAX', type },
          ],
          input,
        )
      ).lines,
    ).toBe('a,9,10');
  }
});

test('no rows make no group, and a bad value is traced to its row', async () => {
  const header = 'g String, k String, v String';
  expect((await run([{}], grid(header))).output).toEqual([]);
  const { error } = await run([{ type: 'Integer' }], grid(header, 'a,y,no; a,x,1; b,x,bad'));
  expect(error).toMatch(/row 3, field 'v'.*'bad' is not an Integer/i);
});

test.each([
  [{ source: 'k' }, "The key field 'k' cannot give values too."],
  [{ aggregate: 'AVERAGE', type: 'Date' }, "'t0' cannot be of the type Date with 'Average'"],
])('%j is refused', async (target, message) => {
  expect((await run([target])).error).toContain(message);
});
