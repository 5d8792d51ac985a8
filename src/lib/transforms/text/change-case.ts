import { BytesBuilder } from '$lib/data/bytes-builder';
import type { BytesColumn } from '$lib/data/column';
import { decodeUtf8 } from '$lib/data/utf8';

export type LetterCase = 'upper' | 'lower';

const TWO_BYTE_LIMIT = 0x800;
const CAPITAL_SIGMA = 0x3a3;
const UNKNOWN = 0;
const IRREGULAR = 1;

function change(text: string, to: LetterCase): string {
  return to === 'upper' ? text.toUpperCase() : text.toLowerCase();
}

/** For each character up to U+FFFF, as it is met: the one of as many bytes that it becomes. */
const TABLES = { upper: new Uint16Array(0x10000), lower: new Uint16Array(0x10000) };

function learn(code: number, to: LetterCase): number {
  const changed = change(String.fromCharCode(code), to);
  const result = changed.charCodeAt(0);
  const sameSize =
    changed.length === 1 && result >= 0x80 && result < TWO_BYTE_LIMIT === code < TWO_BYTE_LIMIT;
  // Which small sigma is right depends on the letters around it.
  const regular = sameSize && !(to === 'lower' && code === CAPITAL_SIGMA);
  return (TABLES[to][code] = regular ? result : IRREGULAR);
}

/** Appends a cell in the other case, unless it has a character that needs more than a table. */
function appendByTable(
  source: Uint8Array,
  at: number,
  end: number,
  out: BytesBuilder,
  to: LetterCase,
): boolean {
  const table = TABLES[to];
  const firstLetter = to === 'upper' ? 0x61 : 0x41;
  const target = out.reserve(end - at);
  let size = out.size;
  while (at < end) {
    const lead = source[at++];
    if (lead < 0x80) {
      target[size++] = (lead - firstLetter) >>> 0 < 26 ? lead ^ 0x20 : lead;
      continue;
    }
    const wide = lead >= 0xe0;
    if (lead < 0xc2 || lead >= 0xf0 || at + (wide ? 2 : 1) > end) return false;
    let code = ((lead & 0x1f) << 6) | (source[at++] & 0x3f);
    if (wide) code = (code << 6) | (source[at++] & 0x3f);
    const result = table[code] === UNKNOWN ? learn(code, to) : table[code];
    if (result === IRREGULAR) return false;
    if (wide) target[size++] = 0xe0 | (result >> 12);
    target[size++] = wide ? 0x80 | ((result >> 6) & 0x3f) : 0xc0 | (result >> 6);
    target[size++] = 0x80 | (result & 0x3f);
  }
  out.size = size;
  return true;
}

export function changeCase(column: BytesColumn, to: LetterCase): BytesColumn {
  const { values, offsets, length, validity } = column;
  const out = new BytesBuilder(length, offsets[length] - offsets[0]);
  for (let row = 0; row < length; row++) {
    if (!appendByTable(values, offsets[row], offsets[row + 1], out, to)) {
      out.appendText(change(decodeUtf8(values, offsets[row], offsets[row + 1]), to));
    }
    out.endRow();
  }
  return { ...out.finish(), validity };
}
