import { columnFromValues, columnValues } from '$lib/data/cells';
import { valueComparator } from '$lib/data/compare';
import { makeField } from '$lib/data/field';
import { rowOrder } from '$lib/data/keys/row-order';
import { Pick } from '$lib/transforms/statistics/pick';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VALUES } from '../../support/tables';

const GROUPS = 5;

test('Pick keeps the value that a plain comparison does, of any type, across compactions', () => {
  const cases = fc.constantFrom(...Object.keys(VALUES)).chain((type) => {
    const row = fc.tuple(fc.nat(GROUPS - 2), fc.option(VALUES[type], { freq: 3 }));
    const batches = fc.array(fc.array(row, { minLength: 1, maxLength: 3 }), { maxLength: 250, size: 'max' });
    return fc.tuple(fc.constant(makeField('v', type)), batches);
  });
  fc.assert(
    fc.property(
      cases,
      fc.constantFrom('first', 'last', 1, -1),
      fc.boolean(),
      ([field, batches], wins, skips) => {
        const winner = typeof wins === 'string' ? wins : { order: rowOrder([field]), sign: wins };
        const pick = new Pick(field, { blanks: skips ? 'null' : 'none', winner });
        for (const rows of batches) {
          const column = columnFromValues(
            field.type,
            rows.map(([, value]) => value),
          );
          pick.add(
            column,
            Int32Array.from(rows, ([group]) => group),
            GROUPS,
          );
        }
        const compare = valueComparator(field, field);
        const beats = (value, kept) =>
          wins === 'last' || (wins !== 'first' && wins * compare(value, kept) > 0);
        const expected = Array.from({ length: GROUPS }, (_, wanted) => {
          const values = batches
            .flat()
            .filter(([group, value]) => group === wanted && !(skips && value === null))
            .map(([, value]) => value);
          return values.reduce((kept, value) => (beats(value, kept) ? value : kept), values[0] ?? null);
        });
        const taken = [pick.take(2), pick.take(GROUPS - 2)].flatMap((column) =>
          columnValues(column, field.type),
        );
        expect(taken).toEqual(columnValues(columnFromValues(field.type, expected), field.type));
      },
    ),
    { seed: 6, numRuns: 150 },
  );
});
