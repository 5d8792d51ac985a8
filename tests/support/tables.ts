// Random tables with many equal and awkward values, and their plain order, for property tests.
import { valueComparator } from '$lib/data/compare';
import { Decimal } from '$lib/data/decimal';
import fc from 'fast-check';

const TEXTS = [
  '',
  'a',
  'A',
  'a ',
  ' a',
  'a\0',
  'ab',
  'b',
  'B',
  '_',
  'é',
  'É',
  'a long text, of more than sixteen bytes',
];
const WHOLES = [
  0n,
  1n,
  -1n,
  255n,
  256n,
  -256n,
  -257n,
  2n ** 31n,
  2n ** 32n,
  -(2n ** 32n) - 1n,
  2n ** 53n + 1n,
];

export const VALUES = {
  String: fc.oneof(fc.constantFrom(...TEXTS), fc.string({ maxLength: 3 })),
  Integer: fc.oneof(fc.constantFrom(...WHOLES), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  Number: fc.oneof(fc.constantFrom(0, -0, 1.5, -1.5, NaN, Infinity, -Infinity), fc.double()),
  BigNumber: fc
    .constantFrom('0', '0.00', '1', '1.0', '10', '9.99', '-1', '-1.01', '-10', '1E+30', '0.001')
    .map(Decimal.parse),
  Date: fc.oneof(fc.constantFrom(0, -1, 2 ** 32), fc.integer({ min: -1e14, max: 1e14 })),
  Timestamp: fc.oneof(fc.bigInt(-3n, 3n), fc.bigInt(-(10n ** 21n), 10n ** 21n)),
  Boolean: fc.boolean(),
  Binary: fc.uint8Array({ maxLength: 3, max: 3 }),
};

export const batchSizes = fc.constantFrom(1, 3, 1000);

export function rowsOf(types, maxLength = 30) {
  const cells = types.map((type) => fc.option(VALUES[type], { freq: 5 }));
  return fc.array(fc.tuple(...cells), { maxLength, size: 'max' });
}

/** Compares rows by their first fields, a value at a time. */
export function rowComparator(keyFields) {
  const comparators = keyFields.map((field) => valueComparator(field, field, field));
  return (a, b) => {
    for (const [index, compare] of comparators.entries()) {
      const order = compare(a[index], b[index]);
      if (order !== 0) return keyFields[index].descending ? -order : order;
    }
    return 0;
  };
}
