// What can be done with whole projects.
import { isKettleFlow } from '$lib/formats/kettle/names';
import type { Project } from '$lib/storage/database';
import { createProject, deleteProject, linkFolder } from '$lib/storage/projects';
import { createSampleProject, SAMPLES, type Sample } from '$lib/storage/samples';
import { FlowEditor } from '../document/flow-editor.svelte';
import { runAtOnce } from '../run/launch';
import { workbench } from '../shell/workbench.svelte';
import { askForText, askToConfirm, askToPick } from '../ui/ask';
import { toasts } from '../ui/toasts.svelte';
import { chooseLocalFiles, download } from '../ui/transfer';
import { convertArrivals } from './file-actions';
import type { OpenProject } from './open-project.svelte';

/** Only some browsers have it. */
const disk = window as {
  showDirectoryPicker?(options: { mode: 'readwrite' }): Promise<FileSystemDirectoryHandle>;
};

/** The open project. A new user gets one without being asked. */
export async function ensureProject(): Promise<OpenProject> {
  return workbench.project ?? workbench.switchTo(await createProject('My project'));
}

function askForProjectName(title: string, action: string, value?: string): Promise<string | undefined> {
  const check = (name: string): string | undefined =>
    name !== value && workbench.projects.some((other) => other.name === name)
      ? 'Another project has that name.'
      : undefined;
  return askForText({ title, label: 'Name', action, value, check });
}

export async function newProject(): Promise<void> {
  const name = await askForProjectName('New project', 'Create');
  if (name) await workbench.switchTo(await createProject(name));
}

export async function renameProject(project: OpenProject): Promise<void> {
  const name = await askForProjectName('Rename the project', 'Rename', project.record.name);
  if (name) await project.update({ name });
}

export async function removeProject({ record }: OpenProject): Promise<void> {
  const question = record.folder
    ? {
        title: `Forget ${record.name}?`,
        message: 'Its folder stays on your disk as it is.',
        action: 'Forget',
      }
    : {
        title: `Delete ${record.name}?`,
        message: 'All its files go, for good. To keep them, export it first.',
        action: 'Delete',
        danger: true,
      };
  if (!(await askToConfirm(question))) return;
  await workbench.leave();
  await deleteProject(record);
  await workbench.openLatest();
}

export async function chooseSample(): Promise<void> {
  const items = SAMPLES.map((sample) => ({
    sample,
    label: sample.name,
    help: sample.description,
    group: 'Samples',
  }));
  const chosen = await askToPick({ title: 'New sample project', placeholder: 'Search samples', items });
  if (chosen) await runSample(chosen.sample);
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
  await receive(await toasts.during(`Importing ${file.name}…`, importZip(file)));
}

export async function importProjectFolder(): Promise<void> {
  const files = await chooseLocalFiles({ webkitdirectory: true });
  if (files.length === 0) return;
  const { importFolder } = await import('$lib/storage/importing');
  await receive(await toasts.during('Importing the folder…', importFolder(files)));
}

/** Opens a project that has just come from elsewhere. */
async function receive(record: Project): Promise<void> {
  const project = await workbench.switchTo(record);
  const paths = project.entries.map(({ path }) => path);
  // Nothing is written to a folder on disk unasked.
  if (!record.folder && paths.some(isKettleFlow)) await convertArrivals(project, paths);
  else await (await import('./moving/fix-paths')).offerToFixPaths(project);
}

export function canOpenFolders(): boolean {
  return disk.showDirectoryPicker !== undefined;
}

export async function openFolderOnDisk(): Promise<void> {
  const folder = await disk.showDirectoryPicker!({ mode: 'readwrite' }).catch((error) => {
    if (error.name !== 'AbortError') throw error;
  });
  if (!folder) return;
  const record = await linkFolder(folder);
  await (workbench.projects.some(({ id }) => id === record.id)
    ? workbench.switchTo(record)
    : receive(record));
}

export async function exportProjectZip(project: OpenProject): Promise<void> {
  const { exportZip } = await import('$lib/storage/zip');
  await project.saved();
  download(
    await toasts.during('Packing the project…', exportZip(project.files)),
    `${project.record.name}.zip`,
  );
}
