// The answers are those of Java 25's DecimalFormat.
import { Decimal } from '$lib/data/decimal';
import { formatNumber } from '$lib/data/masks/number-format';
import { compileNumberMask } from '$lib/data/masks/number-mask';
import { scannedDecimal, scanNumber } from '$lib/data/masks/number-parse';
import { expect, test } from 'vitest';

test.each([
  ['0.00', '1.005', '1.00'],
  ['0.00', '0.125', '0.12'],
  ['0.00', '0.375', '0.38'],
  ['0.00', '2.675', '2.67'],
  ['0.0', '0.45', '0.5'],
  ['#', '0.5', '0'],
  ['#', '-0.001', '-0'],
  ['#.##', '0.5', '0.5'],
  ['#.00', '0.5', '.50'],
  ['#.', '12', '12.'],
  ['#,##0.00', '1234567.891', '1,234,567.89'],
  ['#,####', '123456789', '1,2345,6789'],
  ['0000,000', '12', '0,000,012'],
  ['$#,##0.00;($#,##0.00)', '-1234.5', '($1,234.50)'],
  [' #', '-2', '- 2'],
  ["'#'0 o''clock", '5', "#5 o'clock"],
  ['0.0%', '0.1234', '12.3%'],
  ['0‰', '0.0125', '12‰'],
  ['¤0.00', '-3', '-$3.00'],
  ['¤¤ 0', '3', 'USD 3'],
  ['000-0000', '5551234', '5551234-'],
  ['0.###E0', '1234567.891', '1.235E6'],
  ['##0.#E0', '0.000012345', '12.34E-6'],
  ['00.0E00', '0.00123', '12.3E-04'],
  ['0E0', '65', '7E1'],
  ['0.0E0', '0', '0.0E0'],
  ['#', '89995428700008992', '89995428700008992'],
  ['#', '2001390580009799936', '2001390580009799940'],
  ['0.00', 'NaN', 'NaN'],
  ['0.00 m', '-Infinity', '-∞ m'],
])('%s prints the double %s as %s', (mask, value, text) => {
  expect(formatNumber(Number(value), compileNumberMask(mask))).toBe(text);
});

test.each([
  ['up', '-2.25', '-2.3'],
  ['up', '9.96', '10.0'],
  ['down', '-2.25', '-2.2'],
  ['down', '9.96', '9.9'],
  ['ceiling', '-2.25', '-2.2'],
  ['ceiling', '9.96', '10.0'],
  ['floor', '-2.25', '-2.3'],
  ['floor', '9.96', '9.9'],
  ['half_up', '-2.25', '-2.3'],
  ['half_up', '9.96', '10.0'],
  ['half_down', '-2.25', '-2.2'],
  ['half_down', '9.96', '10.0'],
  ['half_even', '-2.25', '-2.2'],
  ['half_even', '9.96', '10.0'],
  ['up', '0.001', '0.0'],
])('rounding %s prints %s as %s', (rounding, value, text) => {
  const mask = compileNumberMask('0.0', { rounding });
  expect([Decimal.parse(value), Number(value)].map((number) => formatNumber(number, mask))).toEqual([
    text,
    text,
  ]);
});

test.each([
  ['#,##0.00', '1,2,34.50', '1234.50@9'],
  ['#,##0', '12,', '12@2'],
  ['0', '1,234', '1@1'],
  ['0', '1.5.2', '1.5@3'],
  ['0', '1E3x', '1E+3@3'],
  ['0', '1e3', '1@1'],
  ['0', '+1', null],
  ['0', '.', null],
  ['0', '٤٢', '42@2'],
  [' #', '1', null],
  ['0;(0)', '(5)', '-5@3'],
  ['0;(0)', '-5', null],
  ['0;0-', '5-', '-5@2'],
  ['0%', '12.5%', '0.125@5'],
  ['0%', '12', null],
])('%s reads %s as %s (value@end)', (pattern, text, expected) => {
  const mask = compileNumberMask(pattern);
  const number = scanNumber(text, mask);
  expect(number && `${scannedDecimal(number, mask)}@${number.end}`).toBe(expected);
});

test.each(['#.##0,00', '0#', '0.0.0', '#,', "'0", '0%%', '0E', '0;0;0'])('%s is refused by name', (mask) => {
  expect(() => compileNumberMask(mask)).toThrow(`The number format '${mask}' is not valid`);
});
