// What can be done with the files of a project.
import { fileNameOf } from '$lib/engine/paths';
import { PROJECT_CONFIG_FILE } from '$lib/engine/project/project';
import { convertedPath, isKettleFile, isKettleFlow } from '$lib/formats/kettle/names';
import { flowKindOf } from '$lib/model/flow/flow';
import { isWithin, parentOf } from '$lib/storage/project-files';
import { metadataAt } from '../metadata/paths';
import { askForText, askToConfirm, askToPick } from '../ui/ask';
import { countOf, formatBytes } from '../ui/format';
import { dialogs } from '../ui/dialogs.svelte';
import { toasts } from '../ui/toasts.svelte';
import { chooseLocalFiles, download } from '../ui/transfer';
import { Folder } from 'lucide';
import type { OpenProject } from './open-project.svelte';

function below(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function hasForm(project: OpenProject, path: string): boolean {
  return path === PROJECT_CONFIG_FILE || metadataAt(project, path) !== undefined;
}

/** Converts the Kettle files among these. */
export async function convertArrivals(project: OpenProject, paths: readonly string[]): Promise<void> {
  if (paths.some(isKettleFile)) await (await import('./moving/kettle')).importKettle(project, paths);
}

/** Metadata and the project's settings open in their forms, a Kettle file as its conversion, and the rest in a tab. */
export async function openFile(project: OpenProject, path: string): Promise<unknown> {
  if (isKettleFlow(path)) {
    const converted = convertedPath(path);
    return (await project.files.info(converted))
      ? project.tabs.open(converted)
      : convertArrivals(project, [path]);
  }
  if (path === PROJECT_CONFIG_FILE)
    return (await import('../metadata/variables')).editProjectVariables(project);
  const object = metadataAt(project, path);
  const forms = object && (await import('../metadata/editing'));
  return object && forms?.kindOf(object.type)
    ? forms.editMetadata(project, object.type, object.name)
    : project.tabs.open(path);
}

/** Copies a file from the computer into the project, under a free name, and gives its path. */
export async function addFile(project: OpenProject, file: File, folder = ''): Promise<string> {
  const path = await project.files.freePath(below(folder, file.name));
  await toasts.during(`Adding ${file.name} (${formatBytes(file.size)})…`, project.files.write(path, file));
  return path;
}

export async function uploadFiles(project: OpenProject, folder = ''): Promise<void> {
  const added: string[] = [];
  for (const file of await chooseLocalFiles({ multiple: true }))
    added.push(await addFile(project, file, folder));
  await convertArrivals(project, added);
}

/** Files, and folders with all in them, dropped from the computer. */
export async function addDropped(
  project: OpenProject,
  transfer: DataTransfer,
  folder: string,
): Promise<void> {
  // The browser empties `transfer` at the first await.
  const items = [...transfer.items].map((item) => ({
    entry: item.webkitGetAsEntry(),
    file: item.getAsFile(),
  }));
  const added: string[] = [];
  for (const { entry, file } of items) {
    if (entry?.isDirectory) added.push(...(await addEntry(project, entry, folder)));
    else if (file) added.push(await addFile(project, file, folder));
  }
  await convertArrivals(project, added);
}

/** Gives the paths of the files. */
async function addEntry(project: OpenProject, entry: FileSystemEntry, folder: string): Promise<string[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [await addFile(project, file, folder)];
  }
  const added: string[] = [];
  const inner = below(folder, entry.name);
  await project.files.makeFolder(inner);
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let children; (children = await next()).length > 0;) {
    for (const child of children)
      if (child.name !== '.git') added.push(...(await addEntry(project, child, inner)));
  }
  return added;
}

export function showHistory(project: OpenProject, path: string): Promise<void> {
  return dialogs.open(import('../history/HistoryDialog.svelte'), { project, path });
}

export async function downloadFile(project: OpenProject, path: string): Promise<void> {
  await project.saved();
  download(await project.files.blob(path), fileNameOf(path));
}

/** Gives its path. */
export async function newEntry(
  project: OpenProject,
  kind: 'file' | 'folder',
  folder: string,
): Promise<string | undefined> {
  const check = (name: string): string | undefined =>
    flowKindOf(name) ? 'Make a pipeline or workflow with New.' : project.newPathProblem(below(folder, name));
  const name = await askForText({ title: `New ${kind}`, label: 'Name', action: 'Create', check });
  if (!name) return undefined;
  const path = below(folder, name);
  await (kind === 'folder' ? project.files.makeFolder(path) : project.files.write(path, new Uint8Array()));
  if (kind === 'file') await project.tabs.open(path);
  return path;
}

export async function renameEntry(project: OpenProject, path: string): Promise<void> {
  const extension = flowKindOf(path) ? path.slice(path.lastIndexOf('.')) : '';
  const pathOf = (name: string): string =>
    below(parentOf(path), name.endsWith(extension) ? name : name + extension);
  const name = await askForText({
    title: `Rename ${fileNameOf(path)}`,
    label: 'Name',
    action: 'Rename',
    value: fileNameOf(path.slice(0, path.length - extension.length)),
    help: 'Pipelines and workflows that use it will follow.',
    check: (answer) =>
      pathOf(answer).toLowerCase() === path.toLowerCase()
        ? undefined
        : project.newPathProblem(pathOf(answer)),
  });
  if (name) await moveEntry(project, path, pathOf(name));
}

export async function askToMove(project: OpenProject, path: string): Promise<void> {
  const folders = ['', ...project.entries.filter(({ kind }) => kind === 'folder').map((entry) => entry.path)];
  const items = folders
    .filter((folder) => folder !== parentOf(path) && (folder === '' || !isWithin(folder, path)))
    .map((folder) => ({ folder, label: folder || 'Top of the project', group: 'Folders', icon: Folder }));
  const chosen = await askToPick({
    title: `Move ${fileNameOf(path)}`,
    placeholder: 'Search for a folder to move it to',
    items,
  });
  if (chosen) await moveInto(project, path, chosen.folder);
}

export function moveInto(project: OpenProject, path: string, folder: string): Promise<void> {
  return moveEntry(project, path, below(folder, fileNameOf(path)));
}

async function moveEntry(project: OpenProject, from: string, to: string): Promise<void> {
  if (from === to) return;
  const { followMove, movedPath } = await import('./references');
  await project.saved();
  await project.files.move(from, to);
  project.tabs.follow((path) => movedPath(path, { from, to }));
  const changed = await followMove(project, { from, to });
  if (changed.length > 0)
    toasts.info(
      `Updated ${changed.length > 3 ? countOf(changed.length, 'file') : changed.map(fileNameOf).join(', ')} to match.`,
    );
}

export async function deleteEntry(project: OpenProject, path: string): Promise<void> {
  const inside = project.entries.filter(
    (entry) => entry.kind === 'file' && entry.path.startsWith(`${path}/`),
  );
  const message = `${inside.length > 0 ? `It holds ${countOf(inside.length, 'file')}. ` : ''}This cannot be undone.`;
  if (
    !(await askToConfirm({ title: `Delete ${fileNameOf(path)}?`, message, action: 'Delete', danger: true }))
  )
    return;
  await project.saved();
  await project.files.remove(path);
  for (const tab of project.tabs.all) if (tab.path && isWithin(tab.path, path)) project.tabs.remove(tab);
}
