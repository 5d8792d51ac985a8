// A project from a list of files, be they in a zip or a folder.
import { UserError } from '$lib/data/errors';
import { PROJECT_CONFIG_FILE } from '$lib/engine/project/project';
import type { Project } from './database';
import { checkPath, type ProjectFiles } from './project-files';
import { buildProject } from './projects';

export interface IncomingFile {
  readonly path: string;
  readonly size: number;
  /** Absent for a folder. */
  copyTo?(files: ProjectFiles, path: string): Promise<void>;
}

const CLUTTER = /(^|\/)(\.git|__MACOSX|\.DS_Store|Thumbs\.db)(\/|$)/;

export async function importFiles(name: string, incoming: readonly IncomingFile[]): Promise<Project> {
  const kept = incoming.filter(({ path }) => !CLUTTER.test(path));
  if (kept.length === 0) throw new UserError(`There are no files in ${name}.`);
  for (const { path } of kept) checkPath(path);
  await checkRoom(
    name,
    kept.reduce((sum, { size }) => sum + size, 0),
  );
  const wrapper = wrappingFolder(kept);
  return buildProject(name, async (files) => {
    for (const { path, copyTo } of kept) {
      const inner = path.slice(wrapper.length);
      await (copyTo ? copyTo(files, inner) : files.makeFolder(inner));
    }
  });
}

/** From `<input webkitdirectory>`. */
export function importFolder(chosen: readonly File[]): Promise<Project> {
  const incoming = chosen.map((file): IncomingFile => ({
    path: file.webkitRelativePath,
    size: file.size,
    copyTo: (files, path) => files.write(path, file),
  }));
  return importFiles(incoming[0]?.path.split('/')[0] ?? 'the folder', incoming);
}

/** The folders, with a slash at the end, that hold everything and so are no part of the project. */
function wrappingFolder(incoming: readonly IncomingFile[]): string {
  const paths = incoming.filter(({ copyTo }) => copyTo).map(({ path }) => path);
  const config = paths.find((path) => path.endsWith(`/${PROJECT_CONFIG_FILE}`));
  const candidates = [config?.slice(0, -PROJECT_CONFIG_FILE.length), `${paths[0]?.split('/')[0]}/`];
  const holdsAll = (folder: string): boolean =>
    incoming.every(({ path }) => path.startsWith(folder) || folder.startsWith(`${path}/`));
  return (
    candidates.find(
      (folder) => folder && paths.every((path) => path.startsWith(folder)) && holdsAll(folder),
    ) ?? ''
  );
}

async function checkRoom(name: string, size: number): Promise<void> {
  const { quota = Infinity, usage = 0 } = await navigator.storage.estimate();
  const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6).toLocaleString('en-US')} MB`;
  if (size > quota - usage)
    throw new UserError(
      `${name} needs ${megabytes(size)}, and the browser has ${megabytes(quota - usage)} free.`,
    );
}
