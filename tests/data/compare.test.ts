import { columnFromValues } from '$lib/data/cells';
import { valueComparator } from '$lib/data/compare';
import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { compareColumns } from '$lib/data/kernels/compare-columns';
import { configureValues } from '$lib/data/value-options';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';

const comparator = (a, b, options) => valueComparator(makeField('a', a), makeField('b', b), options);

afterEach(() => configureValues({}));

test.each([
  ['String', {}, [null, ' a', '10', '9', 'Z', 'a', 'é', '😀', '\uffee']],
  ['String', { ignoreCase: true }, ['_', 'a', 'B', 'SS', 'ß']],
  ['String', { collatorStrength: 2 }, ['a', 'A', 'á', 'ab', 'a b', 'a c', 'B']],
  ['Number', {}, [null, -Infinity, -0, 0, Infinity, NaN]],
  ['Boolean', {}, [null, false, true]],
  ['Binary', {}, [Uint8Array.of(1), Uint8Array.of(1, 0), Uint8Array.of(0x80)]],
  ['JSON', {}, ['null', '"a"', '2', '10', 'true', '[2]', '[1,1]', '{}']],
  ['Internet Address', {}, ['2.0.0.0', '10.0.0.0', '200.0.0.0']],
  ['UUID', {}, ['f0000000-0000-0000-0000-000000000000', '00000001-0000-0000-0000-000000000000']],
])('%s %j has this order', (type, options, ascending) => {
  expect(ascending.toReversed().sort(comparator(type, type, options))).toEqual(ascending);
});

test.each([
  ['Integer', 'Number', 2n, 2.4, -1],
  ['Integer', 'BigNumber', 2n, Decimal.parse('2.4'), 0],
  ['Integer', 'String', 2n, '10', -1],
  ['String', 'Integer', '2', 10n, 1],
  ['Timestamp', 'Date', 1_000_001n, 1, 1],
  ['Number', 'Number', NaN, NaN, 0],
  ['JSON', 'JSON', '{"a":1,"b":2}', '{"b":2.0,"a":1}', 0],
])('%s against %s, case %#', (a, b, x, y, order) => {
  expect(comparator(a, b)(x, y)).toBe(order);
});

test('an empty string is null unless set to differ', () => {
  expect(comparator('String', 'String')('', null)).toBe(0);
  configureValues({ HOP_EMPTY_STRING_DIFFERS_FROM_NULL: 'Y' });
  expect(comparator('String', 'String')('', null)).toBe(1);
});

test.each([
  [
    'Integer',
    fc.oneof(fc.bigInt(-2n, 2n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 2n ** 33n)),
  ],
  ['Number', fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN))],
  ['String', fc.string({ unit: fc.constantFrom(' ', 'a', 'é', '\ue000', '\uffee', '😀'), maxLength: 3 })],
  ['Boolean', fc.boolean()],
])('columns of %s compare as their values do', (type, values) => {
  const pairs = fc.array(fc.tuple(fc.option(values), fc.option(values)), { minLength: 1 });
  fc.assert(
    fc.property(pairs, fc.constantFrom('none', 'both'), fc.boolean(), (rows, trim, constant) => {
      const field = makeField('f', type, { trim });
      const [left, right] = [rows.map(([a]) => a), rows.slice(0, constant ? 1 : undefined).map(([, b]) => b)];
      const orders = compareColumns(columnFromValues(type, left), columnFromValues(type, right), field);
      expect([...orders]).toEqual(
        left.map((a, row) => valueComparator(field, field)(a, right[constant ? 0 : row])),
      );
    }),
    { numRuns: 300 },
  );
});
