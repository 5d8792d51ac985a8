// Finding files by folder and wildcard. Hop's wildcards are regular expressions that must match a whole name.
import { JavaRegex } from '$lib/data/java-regex';
import type { FileInfo, FileSystem } from './host';

/** The context of a transform or of an action is one. */
export interface FileWorker {
  readonly files: FileSystem;
  checkpoint(): Promise<void>;
}

export interface FoundFile extends FileInfo {
  /** In full. */
  readonly path: string;
  /** From the folder that was searched. For a file that was named itself, its name. */
  readonly relative: string;
}

export interface WalkOptions {
  readonly subfolders?: boolean;
  /** For work that deletes or moves, which must not reach outside the folder. */
  readonly skipsLinkedFolders?: boolean;
}

/** A file, or the files of a folder. A blank wildcard rules nothing out. */
export interface FileSearch extends WalkOptions {
  readonly path: string;
  readonly include?: string;
  readonly exclude?: string;
}

/** The filter takes the spellings of one file's name. `include` must match one of them, and `exclude` none. */
export function nameFilter(include = '', exclude = ''): (...spellings: string[]) => boolean {
  const [wanted, unwanted] = [include, exclude].map((pattern) =>
    pattern ? new JavaRegex(pattern) : undefined,
  );
  return (...spellings) =>
    (!wanted || spellings.some((name) => wanted.matches(name))) &&
    !spellings.some((name) => unwanted?.matches(name));
}

export function pathInFolder(folder: string, relative: string): string {
  return `${folder.replace(/\/$/, '')}/${relative}`;
}

/** Files and folders by name, each folder after what is in it. */
export function walkFolder(
  worker: FileWorker,
  folder: string,
  options: WalkOptions = {},
): AsyncIterable<FoundFile> {
  const base = worker.files.resolve(folder);
  // A link within a linked folder is not followed, so that a loop of links ends.
  async function* visit(prefix: string, followsLinks: boolean): AsyncIterable<FoundFile> {
    await worker.checkpoint();
    for (const info of await worker.files.list(pathInFolder(base, prefix))) {
      const relative = prefix + info.name;
      if (info.kind === 'folder' && options.subfolders && (followsLinks || !info.isLink))
        yield* visit(`${relative}/`, followsLinks && !info.isLink);
      yield { ...info, path: pathInFolder(base, relative), relative };
    }
  }
  return visit('', !options.skipsLinkedFolders);
}

export async function findOne(files: FileSystem, path: string): Promise<FoundFile | undefined> {
  const info = await files.info(path);
  return info && { ...info, path: files.resolve(path), relative: info.name };
}

/** Undefined where nothing is at the path. Wildcards do not apply to a file that is named itself. */
export async function findFiles(
  worker: FileWorker,
  search: FileSearch,
  spellingsOf = (file: FoundFile): string[] => [file.name],
): Promise<FoundFile[] | undefined> {
  const named = await findOne(worker.files, search.path);
  if (named?.kind !== 'folder') return named && [named];
  const fits = nameFilter(search.include, search.exclude);
  const found: FoundFile[] = [];
  for await (const file of walkFolder(worker, named.path, search))
    if (file.kind === 'file' && fits(...spellingsOf(file))) found.push(file);
  return found;
}
