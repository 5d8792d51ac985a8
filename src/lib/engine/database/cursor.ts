import { pack, unpack, type PackedBatch } from '$lib/data/packing';
import { BatchQueue } from '../batch-queue';
import type { FileSystem } from '../host';
import { Spill } from '../spill';
import type { Line } from './line';

const BYTES_IN_MEMORY = 16 * 2 ** 20;
const ROWS_AT_ONCE = 4096;

/**
 * The rows of a query. When another user wants the link, the rest are set aside: so a reader never holds up a
 * writer, and never reads what that one writes.
 */
export class Cursor {
  private readonly aside = new BatchQueue(BYTES_IN_MEMORY, async () => {
    return (this.spill = new Spill(await this.files.openScratch()));
  });
  private spill: Spill | undefined;
  private hasLink = true;
  /** Met while setting rows aside. It is the reader's, and comes after those rows. */
  private failure: unknown;
  private settingAside: Promise<void> | undefined;
  private isWanted = true;

  constructor(
    private readonly line: Line,
    private readonly files: FileSystem,
  ) {
    line.makeRoom = () => (this.settingAside = this.setAside());
  }

  async read(rows: number): Promise<PackedBatch | undefined> {
    if (this.hasLink) return this.line.useAsItIs((link) => link.read(rows));
    const batch = await this.aside.shift();
    if (!batch && this.failure) throw this.failure;
    return batch && pack(batch);
  }

  /** No more rows are set aside. Gives that work, if it has begun, which may be waiting for a row that never comes. */
  abandon(): Promise<void> | undefined {
    this.isWanted = false;
    return this.settingAside;
  }

  async close(): Promise<void> {
    await this.spill?.remove();
    await this.freeLink();
  }

  private async setAside(): Promise<void> {
    try {
      for (let rows; this.isWanted && (rows = await this.read(ROWS_AT_ONCE));)
        await this.aside.push(unpack(rows));
    } catch (error) {
      this.failure = error;
    }
    await this.freeLink().catch((error) => (this.failure ??= error));
  }

  private async freeLink(): Promise<void> {
    if (!this.hasLink) return;
    this.hasLink = false;
    this.line.makeRoom = undefined;
    await this.line.useAsItIs((link) => link.finish());
  }
}
