// Two things that are often done to text, and need no decoding.
import { BytesBuilder } from '$lib/data/bytes-builder';
import { allocateColumn, isNull, type BytesColumn, type Int64Column } from '$lib/data/column';

/** In UTF-16 units, as Java counts. That of a null is 0. */
export function textLengths(texts: BytesColumn): Int64Column {
  const { values, offsets } = texts;
  const lengths = allocateColumn('int64', texts.length);
  for (let row = 0; row < texts.length; row++) {
    if (isNull(texts, row)) continue;
    let units = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if ((values[at] & 0xc0) !== 0x80) units += values[at] >= 0xf0 ? 2 : 1;
    }
    lengths.values[2 * row] = units;
  }
  return lengths;
}

/** A row is null if any of its parts is. */
export function joinTexts(parts: readonly BytesColumn[]): BytesColumn {
  const { length } = parts[0];
  const out = new BytesBuilder(length);
  for (let row = 0; row < length; row++) {
    if (parts.some((part) => isNull(part, row))) {
      out.pushNull();
      continue;
    }
    for (const { values, offsets } of parts) out.appendBytes(values, offsets[row], offsets[row + 1]);
    out.endRow();
  }
  return out.finish();
}
