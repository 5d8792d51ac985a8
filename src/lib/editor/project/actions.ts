// What can be done with projects and their files.
import { fileNameOf } from '$lib/engine/paths';
import { createProject } from '$lib/storage/projects';
import { createSampleProject, type Sample } from '$lib/storage/samples';
import { FlowEditor } from '../document/flow-editor.svelte';
import { runAtOnce } from '../run/launch';
import { workbench } from '../shell/workbench.svelte';
import { askForText } from '../ui/ask';
import { formatBytes } from '../ui/format';
import { toasts } from '../ui/toasts.svelte';
import { chooseLocalFiles, download } from '../ui/transfer';
import type { OpenProject } from './open-project.svelte';

/** The open project. A new user gets one without being asked. */
export async function ensureProject(): Promise<OpenProject> {
  return workbench.project ?? workbench.switchTo(await createProject('My project'));
}

export async function newProject(): Promise<void> {
  const name = await askForText({ title: 'New project', label: 'Name', action: 'Create' });
  if (name) await workbench.switchTo(await createProject(name));
}

export async function runSample(sample: Sample): Promise<void> {
  const project = await workbench.switchTo(await createSampleProject(sample));
  const tab = await project.tabs.open(sample.main);
  if (tab instanceof FlowEditor) await runAtOnce(tab);
}

export async function importProjectZip(): Promise<void> {
  const [file] = await chooseLocalFiles({ accept: '.zip' });
  if (!file) return;
  const { importZip } = await import('$lib/storage/zip');
  await workbench.switchTo(await toasts.during(`Importing ${file.name}…`, importZip(file)));
}

export async function exportProjectZip(project: OpenProject): Promise<void> {
  const { exportZip } = await import('$lib/storage/zip');
  await project.saved();
  download(
    await toasts.during('Packing the project…', exportZip(project.files)),
    `${project.record.name}.zip`,
  );
}

/** Copies a file from the computer into the project, under a free name, and gives its path. */
export async function addFile(project: OpenProject, file: File, folder = ''): Promise<string> {
  const path = await project.files.freePath(folder ? `${folder}/${file.name}` : file.name);
  await toasts.during(`Adding ${file.name} (${formatBytes(file.size)})…`, project.files.write(path, file));
  return path;
}

export async function uploadFiles(project: OpenProject): Promise<void> {
  for (const file of await chooseLocalFiles({ multiple: true })) await addFile(project, file);
}

export async function downloadFile(project: OpenProject, path: string): Promise<void> {
  await project.saved();
  download(await project.files.blob(path), fileNameOf(path));
}
