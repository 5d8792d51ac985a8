import type { Batch } from '$lib/data/batch';
import { pack, unpack, type Shape } from '$lib/data/packing';
import type { ScratchFile } from './host';

/** Where a batch lies in a spill. */
export interface SpilledBatch {
  readonly shape: Shape;
  readonly position: number;
  readonly size: number;
}

/** Batches on disk, read back in any order and as often as wanted. */
export class Spill {
  private size = 0;
  private shape: Shape | undefined;

  constructor(private readonly file: ScratchFile) {}

  async write(batch: Batch): Promise<SpilledBatch> {
    const { shape, buffer } = pack(batch, this.shape);
    const position = this.size;
    this.shape = shape;
    this.size += buffer.byteLength;
    await this.file.write(new Uint8Array(buffer), position);
    return { shape, position, size: buffer.byteLength };
  }

  async read({ shape, position, size }: SpilledBatch): Promise<Batch> {
    const buffer = new ArrayBuffer(size);
    await this.file.read(new Uint8Array(buffer), position);
    return unpack({ shape, buffer });
  }

  /** Reuses the space. Nothing written before may be read afterwards. */
  clear(): void {
    this.size = 0;
  }
}
