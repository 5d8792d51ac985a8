import { makeField } from '$lib/data/field';
import { coalesce, ifNull, nullIf, setValueConstant, setValueField } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

const SPECS = ['s String', 'i Integer', makeField('n', 'Number', { mask: '#%' })];
const ROWS = [
  ['x', 1n, 1.5],
  [null, null, null],
  ['', null, 0.5],
];
const run = (declaration, settings, options) => runOnRows(declaration, settings, SPECS, ROWS, options);

describe('If null', () => {
  test.each([
    [
      {
        fields: [
          { name: 's', value: '${V}' },
          { name: 's', value: 'later' },
          { name: 'n', value: '5%' },
        ],
      },
      ['2', null, 0.05],
    ],
    [
      {
        byField: false,
        byType: true,
        types: [
          { type: 'Integer', value: '1' },
          { type: 'Integer', value: '1,000', mask: '#,###' },
        ],
      },
      [null, 1000n, null],
    ],
    [{ byField: false, value: '2', mask: '#' }, ['2', 2n, 2]],
    [{ byField: false, value: '2', isEmpty: true }, ['', null, null]],
  ])('with %j fills in %s', async (settings, filled) => {
    const { output } = await run(ifNull, settings, { variables: { V: '2' } });
    expect(output).toEqual([ROWS[0], filled, [filled[0] ?? '', filled[1], 0.5]]);
  });

  test('rejects only the rows that need a value which it cannot read', async () => {
    const { output, rejected } = await run(ifNull, { fields: [{ name: 'i', value: 'x' }] }, { errorHop: {} });
    expect([output, rejected.map((row) => row.at(-1))]).toEqual([[ROWS[0]], ['IFNULL001', 'IFNULL001']]);
  });
});

describe('Null if', () => {
  test("reads each value in its field's format", async () => {
    const fields = [
      { name: 'n', value: '150%' },
      { name: 'n', value: '50%' },
      { name: 's', value: '' },
      { name: 'i', value: '2' },
    ];
    expect((await run(nullIf, { fields })).output).toEqual([['x', 1n, null], ROWS[1], ROWS[1]]);
  });
});

describe('Set field value to a constant', () => {
  test.each([
    [false, '${V}'],
    [true, 'v'],
  ])('with variables %j gives %j', async (usesVariables, text) => {
    const fields = [
      { name: 's', value: '${V}' },
      { name: 'i', value: '1', isEmpty: true },
      { name: 'n', value: '2', mask: '#' },
    ];
    const { output } = await run(setValueConstant, { fields, usesVariables }, { variables: { V: 'v' } });
    expect(output).toEqual(Array(3).fill([text, null, 2]));
  });

  test('refuses a field that is listed twice', async () => {
    expect(
      (await run(setValueConstant, { fields: [{ name: 's' }, { name: 'S' }] })).failure.message,
    ).toContain('twice');
  });
});

describe('Set field value', () => {
  test('applies its lines in turn', async () => {
    const fields = [
      { name: 'a', source: 'b' },
      { name: 'c', source: 'a' },
    ];
    const { output } = await runOnRows(
      setValueField,
      { fields },
      ['a String', 'b String', 'c String'],
      [['1', '2', '3']],
    );
    expect(output).toEqual([['2', '2', '2']]);
  });

  test('refuses fields of two types', async () => {
    expect((await run(setValueField, { fields: [{ name: 'i', source: 'n' }] })).failure.message).toContain(
      'of type Number',
    );
  });
});

describe('Coalesce fields', () => {
  test.each([
    [{ sources: 'i, n' }, false, [1, null, 0.5]],
    [{ sources: 's,n' }, false, ['x', null, '']],
    [{ sources: 's,n' }, true, ['x', null, '50%']],
    [{ sources: 'i,s,n', type: 'Integer' }, true, [1n, null, 1n]],
  ])('%j, passing over empty strings %j, gives %s', async (line, skipsEmpty, results) => {
    expect((await run(coalesce, { lines: [{ name: 'z', ...line }], skipsEmpty })).last).toEqual(results);
  });

  test('replaces a field of its name, and removes the others', async () => {
    const { fields } = await run(coalesce, { lines: [{ name: 'i', sources: 'i,n', removes: true }] });
    expect(fields).toMatchObject([{ name: 's' }, { name: 'i', type: 'Number' }]);
  });
});
