// In a browser PostgreSQL's folder lies in a block store. It leaves and enters a project as the folder that it is in Node.
import { messageOf } from '$lib/data/errors';
import { DatabaseError } from '$lib/engine/database/link';
import { isBelow } from '$lib/engine/paths';
import { PROJECT_HOME } from '../host/mounted-files';
import type { ProjectFiles } from '../project-files';
import { STORE_FILES, type BlockStore } from './block-store';
import { BlockTree } from './block-tree';
import { claim, listSlots, readFiles, type Slot } from './shelf';

const COPY_CHUNK = 4 << 20;

export interface PackedEntry {
  readonly path: string;
  /** Absent for a folder. It can be read only until the next entry is asked for. */
  readonly content?: Blob;
}

/** Within the project. Undefined for one outside it, such as a stand-in. */
export function projectPathOf({ path }: Slot): string | undefined {
  return (isBelow(path, PROJECT_HOME) && path.slice(PROJECT_HOME.length + 1)) || undefined;
}

/** The files and folders of a project's embedded PostgreSQL databases. */
export async function* pgliteEntries(files: ProjectFiles): AsyncGenerator<PackedEntry> {
  for (const slot of await listSlots()) {
    const path = slot.project === files.projectId && slot.product === 'pglite' && projectPathOf(slot);
    if (!path) continue;
    const release = await claim(slot).catch((error) => {
      throw new DatabaseError(`Cannot export ${path}: ${messageOf(error)}`);
    });
    try {
      const [data, ...logs] = await readFiles(slot, STORE_FILES);
      const tree = new BlockTree(await Promise.all(logs.map((log) => log.text())));
      const folder = (await holdsFiles(files, path)) ? await files.freePath(path) : path;
      for (const [inner, entry] of tree.entries)
        if (inner)
          yield { path: folder + inner, content: entry.isFolder ? undefined : tree.blobOf(entry, data) };
    } finally {
      release();
    }
  }
}

export async function holdsFiles(files: ProjectFiles, path: string): Promise<boolean> {
  const info = await files.info(path);
  return !!info && (info.kind === 'file' || (await files.children(path)).length > 0);
}

export async function copyFolder(files: ProjectFiles, folder: string, store: BlockStore): Promise<void> {
  for (const { path, kind } of await files.list(folder)) {
    const inner = path.slice(folder.length);
    // Those are Node's marks, and no part of the database.
    if (inner.startsWith('/sluice.')) continue;
    store.change([kind, inner]);
    const content = kind === 'file' ? await files.blob(path) : new Blob();
    for (let at = 0; at < content.size; at += COPY_CHUNK) {
      const chunk = await content.slice(at, at + COPY_CHUNK).arrayBuffer();
      store.write(store.entries.get(inner)!, new Uint8Array(chunk), at);
    }
  }
}
