import { BytesBuilder } from '$lib/data/bytes-builder';
import type { BytesColumn } from '$lib/data/column';
import { encodeUtf8 } from '$lib/data/utf8';

const EXACT = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const ASCII_FOLDED = EXACT.map((byte) => (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte));

/** Replaces a plain text, which must not be empty, without decoding. Only A to Z have a case to ignore. */
export function bytesReplacer(
  search: string,
  replacement: string,
  ignoresCase: boolean,
): (column: BytesColumn) => BytesColumn {
  const fold = ignoresCase ? ASCII_FOLDED : EXACT;
  const wanted = encodeUtf8(search).map((byte) => fold[byte]);
  const inserted = encodeUtf8(replacement);
  const [first] = wanted;
  return (column) => {
    const { values, offsets, length } = column;
    const out = new BytesBuilder(length, offsets[length] - offsets[0]);
    for (let row = 0; row < length; row++) {
      let copied = offsets[row];
      const lastStart = offsets[row + 1] - wanted.length;
      for (let at = copied; at <= lastStart; at++) {
        if (fold[values[at]] !== first) continue;
        let matched = 1;
        while (matched < wanted.length && fold[values[at + matched]] === wanted[matched]) matched++;
        if (matched < wanted.length) continue;
        out.appendBytes(values, copied, at);
        out.appendBytes(inserted);
        copied = at + matched;
        at = copied - 1;
      }
      out.pushBytes(values, copied, offsets[row + 1]);
    }
    return { ...out.finish(), validity: column.validity };
  };
}
