// A tree of files within three, because a browser opens files slowly and PostgreSQL has a thousand. `blocks` holds
// their bytes. A log holds which blocks are whose: a first line with the whole tree, and then a line for each change.
// Bytes are written before the line that names them, so the tree is whole wherever a worker is ended.
import { encodeUtf8 } from '$lib/data/utf8';
import { DatabaseError } from '$lib/engine/database/link';
import { readText, writeAll, type SyncFile } from './shelf';

/** The logs take turns, so that one is whole while the other is written afresh. */
export const STORE_FILES = ['blocks', 'log-0', 'log-1'];

const FORMAT = 1;
const BLOCK = 8192;
/** A block that was never written. */
const HOLE = -1;

export interface Entry {
  /** Undefined once it is removed. */
  path: string | undefined;
  readonly isFolder: boolean;
  size: number;
  readonly blocks: number[];
}

type Change =
  | [kind: 'folder' | 'file' | 'remove', path: string]
  | [kind: 'move', path: string, to: string]
  | [kind: 'size', path: string, size: number, first: number, blocks: number[]];

interface Start {
  readonly format: number;
  readonly generation: number;
  readonly changes: Change[];
}

export class BlockStore {
  /** By path. The root's is empty, and the others begin with a slash. */
  readonly entries = new Map<string, Entry>();
  private free: number[] = [];
  private blockCount = 0;
  private generation = 0;
  /** Until `keep`, nothing is logged: a database that was only half made is not there. */
  private log: SyncFile | undefined;
  private logSize = 0;
  private readonly data: SyncFile;

  constructor(private readonly files: readonly SyncFile[]) {
    this.data = files[0];
    const logs = files.slice(1).map((file) => readText(file).split('\n').slice(0, -1));
    const [newest] = logs
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.map((line) => JSON.parse(line)) as [Start, ...Change[]])
      .sort((a, b) => b[0].generation - a[0].generation);
    const [start, ...later] = newest ?? [{ format: FORMAT, generation: 0, changes: [['folder', '']] }];
    if (start.format > FORMAT) throw new DatabaseError('A later version of Sluice stored it.');
    this.generation = start.generation;
    for (const change of [...start.changes, ...later]) this.apply(change);

    const used = new Set([...this.entries.values()].flatMap(({ blocks }) => blocks));
    for (const block of used) this.blockCount = Math.max(this.blockCount, block + 1);
    this.free = Array.from({ length: this.blockCount }, (_, block) => block)
      .filter((block) => !used.has(block))
      .reverse();
    this.data.truncate(this.blockCount * BLOCK);
    if (newest) this.keep();
  }

  /** From now on, the tree outlasts its worker. */
  keep(): void {
    if (this.log) return;
    const changes = [...this.entries].flatMap(([path, { isFolder, size, blocks }]): Change[] =>
      isFolder
        ? [['folder', path]]
        : [
            ['file', path],
            ['size', path, size, 0, blocks],
          ],
    );
    this.data.flush();
    this.log = this.files[1 + (++this.generation % 2)];
    this.log.truncate(0);
    this.append({ format: FORMAT, generation: this.generation, changes });
    this.log.flush();
  }

  change(change: Change): void {
    this.append(change);
    this.apply(change);
  }

  read(entry: Entry, into: Uint8Array, position: number): number {
    const size = Math.max(0, Math.min(into.length, entry.size - position));
    inRuns(entry.blocks, position, size, (from, to, at) => {
      const part = into.subarray(from, to);
      part.fill(0, at < 0 ? 0 : this.data.read(part, { at }));
    });
    return size;
  }

  write(entry: Entry, bytes: Uint8Array, position: number): void {
    if (entry.path === undefined) return;
    if (position > entry.size) this.resize(entry, position);
    const end = position + bytes.length;
    const first = Math.floor(position / BLOCK);
    const blocks: number[] = [];
    let isGrown = end > entry.size;
    for (let index = first; index * BLOCK < end; index++) {
      const own = entry.blocks[index] ?? HOLE;
      const isCovered = position <= index * BLOCK && end >= (index + 1) * BLOCK;
      blocks.push(own === HOLE ? this.allocate(isCovered) : own);
      isGrown ||= own === HOLE;
    }
    inRuns(blocks, position % BLOCK, bytes.length, (from, to, at) =>
      writeAll(this.data, bytes.subarray(from, to), at),
    );
    if (isGrown) this.change(['size', entry.path, Math.max(entry.size, end), first, blocks]);
  }

  resize(entry: Entry, size: number): void {
    if (size === entry.size) return;
    // What the last block holds past the end must not come to light.
    const tail = Math.min(size - entry.size, (BLOCK - (entry.size % BLOCK)) % BLOCK);
    if (tail > 0) this.write(entry, new Uint8Array(tail), entry.size);
    this.change(['size', entry.path!, size, 0, []]);
  }

  flush(): void {
    this.data.flush();
    this.log?.flush();
  }

  close(): void {
    this.flush();
    for (const file of this.files) file.close();
  }

  private allocate(isOverwritten: boolean): number {
    const block = this.free.pop();
    if (block === undefined) return this.blockCount++;
    if (!isOverwritten) writeAll(this.data, new Uint8Array(BLOCK), block * BLOCK);
    return block;
  }

  private append(line: Change | Start): void {
    if (!this.log) return;
    const bytes = encodeUtf8(`${JSON.stringify(line)}\n`);
    writeAll(this.log, bytes, this.logSize);
    this.logSize += bytes.length;
  }

  private apply(change: Change): void {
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
function inRuns(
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
