import { ByteBuffer } from '$lib/data/byte-buffer';
import { MAX_ROW_BYTES, rowTooLong, UnclosedEnclosureError } from '../text/line-reader';
import type { TextStream } from '../text/text-source';
import type { CsvScanner } from './scanner';

const READ_BYTES = 1 << 20;

/** Feeds a scanner from a stream. */
export class CsvReader {
  private readonly buffer = new ByteBuffer();
  private position = 0;
  private ended = false;
  /** Whether the last read gave all that was asked for. */
  private isPlentiful = false;
  private fullBatchBytes = 0;

  constructor(
    private readonly stream: TextStream,
    private readonly scanner: CsvScanner,
    /** Names a line for a message, such as "line 7 of a.csv". */
    private readonly place: (line: number) => string,
    private readonly readBytes = READ_BYTES,
  ) {}

  /** Puts up to `maxRows` more rows in the scanner. Returns false at the end. */
  async next(maxRows: number): Promise<boolean> {
    const { buffer, scanner } = this;
    // Otherwise the end of each read would make a small batch. A slow source is not waited for.
    if (this.isPlentiful && buffer.size - this.position < this.fullBatchBytes) await this.refill();
    for (;;) {
      scanner.scan(buffer.reserve(1), this.position, buffer.size, this.ended, maxRows);
      this.position = scanner.end;
      if (scanner.rows === maxRows)
        this.fullBatchBytes = Math.min(scanner.end - scanner.start, this.readBytes);
      if (scanner.rows > 0) return true;
      if (this.ended && !scanner.unclosed) return false;
      if (this.ended) throw new UnclosedEnclosureError(this.place(scanner.line));
      await this.refill();
    }
  }

  private async refill(): Promise<void> {
    const { buffer, scanner } = this;
    buffer.bytes.copyWithin(0, this.position, buffer.size);
    buffer.size -= this.position;
    this.position = 0;
    if (buffer.size > MAX_ROW_BYTES) throw rowTooLong(this.place(scanner.line), scanner.unclosed);
    // An unfinished row is scanned again from its start. Doubling keeps that linear.
    const count = Math.max(this.readBytes, Math.min(buffer.size, MAX_ROW_BYTES + 1 - buffer.size));
    const before = this.stream.position;
    this.ended = !(await this.stream.fill(buffer, count));
    this.isPlentiful = this.stream.position - before === count;
  }
}
