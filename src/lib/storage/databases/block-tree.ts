// Which blocks of a block store are whose, as its logs tell it.
import { DatabaseError } from '$lib/engine/database/link';

export const FORMAT = 1;
export const BLOCK = 8192;
/** A block that was never written. */
export const HOLE = -1;

export interface Entry {
  /** Undefined once it is removed. */
  path: string | undefined;
  readonly isFolder: boolean;
  size: number;
  readonly blocks: number[];
}

export type Change =
  | [kind: 'folder' | 'file' | 'remove', path: string]
  | [kind: 'move', path: string, to: string]
  | [kind: 'size', path: string, size: number, first: number, blocks: number[]];

export interface Start {
  readonly format: number;
  readonly generation: number;
  readonly changes: Change[];
}

export class BlockTree {
  /** By path. The root's is empty, and the others begin with a slash. */
  readonly entries = new Map<string, Entry>();
  /** Whether there was a log. */
  readonly isStored: boolean;
  protected free: number[] = [];
  protected generation: number;

  constructor(logs: readonly string[]) {
    const [newest] = logs
      .map((log) => log.split('\n').slice(0, -1))
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.map((line) => JSON.parse(line)) as [Start, ...Change[]])
      .sort((a, b) => b[0].generation - a[0].generation);
    const [start, ...later] = newest ?? [{ format: FORMAT, generation: 0, changes: [['folder', '']] }];
    if (start.format > FORMAT) throw new DatabaseError('A later version of Sluice stored it.');
    this.isStored = !!newest;
    this.generation = start.generation;
    for (const change of [...start.changes, ...later]) this.apply(change);
  }

  /** A file's bytes, from those of all the blocks. */
  blobOf({ blocks, size }: Entry, data: Blob): Blob {
    const parts: BlobPart[] = [];
    inRuns(blocks, 0, size, (from, to, at) => {
      const part = at < 0 ? new Blob() : data.slice(at, at + to - from);
      parts.push(part, new Uint8Array(to - from - part.size));
    });
    return new Blob(parts);
  }

  protected apply(change: Change): void {
    const [kind, path] = change;
    if (kind === 'size') {
      const [, , size, first, blocks] = change;
      const entry = this.entries.get(path)!;
      while (entry.blocks.length < first) entry.blocks.push(HOLE);
      blocks.forEach((block, index) => (entry.blocks[first + index] = block));
      entry.size = size;
      this.release(entry.blocks.splice(Math.ceil(size / BLOCK)));
    } else if (kind === 'move') {
      if (change[2] === path) return;
      this.remove(change[2]);
      for (const [old, entry] of [...this.entries]) {
        if (old !== path && !old.startsWith(`${path}/`)) continue;
        this.entries.delete(old);
        this.entries.set((entry.path = change[2] + old.slice(path.length)), entry);
      }
    } else {
      this.remove(path);
      if (kind !== 'remove')
        this.entries.set(path, { path, isFolder: kind === 'folder', size: 0, blocks: [] });
    }
  }

  private remove(path: string): void {
    const entry = this.entries.get(path);
    if (!entry) return;
    this.entries.delete(path);
    this.release(Object.assign(entry, { path: undefined, size: 0 }).blocks.splice(0));
  }

  private release(blocks: number[]): void {
    for (const block of blocks.reverse()) if (block !== HOLE) this.free.push(block);
  }
}

/** Visits a span of a file in the longest pieces that lie together. `at` is negative for a hole. */
export function inRuns(
  blocks: readonly number[],
  position: number,
  size: number,
  visit: (from: number, to: number, at: number) => void,
): void {
  for (let from = 0; from < size;) {
    const index = Math.floor((position + from) / BLOCK);
    const block = blocks[index] ?? HOLE;
    let count = 1;
    while (
      block !== HOLE &&
      (index + count) * BLOCK < position + size &&
      blocks[index + count] === block + count
    )
      count++;
    const to = Math.min(size, (index + count) * BLOCK - position);
    visit(from, to, block * BLOCK + ((position + from) % BLOCK));
    from = to;
  }
}
