import { Decimal, doubleText } from '$lib/data/decimal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const { parse } = Decimal;
const decimals = fc
  .tuple(fc.bigInt(-(10n ** 16n), 10n ** 16n), fc.integer({ min: -20, max: 20 }))
  .map((parts) => new Decimal(...parts));

test.each([
  ['1.50', 'add', '2', '3.50'],
  ['0.1', 'subtract', '0.3', '-0.2'],
  ['19.99', 'multiply', '8', '159.92'],
  ['2', 'divide', '3', '0.6666666666666666666666666666666667'],
  ['1.00', 'divide', '4', '0.25'],
  ['6.00', 'divide', '2', '3.00'],
  ['-7.5', 'remainder', '2', '-1.5'],
])('%s %s %s is %s', (a, operation, b, result) => {
  expect(parse(a)[operation](parse(b)).toString()).toBe(result);
});

test.each([
  ['up', '-3 3 4'],
  ['down', '-2 2 3'],
  ['ceiling', '-2 3 4'],
  ['floor', '-3 2 3'],
  ['half_up', '-3 2 4'],
  ['half_down', '-2 2 3'],
  ['half_even', '-2 2 4'],
])('rounding %s takes -2.5, 2.1 and 3.5 to %s', (mode, results) => {
  expect(['-2.5', '2.1', '3.5'].map((text) => parse(text).rescale(0, mode)).join(' ')).toBe(results);
});

test('text keeps the scale, and a product divides back', () => {
  fc.assert(
    fc.property(decimals, decimals, (a, b) => {
      expect(parse(a.toString())).toEqual(a);
      expect(parse(a.toPlainString()).compare(a)).toBe(0);
      if (b.sign !== 0) expect(a.multiply(b).divide(b).compare(a)).toBe(0);
    }),
  );
});

test('a double becomes its shortest decimal', () => {
  expect([0.1, 100, 1e7, 1e-4, -0].map(doubleText)).toEqual(['0.1', '100.0', '1.0E7', '1.0E-4', '-0.0']);
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (value) => Decimal.fromNumber(value).toNumber() === value,
    ),
  );
});

test('what cannot be done is said', () => {
  expect(() => parse('1E999999999')).toThrow('exponent');
  expect(() => parse('1').rescale(1e9)).toThrow('exponent');
  expect(() => parse('1').divide(Decimal.ZERO)).toThrow('Division by zero');
  expect(() => parse('1.5').rescale(0, 'unnecessary')).toThrow('needs rounding');
  expect(() => Decimal.fromNumber(NaN)).toThrow('cannot be a BigNumber');
});
