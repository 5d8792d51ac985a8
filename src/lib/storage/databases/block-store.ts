// A tree of files within three, because a browser opens files slowly and PostgreSQL has a thousand. `blocks` holds
// their bytes. A log holds which blocks are whose: a first line with the whole tree, and then a line for each change.
// Bytes are written before the line that names them, so the tree is whole wherever a worker is ended.
import { encodeUtf8 } from '$lib/data/utf8';
import { BLOCK, BlockTree, FORMAT, HOLE, inRuns, type Change, type Entry, type Start } from './block-tree';
import { readText, writeAll, type SyncFile } from './shelf';

/** The logs take turns, so that one is whole while the other is written afresh. */
export const STORE_FILES = ['blocks', 'log-0', 'log-1'];

export class BlockStore extends BlockTree {
  private blockCount = 0;
  /** Until `keep`, nothing is logged: a database that was only half made is not there. */
  private log: SyncFile | undefined;
  private logSize = 0;
  private readonly data: SyncFile;

  constructor(private readonly files: readonly SyncFile[]) {
    super(files.slice(1).map(readText));
    this.data = files[0];
    const used = new Set([...this.entries.values()].flatMap(({ blocks }) => blocks));
    for (const block of used) this.blockCount = Math.max(this.blockCount, block + 1);
    this.free = Array.from({ length: this.blockCount }, (_, block) => block)
      .filter((block) => !used.has(block))
      .reverse();
    this.data.truncate(this.blockCount * BLOCK);
    if (this.isStored) this.keep();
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
}
