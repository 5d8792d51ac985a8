// The lines of a text stream, as Hop's Text file input ends them.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import type { TextStream } from './text-source';

const LF = 0x0a;
const CR = 0x0d;
const MEBIBYTE = 1 << 20;
export const MAX_ROW_BYTES = 64 * MEBIBYTE;

/** `mixed` ends a line at LF and drops every CR, `Unix` ends one at either, and `DOS` insists on the pair. */
export type LineFormat = 'mixed' | 'DOS' | 'Unix';

/** Where the line that starts at `start` has its LF, or -1 if an enclosure is still open at `size`, where one stands. */
export type LineEndFinder = (bytes: Uint8Array, start: number, size: number) => number;

export function rowTooLong(place: string, isUnclosed: boolean): UserError {
  const hint = isUnclosed ? ' An enclosure opens there and does not close.' : '';
  return new UserError(
    `The row at ${place} is longer than the limit of ${MAX_ROW_BYTES / MEBIBYTE} MB.${hint}`,
  );
}

export class UnclosedEnclosureError extends UserError {
  constructor(place: string) {
    super(`An enclosure opens in the row at ${place}, and is never closed.`);
  }
}

export class LineReader {
  /** The line last taken: where it is in `bytes`, without its end, and its number from 1. */
  start = 0;
  end = 0;
  line = 0;

  private readonly buffer = new ByteBuffer();
  private position = 0;
  private nextLine = 1;
  private ended = false;
  private isUnclosed = false;
  /** As on old Macs. Undefined until a line break has been seen. */
  private hasOnlyReturns: boolean | undefined;

  constructor(
    private readonly stream: TextStream,
    private readonly format: LineFormat,
    /** Names a line for a message, such as "line 7 of a.csv". */
    private readonly place: (line: number) => string,
    /** Given where an enclosure may hold line breaks. */
    private readonly findEnd?: LineEndFinder,
    private readonly readBytes = MEBIBYTE,
  ) {}

  get bytes(): Uint8Array {
    return this.buffer.bytes;
  }

  /** Moves to the next line. False where `fill` must come first. */
  take(): boolean {
    const { bytes, size } = this.buffer;
    const start = this.position;
    if (start >= size) return false;
    let end = this.findEnd ? this.findEnd(bytes, start, size) : bytes.indexOf(LF, start);
    this.isUnclosed = end < 0;
    if (end < 0 && this.ended) throw new UnclosedEnclosureError(this.place(this.nextLine));
    if (end < 0 || (end === size && !this.ended)) return false;
    this.line = this.nextLine++;
    if (this.findEnd)
      for (let at = bytes.indexOf(LF, start); at < end; at = bytes.indexOf(LF, at + 1)) this.nextLine++;
    this.position = end + 1;
    if (this.format === 'DOS') {
      if (end > start && bytes[end - 1] === CR) end--;
      else if (end < size) throw this.notDos(this.line);
    }
    this.start = start;
    this.end = end;
    return true;
  }

  /** Reads on. False at the end. */
  async fill(): Promise<boolean> {
    const { buffer } = this;
    if (this.ended) return false;
    buffer.bytes.copyWithin(0, this.position, buffer.size);
    const kept = (buffer.size -= this.position);
    this.position = 0;
    if (kept > MAX_ROW_BYTES) throw rowTooLong(this.place(this.nextLine), this.isUnclosed);
    // An unfinished line is searched again from its start. Doubling keeps that linear.
    const count = Math.max(this.readBytes, Math.min(kept, MAX_ROW_BYTES + 1 - kept));
    this.ended = !(await this.stream.fill(buffer, count));
    this.mendReturns(kept);
    buffer.reserve(1)[buffer.size] = LF;
    return true;
  }

  private mendReturns(from: number): void {
    const { buffer, format } = this;
    const fresh = buffer.bytes.subarray(from, buffer.size);
    const first = fresh.indexOf(CR);
    if (this.hasOnlyReturns === undefined && fresh.includes(LF)) this.hasOnlyReturns = false;
    if (first < 0) return;
    // One at the very end may have its LF in the next piece.
    if (first < fresh.length - 1) this.hasOnlyReturns ??= true;
    if (format === 'DOS') {
      if (this.hasOnlyReturns) throw this.notDos(1);
      return;
    }
    const endsLine = format === 'Unix' || this.hasOnlyReturns;
    let to = first;
    for (let at = first; at < fresh.length; at++) {
      if (fresh[at] !== CR) fresh[to++] = fresh[at];
      else if (endsLine) fresh[to++] = LF;
    }
    buffer.size = from + to;
  }

  private notDos(line: number): UserError {
    return new UserError(`The end of ${this.place(line)} is not CR LF. Set 'Line ends' to Any.`);
  }
}
