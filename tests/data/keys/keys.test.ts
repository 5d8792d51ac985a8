import { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { makeField } from '$lib/data/field';
import { digestOf, exactKeys, KeyTable } from '$lib/data/keys/key-table';
import { rowOrder } from '$lib/data/keys/row-order';
import { configureValues } from '$lib/data/value-options';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { rowComparator, rowsOf, VALUES } from '../../support/tables';

afterEach(() => configureValues({}));

function sorted(fields, rows) {
  const order = rowOrder(fields);
  const keys = order.keysOf(Batch.fromRows(fields, rows), [...fields.keys()]);
  return [...order.sort(keys, rows.length)];
}

const textKeys = (texts) =>
  exactKeys([columnFromValues('String', texts)], [makeField('', 'String')], texts.length);

describe('keys as bytes', () => {
  const field = fc
    .record({
      type: fc.constantFrom(...Object.keys(VALUES)),
      descending: fc.boolean(),
      ignoreCase: fc.boolean(),
    })
    .map(({ type, ...options }) => makeField('key', type, options));
  const table = fc.array(field, { maxLength: 3 }).chain((fields) =>
    fc.tuple(
      fc.constant(fields),
      rowsOf(
        fields.map(({ type }) => type),
        200,
      ),
    ),
  );

  test.each(['N', 'Y'])('sort stably as their values do, with empty differing from null: %s', (differs) => {
    configureValues({ HOP_EMPTY_STRING_DIFFERS_FROM_NULL: differs });
    fc.assert(
      fc.property(table, ([fields, rows]) => {
        const compare = rowComparator(fields);
        expect(sorted(fields, rows)).toEqual([...rows.keys()].sort((a, b) => compare(rows[a], rows[b])));
      }),
      { numRuns: 300 },
    );
  });

  test('put an emoji before U+FFEE, as UTF-16 does', () => {
    expect(sorted([makeField('', 'String')], [['\uffee'], ['😀'], ['é']])).toEqual([2, 1, 0]);
  });

  test('sort cells that agree for a megabyte', () => {
    const rows = ['c', 'a', 'b'].map((last) => ['x'.repeat(1 << 20) + last]);
    expect(sorted([makeField('', 'String')], rows)).toEqual([1, 2, 0]);
  });

  test('leave out the spaces that a field trims', () => {
    expect(sorted([makeField('', 'String', { trim: 'both' })], [[' b'], ['a '], ['a']])).toEqual([1, 2, 0]);
  });
});

describe('the key table', () => {
  test('numbers keys as a Map does', () => {
    const texts = fc.array(fc.string({ unit: fc.constantFrom('a', '\0'), maxLength: 14 }), {
      maxLength: 700,
      size: 'max',
    });
    fc.assert(
      fc.property(texts, texts, (added, sought) => {
        const numbers = new Map([...new Set(added)].map((text, number) => [text, number]));
        const table = new KeyTable();
        expect([...table.add(textKeys(added))]).toEqual(added.map((text) => numbers.get(text)));
        expect([...table.find(textKeys(sought))]).toEqual(sought.map((text) => numbers.get(text) ?? -1));
      }),
    );
  });

  test('keeps apart keys whose digests are equal', () => {
    const texts = Array.from({ length: 300_000 }, (_, n) =>
      (Math.imul(n, 2654435761) >>> 0).toString(36).padStart(16, '-'),
    );
    const keys = textKeys(texts);
    const digests = texts.map((_, row) => digestOf(keys.values, keys.offsets[row], keys.offsets[row + 1]));
    expect(new Set(digests).size).toBeLessThan(texts.length);
    const table = new KeyTable();
    table.add(keys);
    expect(table.size).toBe(texts.length);
  });
});
