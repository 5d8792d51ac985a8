import { isBelow } from '$lib/engine/paths';
import type { WrittenFile } from '$lib/remote/messages/native';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { mirrorPath } from '../../mirrored-files';

/** No write of a run can have this time, however coarse the disk's clock. */
const SENT_AT = new Date(2000, 0);

type Snapshot = ReadonlyMap<string, { readonly size: number; readonly modified: number }>;

/** The files of one run. The folder exists only if the run has any. Paths are the client's. */
export class RunFolder {
  readonly mirror: string;
  readonly response: string;

  constructor(readonly path: string) {
    this.mirror = `${path}/files`;
    this.response = `${path}/response`;
  }

  /** It lies in the mirror, however many `..` the path has. */
  locate(path: string): string {
    return this.mirror + mirrorPath(path);
  }

  async makeFolder(path: string): Promise<void> {
    await mkdir(this.locate(path), { recursive: true });
  }

  async write(path: string, offset: number, bytes: Uint8Array): Promise<void> {
    const real = this.locate(path);
    await mkdir(dirname(real), { recursive: true });
    const file = await open(real, existsSync(real) ? 'r+' : 'w');
    try {
      for (let done = 0; done < bytes.length;)
        done += (await file.write(bytes, done, undefined, offset + done)).bytesWritten;
      await file.utimes(SENT_AT, SENT_AT);
    } finally {
      await file.close();
    }
  }

  sizeOf(path: string): number | undefined {
    return statSync(this.locate(path), { throwIfNoEntry: false })?.size;
  }

  snapshot(): Snapshot {
    const names = existsSync(this.mirror)
      ? readdirSync(this.mirror, { recursive: true, encoding: 'utf8' })
      : [];
    const files = names.map(
      (name) => [`/${name.replaceAll('\\', '/')}`, statSync(`${this.mirror}/${name}`)] as const,
    );
    return new Map(
      files
        .filter(([, stats]) => stats.isFile())
        .map(([path, { size, mtimeMs }]) => [path, { size, modified: mtimeMs }]),
    );
  }

  writtenSince(before: Snapshot, roots: readonly string[]): WrittenFile[] {
    return [...this.snapshot()].flatMap(([inner, { size, modified }]) => {
      const root = roots.find((candidate) => isBelow(inner, mirrorPath(candidate)));
      if (!root || before.get(inner)?.modified === modified) return [];
      return [{ path: root + inner.slice(mirrorPath(root).length), size, isNew: !before.has(inner) }];
    });
  }

  /** Frees the room of the files that were sent and that the run left as they were. */
  async dropUnchanged(): Promise<void> {
    for (const [inner, { modified }] of this.snapshot())
      if (modified === SENT_AT.getTime()) await rm(this.mirror + inner);
  }

  async remove(): Promise<void> {
    if (existsSync(this.path)) await rm(this.path, { recursive: true, force: true });
  }
}
