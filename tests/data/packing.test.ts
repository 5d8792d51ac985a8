import { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { pack, unpack } from '$lib/data/packing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const VALUES = {
  String: fc.string({ unit: 'grapheme' }),
  Integer: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  Number: fc.double(),
  BigNumber: fc
    .tuple(fc.bigInt(), fc.integer({ min: -5, max: 40 }))
    .map(([unscaled, scale]) => new Decimal(unscaled, scale)),
  Date: fc.integer(),
  Timestamp: fc.bigInt(-(10n ** 20n), 10n ** 20n),
  Boolean: fc.boolean(),
  Binary: fc.uint8Array(),
};
const fields = Object.keys(VALUES).map((type) => makeField(type, type));
const anyRows = fc.array(fc.tuple(...Object.values(VALUES).map((value) => fc.option(value))), {
  maxLength: 30,
});

test('slicing, picking, joining and packing keep every value', () => {
  fc.assert(
    fc.property(anyRows, fc.nat(30), fc.array(fc.nat()), (rows, cut, picks) => {
      const batch = Batch.fromRows(fields, rows);
      const at = Math.min(cut, rows.length);
      const [head, tail] = [batch.slice(0, at), batch.slice(at)];
      expect(unpack(structuredClone(pack(tail))).rows()).toEqual(rows.slice(at));
      expect(Batch.concat(fields, [tail, head]).rows()).toEqual([...rows.slice(at), ...rows.slice(0, at)]);
      const wanted = tail.length > 0 ? picks.map((pick) => pick % tail.length) : [];
      expect(tail.take(Int32Array.from(wanted)).rows()).toEqual(wanted.map((row) => rows[at + row]));
    }),
  );
});

test('unread text crosses as text, and is read when asked for', () => {
  const field = makeField('n', 'Integer');
  const text = Batch.fromRows([makeField('n', 'String')], [['007'], ['x']]).stored[0];
  const batch = unpack(pack(new Batch([field], [{ ...text, pending: field }], 2)));
  expect(batch.slice(0, 1).rows()).toEqual([[7n]]);
  expect(() => batch.rows()).toThrow("'x'");
});
