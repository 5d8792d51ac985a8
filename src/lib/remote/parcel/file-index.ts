import type { FileInfo, FileSystem } from '$lib/engine/host';
import { fileNameOf, folderOf } from '$lib/engine/paths';

/** Deeper than any project, and the end of a loop of links. */
const DEEPEST = 32;

/** Answers many questions about files with one listing of each folder. Paths are full ones. */
export class FileIndex {
  private readonly folders = new Map<string, Map<string, FileInfo>>();

  constructor(private readonly files: FileSystem) {}

  async info(path: string): Promise<FileInfo | undefined> {
    return (await this.entries(folderOf(path))).get(fileNameOf(path));
  }

  /** Hidden files and folders, such as `.git`, are left out. */
  async filesBelow(folder: string, depth = DEEPEST): Promise<string[]> {
    const found: string[][] = [];
    for (const { name, kind } of (await this.entries(folder)).values()) {
      if (name.startsWith('.')) continue;
      const path = `${folder.replace(/\/$/, '')}/${name}`;
      if (kind === 'file') found.push([path]);
      else if (depth > 0) found.push(await this.filesBelow(path, depth - 1));
    }
    return found.flat();
  }

  /** For a folder that has changed. */
  forget(folder: string): void {
    this.folders.delete(folder);
  }

  private async entries(folder: string): Promise<Map<string, FileInfo>> {
    if (!this.folders.has(folder)) {
      const listed = await this.files.list(folder).catch(() => []);
      this.folders.set(folder, new Map(listed.map((entry) => [entry.name, entry])));
    }
    return this.folders.get(folder)!;
  }
}
