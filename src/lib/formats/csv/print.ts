// From columns of text to the lines of a delimited or fixed-width file.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { BytesBuilder } from '$lib/data/bytes-builder';
import { ByteView, copyCell, interleave } from '$lib/data/cell-copy';
import { isNull, type BytesColumn } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { bytesAt } from '$lib/data/kernels/ranges';
import { withSimd } from '$lib/data/simd/machine';
import { copyBytes, encodeUtf8 } from '$lib/data/utf8';
import { characterBytes } from '../text/utf8-bytes';
import type { Dialect } from './scanner';

const SPACE = 0x20;
const QUESTION_MARK = 0x3f;

/** Cuts or pads each cell to `width` of Java's characters, where one past U+FFFF counts twice. */
export function fitWidth(column: BytesColumn, width: number, padsNulls: boolean): BytesColumn {
  const { values, offsets, length } = column;
  const out = new BytesBuilder(length, length * width);
  for (let row = 0; row < length; row++) {
    const missing = isNull(column, row);
    const end = missing ? offsets[row] : offsets[row + 1];
    let room = missing && !padsNulls ? 0 : width;
    let at = offsets[row];
    while (at < end && room >= (values[at] >= 0xf0 ? 2 : 1)) {
      room -= values[at] >= 0xf0 ? 2 : 1;
      at += characterBytes(values[at]);
    }
    out.appendBytes(values, offsets[row], at);
    // Room with text left over means that the cut falls inside a character.
    out.reserve(room).fill(at < end ? QUESTION_MARK : SPACE, out.size, out.size + room);
    out.size += room;
    out.endRow();
  }
  return out.finish();
}

export class Encloser {
  private readonly separator: Uint8Array;
  private readonly enclosure: Uint8Array;
  private readonly suspects = new Uint8Array(256);

  constructor({ separator, enclosure }: Dialect) {
    this.separator = encodeUtf8(separator);
    this.enclosure = encodeUtf8(enclosure);
    for (const byte of [0x0a, 0x0d, this.separator[0], this.enclosure[0]]) this.suspects[byte] = 1;
  }

  /** Encloses the cells that hold a separator, an enclosure or a line break, or with `always` all that hold text. */
  enclose(column: BytesColumn, always: boolean): BytesColumn {
    if (this.enclosure.length === 0) return column;
    return this.simdEnclose(column, always) ?? this.encloseCells(column, always);
  }

  private simdEnclose(column: BytesColumn, always: boolean): BytesColumn | null {
    if (this.separator.length !== 1 || this.enclosure.length !== 1) return null;
    const { values, offsets, length, validity } = column;
    const [separator, enclosure, size] = [this.separator[0], this.enclosure[0], offsets[length] - offsets[0]];
    return withSimd(length, (machine) => {
      const { kernels } = machine;
      const text = machine.putText(values, offsets[0], offsets[length]);
      if (!always && !kernels.holdsAny(text + offsets[0], size, separator, enclosure)) return column;
      const cells = machine.put(offsets);
      const [starts, enclosed] = [machine.allocate(4 * (length + 1)), machine.allocate(2 * (size + length))];
      kernels.encloseCells(text, cells, length, separator, enclosure, always, starts, enclosed);
      return machine.textColumn(length, starts, enclosed, validity);
    });
  }

  private encloseCells(column: BytesColumn, always: boolean): BytesColumn {
    const { values, offsets, length } = column;
    const end = offsets[length];
    let suspect = this.nextSuspect(values, offsets[0], end);
    if (suspect === end && !always) return column;
    const { enclosure } = this;
    const bytes = new Uint8Array(2 * (end - offsets[0] + length * enclosure.length));
    const [source, target] = [new ByteView(values), new ByteView(bytes)];
    const starts = new Int32Array(length + 1);
    for (let row = 0, at = 0; row < length; row++) {
      const from = offsets[row];
      const to = offsets[row + 1];
      const isPlain = suspect >= to;
      let needed = always && to > from;
      while (suspect < to) {
        needed ||= this.isSpecial(values, suspect, to);
        suspect = this.nextSuspect(values, needed ? to : suspect + 1, end);
      }
      if (needed) at = copyBytes(enclosure, 0, enclosure.length, bytes, at);
      at = isPlain ? copyCell(source, from, to, target, at) : this.copyDoubling(values, from, to, bytes, at);
      if (needed) at = copyBytes(enclosure, 0, enclosure.length, bytes, at);
      starts[row + 1] = at;
    }
    return { layout: 'bytes', length, validity: column.validity, offsets: starts, values: bytes };
  }

  private nextSuspect(bytes: Uint8Array, start: number, end: number): number {
    const { suspects } = this;
    let at = start;
    while (at < end && suspects[bytes[at]] === 0) at++;
    return at;
  }

  private isSpecial(bytes: Uint8Array, at: number, end: number): boolean {
    if (bytes[at] === 0x0a || bytes[at] === 0x0d || bytesAt(bytes, at, end, this.enclosure)) return true;
    return this.separator.length > 0 && bytesAt(bytes, at, end, this.separator);
  }

  private copyDoubling(bytes: Uint8Array, start: number, end: number, to: Uint8Array, first: number): number {
    const { enclosure } = this;
    let size = first;
    for (let at = start; at < end;) {
      if (bytes[at] === enclosure[0] && bytesAt(bytes, at, end, enclosure)) {
        size = copyBytes(enclosure, 0, enclosure.length, to, size);
        size = copyBytes(enclosure, 0, enclosure.length, to, size);
        at += enclosure.length;
      } else {
        to[size++] = bytes[at++];
      }
    }
    return size;
  }
}

/** Puts cells side by side, a row to a line. */
export class LineJoiner {
  private readonly buffer = new ByteBuffer();

  constructor(
    private readonly separator: Uint8Array,
    private readonly lineEnd: Uint8Array,
  ) {}

  /** Returns a column with a line in each row. Its bytes are reused by the next call. */
  join(cells: readonly BytesColumn[], length: number): BytesColumn {
    const { separator, lineEnd } = this;
    if (cells.length === 0) return this.join([constantColumn('String', null, length) as BytesColumn], length);
    const gaps = cells.map((_, index) => (index < cells.length - 1 ? separator : lineEnd));
    const sizes = cells.map(
      ({ offsets }, index) => offsets[length] - offsets[0] + length * gaps[index].length,
    );
    const values = this.buffer.reserve(sizes.reduce((sum, size) => sum + size));
    const offsets = interleave(cells, gaps, length, new ByteView(values));
    return { layout: 'bytes', length, validity: null, offsets, values };
  }
}
