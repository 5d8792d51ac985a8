import type { ByteBuffer } from '$lib/data/byte-buffer';
import type { ReadableFile } from '$lib/engine/host';
import { decoderFor, type Decoder } from './decode';
import { findMark, LONGEST_MARK, unitBytesOf, type Encoding } from './encodings';

const LF = 0x0a;
const CR = 0x0d;
const SEARCH_BYTES = 1 << 16;

/** A stream of UTF-8, which holds invalid bytes wherever its source did. */
export interface TextStream {
  /** How far into the source it has read. */
  readonly position: number;
  /** Appends the text of up to `count` more bytes of the source. Returns false at the end. */
  fill(buffer: ByteBuffer, count: number): Promise<boolean>;
}

/** An open text file, whole or in parts. */
export class TextSource {
  private constructor(
    private readonly file: ReadableFile,
    /** A byte-order mark overrules the encoding that was asked for. */
    readonly encoding: Encoding,
    private readonly markLength: number,
    /** Kept because a pipe cannot give them again. */
    private readonly head: Uint8Array,
  ) {}

  static async open(file: ReadableFile, encoding: Encoding): Promise<TextSource> {
    const buffer = new Uint8Array(LONGEST_MARK);
    const head = buffer.subarray(0, await file.read(buffer, 0));
    const mark = findMark(head);
    return new TextSource(file, mark?.encoding ?? encoding, mark?.length ?? 0, head);
  }

  get size(): number {
    return this.file.size;
  }

  /** The text between two positions in the file, each the start of a line. */
  stream(start = 0, end = Infinity): TextStream {
    const decode: Decoder = decoderFor(this.encoding);
    let position = Math.max(start, this.markLength);
    let piece = new Uint8Array();
    return {
      get position() {
        return position;
      },
      fill: async (buffer, count) => {
        const wanted = Math.max(0, Math.min(count, end - position));
        const direct = this.encoding.kind === 'utf-8';
        if (!direct && piece.length < wanted) piece = new Uint8Array(wanted);
        const into = direct ? buffer.reserve(wanted).subarray(buffer.size) : piece;
        const got = await this.read(into.subarray(0, wanted), position);
        position += got;
        if (direct) buffer.size += got;
        else decode(piece.subarray(0, got), buffer);
        return got > 0;
      },
    };
  }

  /** The first position, from `position` on, at which a line that is not empty starts. */
  async lineStart(position: number): Promise<number> {
    if (position <= this.markLength) return position <= 0 ? 0 : this.lineStart(this.markLength + 1);
    const unit = unitBytesOf(this.encoding);
    const lowByte = this.encoding.kind === 'wide' && !this.encoding.littleEndian ? unit - 1 : 0;
    const bytes = new Uint8Array(SEARCH_BYTES);
    let afterBreak = false;
    for (let base = (Math.ceil(position / unit) - 1) * unit; base < this.size;) {
      const got = await this.file.read(bytes, base);
      if (got < unit) break;
      for (let at = 0; at + unit <= got; at += unit, base += unit) {
        let isBreak = bytes[at + lowByte] === LF || bytes[at + lowByte] === CR;
        for (let other = 0; other < unit; other++) isBreak &&= other === lowByte || bytes[at + other] === 0;
        if (afterBreak && !isBreak) return base;
        afterBreak = isBreak;
      }
    }
    return this.size;
  }

  private async read(into: Uint8Array, position: number): Promise<number> {
    if (into.length === 0) return 0;
    if (position >= this.head.length) return this.file.read(into, position);
    const kept = this.head.subarray(position, position + into.length);
    into.set(kept);
    return kept.length;
  }
}
