import { columnFromValues, columnValues } from '$lib/data/cells';
import { sliceColumn } from '$lib/data/column-rows';
import { changeCase } from '$lib/transforms/text/change-case';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('the case of bytes changes as that of strings does', () => {
  const unit = fc.oneof(
    fc.constantFrom(...'aZ@[{ éÉßİıΣςяǅſK\u2c6f𐐀😀ΐ𞤀`'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  );
  fc.assert(
    fc.property(fc.array(fc.option(fc.string({ unit }))), (texts) => {
      const column = sliceColumn(columnFromValues('String', ['ß', ...texts]), 1, texts.length + 1);
      const inCase = (to) => columnValues(changeCase(column, to), 'String');
      expect(inCase('upper')).toEqual(texts.map((text) => text?.toUpperCase() ?? null));
      expect(inCase('lower')).toEqual(texts.map((text) => text?.toLowerCase() ?? null));
    }),
    { numRuns: 500 },
  );
});
