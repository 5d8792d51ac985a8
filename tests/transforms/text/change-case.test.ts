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
      const column = sliceColumn(columnFromValues('String', ['ΐ', ...texts]), 1, texts.length + 1);
      const inCase = (to) => columnValues(changeCase(column, to), 'String');
      expect(inCase('upper')).toEqual(texts.map((text) => text?.toUpperCase() ?? null));
      expect(inCase('lower')).toEqual(texts.map((text) => text?.toLowerCase() ?? null));
    }),
    { numRuns: 500 },
  );
});

test.each(['', 'a', 'ab', 'abc'])('so does that of every character, after %j', (lead) => {
  const codes = Array.from({ length: 0x20000 }, (_, code) => code).filter(
    (code) => code >> 11 !== 0xd800 >> 11,
  );
  // Padded to whole words, so that `lead` decides how a character lies across two of them.
  const texts = codes
    .map((code) => lead + String.fromCodePoint(code))
    .map((text) => text + '.'.repeat(8 - Buffer.byteLength(text)));
  const column = columnFromValues('String', texts);
  for (const [to, method] of [
    ['upper', 'toUpperCase'],
    ['lower', 'toLowerCase'],
  ]) {
    const changed = columnValues(changeCase(column, to), 'String');
    expect(texts.filter((text, row) => changed[row] !== text[method]())).toEqual([]);
  }
});
