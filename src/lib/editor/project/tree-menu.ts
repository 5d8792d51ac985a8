import { fileNameOf } from '$lib/engine/paths';
import { isKettleFlow } from '$lib/formats/kettle/names';
import type { ProjectEntry } from '$lib/storage/database';
import { Braces, Download, FilePlus, FolderInput, FolderPlus, History, Pencil, Trash2, Upload } from 'lucide';
import type { MenuEntry } from '../ui/menu.svelte';
import {
  askToMove,
  deleteEntry,
  downloadFile,
  newEntry,
  renameEntry,
  showHistory,
  uploadFiles,
} from './file-actions';
import type { OpenProject } from './open-project.svelte';

/** `reveal` unfolds a folder, so that what was put in it shows. */
export function folderMenu(
  project: OpenProject,
  folder: string,
  reveal: (folder: string) => void,
): MenuEntry[] {
  const then = (work: Promise<unknown>): Promise<void> => work.then(() => reveal(folder));
  return [
    { label: 'Upload files', icon: Upload, run: () => then(uploadFiles(project, folder)) },
    { label: 'New folder', icon: FolderPlus, run: () => then(newEntry(project, 'folder', folder)) },
    { label: 'New text file', icon: FilePlus, run: () => then(newEntry(project, 'file', folder)) },
  ];
}

export function entryMenu(
  project: OpenProject,
  { kind, path }: ProjectEntry,
  reveal: (folder: string) => void,
): MenuEntry[] {
  const asText =
    fileNameOf(path).endsWith('.json') || isKettleFlow(path)
      ? [{ label: 'Edit as text', icon: Braces, run: () => project.tabs.open(path) }]
      : [];
  return [
    ...(kind === 'folder'
      ? folderMenu(project, path, reveal)
      : [
          ...asText,
          { label: 'Download', icon: Download, run: () => downloadFile(project, path) },
          { label: 'History', icon: History, run: () => showHistory(project, path) },
        ]),
    'separator',
    { label: 'Rename', icon: Pencil, hint: 'F2', run: () => renameEntry(project, path) },
    { label: 'Move to…', icon: FolderInput, run: () => askToMove(project, path) },
    'separator',
    { label: 'Delete', icon: Trash2, hint: 'Del', danger: true, run: () => deleteEntry(project, path) },
  ];
}
