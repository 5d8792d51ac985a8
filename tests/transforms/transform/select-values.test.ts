import { textFormatter } from '$lib/data/convert';
import { makeField } from '$lib/data/field';
import { selectValues } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

const input = batchOf(['z String', 'B String', 'c String', 'a String'], [['1', '2', '3', '4']]);

async function changed(field, value, change) {
  const settings = { change: [{ name: field.name, length: -2, precision: -2, ...change }] };
  const run = await runTransform(selectValues, settings, { input: batchOf([field], [[value]]) });
  return {
    field: run.fields[0],
    value: run.output[0][0],
    text: textFormatter(run.fields[0])(run.output[0][0]),
  };
}

describe('Select values', () => {
  test('selects, then removes, then changes', async () => {
    const settings = {
      select: [{ name: 'C', rename: 'n', length: 4 }, { name: 'z' }, { name: 'z' }],
      selectRest: true,
      remove: [{ name: 'z' }],
      change: [{ name: 'n', rename: 'number', type: 'Integer', length: -2 }],
    };
    const run = await runTransform(selectValues, settings, { input });
    expect(run.fields.map(({ name }) => name)).toEqual(['number', 'z_1', 'B', 'a']);
    expect(run.fields[0]).toMatchObject({ type: 'Integer', length: 4, precision: 0 });
    expect(run.output).toEqual([[3n, '1', '2', '4']]);
  });

  test('reads and writes text by the format of the line', async () => {
    const european = { mask: '#,##0.0', decimal: ',', grouping: '.' };
    expect((await changed(makeField('a', 'String'), '1.234,5', { type: 'Number', ...european })).value).toBe(
      1234.5,
    );
    expect(
      (await changed(makeField('a', 'Number'), 1.01, { type: 'String', mask: '0.0', rounding: 'up' })).value,
    ).toBe('1.1');
    const french = { type: 'String', mask: 'MMM HH', locale: 'fr_FR', timeZone: 'Europe/Paris' };
    expect((await changed(makeField('a', 'Date'), 0, french)).value).toBe('janv. 01');
    expect(
      (await changed(makeField('a', 'String'), '13', { type: 'Date', mask: 'MM', lenientDate: true })).value,
    ).toBe(Date.UTC(1971, 0));
  });

  test('leaves a field the mask and length of its old type', async () => {
    expect((await changed(makeField('a', 'Integer'), 1n, { type: 'Number' })).text).toBe('1');
    expect((await changed(makeField('a', 'Number'), 1.5, { type: 'Integer' })).text).toBe('2.0');
    expect((await changed(makeField('a', 'String', { length: 3 }), '1', { type: 'Integer' })).text).toBe(
      ' 001',
    );
  });

  test("puts back the machine's zone where the line has none", async () => {
    expect((await changed(makeField('a', 'Date', { mask: 'HH', timeZone: 'Asia/Tokyo' }), 0, {})).text).toBe(
      '00',
    );
  });

  test('rejects a row for its first bad field', async () => {
    const rows = batchOf(
      ['a String', 'b String'],
      [
        ['1', '2'],
        ['x', 'y'],
        ['', null],
      ],
    );
    const settings = { change: ['a', 'b'].map((name) => ({ name, rename: `new_${name}`, type: 'Integer' })) };
    const run = await runTransform(selectValues, settings, { input: rows, errorHop: {} });
    expect(run.output).toEqual([
      [1n, 2n],
      [null, null],
    ]);
    expect(run.rows('rejected')).toEqual([['x', 'y', 1n, "'x' is not an Integer", 'new_a', 'SELECT001']]);
  });

  test.each([
    [{}, 'List at least one field'],
    [{ select: [{ name: 'a' }], remove: [{ name: 'c' }] }, "no field named 'c'"],
    [{ change: [{ name: 'a' }, { name: 'A' }] }, 'listed to change twice'],
    [{ change: [{ name: 'a', type: 'Date', timeZone: 'Paris' }] }, "no time zone 'Paris'"],
  ])('refuses %j', async (settings, reason) => {
    expect((await runTransform(selectValues, settings, { input })).failure.message).toContain(reason);
  });
});
