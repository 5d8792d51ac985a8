import { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { foldCase } from '$lib/data/compare';
import { makeField } from '$lib/data/field';
import { hashOf, KeyTable } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import { rowOrder } from '$lib/data/keys/row-order';
import { configureValues } from '$lib/data/value-options';
import { mergeRuns } from '$lib/engine/run-merge';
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

describe('keys as words', () => {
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

  test('order any text, whatever its case and the length of its characters', () => {
    const unit = fc.oneof(
      fc.constantFrom(...'@AZ[`az{\x7fİıKkßẞȺⱥσςΣ\ue000\uffff😀𐐀𐐨'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    );
    // Without case, Java orders by code point.
    const codePoints = (text) =>
      Array.from(foldCase(text), (one) => one.codePointAt(0).toString(16).padStart(6, '0')).join('');
    fc.assert(
      fc.property(
        fc.array(fc.string({ unit, maxLength: 6 }), { maxLength: 60, size: 'max' }),
        fc.boolean(),
        (texts, ignoreCase) => {
          const plain = ignoreCase ? texts.map(codePoints) : texts;
          expect(
            sorted(
              [makeField('', 'String', { ignoreCase })],
              texts.map((text) => [text]),
            ),
          ).toEqual(
            [...texts.keys()].sort((a, b) => (plain[a] < plain[b] ? -1 : Number(plain[a] > plain[b]))),
          );
        },
      ),
      { seed: 6, numRuns: 300 },
    );
  });

  test('order every byte of a Binary, and Integers at the edges of one word', () => {
    const bytes = Array.from({ length: 256 }, (_, byte) => [
      [Uint8Array.of(byte)],
      [Uint8Array.of(byte, 0)],
    ]).flat();
    const edges = [-1n, 1n].flatMap((sign) =>
      [-2n, -1n, 0n, 1n, 2n].map((step) => [sign * 2n ** 31n + step]),
    );
    for (const [type, rows] of [
      ['Binary', bytes],
      ['Integer', edges],
    ]) {
      const all = [[null], ...rows].reverse();
      expect(sorted([makeField('', type)], all)).toEqual([...all.keys()].reverse());
    }
  });

  test('merge as they sort, from any number of streams in any pieces', async () => {
    await fc.assert(
      fc.asyncProperty(
        table,
        fc.integer({ min: 1, max: 20 }),
        fc.integer({ min: 1, max: 9 }),
        async ([fields, rows], count, step) => {
          fc.pre(rows.length > 0);
          const numbered = rows.map((row, at) => [...row, at]);
          const all = [...fields, makeField('at', 'Number')];
          const compare = rowComparator(fields);
          const size = Math.ceil(rows.length / count);
          const runs = Array.from({ length: Math.ceil(rows.length / size) }, (_, run) => {
            const left = numbered.slice(run * size, (run + 1) * size).sort(compare);
            return async () => (left.length > 0 ? Batch.fromRows(all, left.splice(0, step)) : undefined);
          });
          const plan = {
            fields: all,
            order: rowOrder(fields),
            keyIndexes: [...fields.keys()],
            batchRows: 7,
            windowBytes: 100,
          };
          const merged = [];
          for await (const batch of mergeRuns(runs, plan)) merged.push(...batch.rows());
          expect(merged).toEqual(Batch.fromRows(all, numbered.sort(compare)).rows());
        },
      ),
      { seed: 6, numRuns: 150 },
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

  test('keeps apart keys whose hashes are equal', () => {
    const texts = Array.from({ length: 300_000 }, (_, n) =>
      (Math.imul(n, 2654435761) >>> 0).toString(36).padStart(16, '-'),
    );
    const keys = textKeys(texts);
    const hashes = texts.map((_, row) => hashOf(keys.words, keys.offsets[row], keys.offsets[row + 1]));
    expect(new Set(hashes).size).toBeLessThan(texts.length);
    const table = new KeyTable();
    table.add(keys);
    expect(table.size).toBe(texts.length);
  });
});
