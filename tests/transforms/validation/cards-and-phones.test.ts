import { creditCardValidator, phoneNumber } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

describe('Credit card validator', () => {
  test.each([
    ['4111111111111111', false, [true, 'Visa', null]],
    ['4111 1111-1111 1111', true, [true, 'Visa', null]],
    ['4111 1111 1111 1111', false, [false, null, 'This card is not valid!']],
    ['4903000000000001', false, [false, null, 'Not a valid number for SWITCH']],
    ['100000000008', false, [true, null, null]],
    ['41', false, [false, null, 'This card is not valid!']],
    ['abc', false, [false, null, 'Credit card number can only contain numbers']],
    [null, false, [false, null, 'Card number cannot be blank!']],
  ])('judges %j', async (number, onlyDigits, verdict) => {
    const { output } = await runOnRows(
      creditCardValidator,
      { source: 'a', onlyDigits },
      ['a String'],
      [number],
    );
    expect(output).toEqual([[number, ...verdict]]);
  });
});

describe('Standardize phone number', () => {
  const ROWS = [
    ['0612345678', 'fr'],
    ['0499 12 34 56', 'XX'],
    ['abc', null],
    [null, null],
  ];
  const run = (line) =>
    runOnRows(
      phoneNumber,
      { lines: [{ source: 'a', countryField: 'c', country: 'BE', ...line }] },
      ['a String', 'c String'],
      ROWS,
    );

  test("reads a number by its row's country, or else the default", async () => {
    const { output } = await run({ result: 'z', format: 'INTERNATIONAL', kindField: 'k', validField: 'v' });
    expect(output.map((row) => row.slice(2))).toEqual([
      ['+33 6 12 34 56 78', 'MOBILE', true],
      ['+32 499 12 34 56', 'MOBILE', true],
      [null, 'ERROR', false],
      [null, null, false],
    ]);
  });

  test('in place, keeps what is no number', async () => {
    expect((await run({})).output.map(([text]) => text)).toEqual([
      '+33612345678',
      '+32499123456',
      'abc',
      null,
    ]);
  });
});
