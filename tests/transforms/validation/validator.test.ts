import { validator } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';
import { batchOf } from '../../support/flows';

const run = (rules, rows, { type = 'String', settings, ...options } = {}) =>
  runOnRows(
    validator,
    { rules: rules.map((rule) => ({ field: 'a', ...rule })), ...settings },
    [`a ${type}`],
    rows,
    { errorHop: {}, ...options },
  );

describe('Data validator', () => {
  test.each([
    [{ allowsNull: false }, 'a', '', 'KVD001'],
    [{ maxLength: '2' }, 'ab', 'abc', 'KVD002'],
    [{ minLength: '2' }, 'ab', 'a', 'KVD003'],
    [{ min: '5', type: 'Integer' }, '5', '12', 'KVD005'],
    [{ max: 'b' }, 'b', 'ba', 'KVD006'],
    [{ allowed: [{ value: 'z' }, { value: 'b' }, { value: 'a' }] }, 'z', 'A', 'KVD007'],
    [{ onlyDigits: true }, '12', '-1', 'KVD008'],
    [{ start: 'a' }, 'ab', 'ba', 'KVD009'],
    [{ end: 'a' }, 'ba', 'ab', 'KVD010'],
    [{ badStart: 'a' }, 'ba', 'ab', 'KVD011'],
    [{ badEnd: 'a' }, 'ab', 'ba', 'KVD012'],
    [{ pattern: 'b' }, 'b', 'abc', 'KVD013'],
    [{ badPattern: 'b' }, 'abc', 'b', 'KVD014'],
    [{ onlyNull: true }, null, 'a', 'KVD015'],
  ])('%j passes %j and rejects %j', async (rule, good, bad, code) => {
    const { output, rejected } = await run([rule], [good, bad, null]);
    expect(output.flat()).toEqual(code === 'KVD001' ? [good] : [good, null]);
    expect([rejected[0][0], rejected[0].at(-1)]).toEqual([bad, code]);
  });

  test('reads limits by their format, and tests the type even of a null', async () => {
    const limit = { type: 'Number', min: '1.000,5', decimal: ',', grouping: '.' };
    expect((await run([limit], [1000n, 1001n], { type: 'Integer' })).output).toEqual([[1001n]]);
    expect((await run([{ checksType: true }], [null], { type: 'Integer' })).rejected[0].at(-1)).toBe(
      'KVD004',
    );
  });

  test.each([
    [{}, [['x', 1n, 'one', 'a', 'A']]],
    [
      { reportsAll: true },
      [
        ['x', 1n, 'one', 'a', 'A'],
        ['x', 1n, 'two', 'a', 'KVD009'],
      ],
    ],
    [{ reportsAll: true, joins: true, separator: '|' }, [['x', 2n, 'one|two', 'a|a', 'A|KVD009']]],
  ])('reports two faults with %j', async (settings, rejected) => {
    const rules = [
      { end: 'b', code: 'A', description: 'one' },
      { start: 'b', description: 'two' },
    ];
    expect((await run(rules, ['b', 'x', 'b'], { settings })).rejected).toEqual(rejected);
  });

  test('reads allowed values for several rules from one transform', async () => {
    const info = {
      list: batchOf(
        ['k Integer', 'm String'],
        [
          [1n, '2'],
          [2n, '3'],
        ],
      ),
    };
    const rules = ['k', 'm'].map((allowedField) => ({
      readsAllowed: true,
      allowedFrom: 'list',
      allowedField,
    }));
    expect((await run([...rules, { allowedFrom: 'stale' }], ['1', '2', '3'], { info })).output).toEqual([
      ['2'],
    ]);
  });

  test('fails the run with no error hop, and can keep the value to itself', async () => {
    const fail = async (hidesValues) =>
      (await run([{ maxLength: '1' }], ['a', 'secret'], { errorHop: undefined, settings: { hidesValues } }))
        .failure;
    expect(await fail(false)).toMatchObject({
      row: 2,
      field: 'a',
      message: expect.stringContaining('secret'),
    });
    expect(JSON.stringify(await fail(true))).not.toContain('secret');
  });
});
