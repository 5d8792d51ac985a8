import type { Batch } from '$lib/data/batch';
import { packedSize, packInto, shapeOf, unpack, type Shape } from '$lib/data/packing';
import type { ScratchFile } from './host';
import type { TransformContext } from './plugin/transform';

/** What code that holds rows needs of its transform. */
export type Resources = Pick<TransformContext, 'batchRows' | 'memoryBudget' | 'openSpill' | 'checkpoint'>;

/** The same resources with a part of the budget, for one of several holders. */
export function shareOf(
  { batchRows, memoryBudget, openSpill, checkpoint }: Resources,
  share: number,
): Resources {
  return { batchRows, memoryBudget: memoryBudget * share, openSpill, checkpoint };
}

// The objects around a column's values, which outweigh them in a small batch.
const BYTES_PER_COLUMN = 400;

/** The memory that keeping a batch takes. */
export function heldSize(batch: Batch): number {
  return batch.byteSize + BYTES_PER_COLUMN * (batch.stored.length + 1);
}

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
  private spare: ArrayBuffer | undefined;

  constructor(private readonly file: ScratchFile) {}

  async write(batch: Batch): Promise<SpilledBatch> {
    const [position, size] = [this.size, packedSize(batch)];
    const shape = (this.shape = shapeOf(batch, this.shape));
    const buffer = this.spare && this.spare.byteLength >= size ? this.spare : new ArrayBuffer(size);
    this.spare = undefined;
    this.size += size;
    packInto(batch, buffer);
    await this.file.write(new Uint8Array(buffer, 0, size), position);
    this.spare = buffer;
    return { shape, position, size };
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

  /** Frees the disk sooner than the end of the transform would. */
  remove(): Promise<void> {
    return this.file.remove();
  }
}
