// What the app does once a browser keeps it: work offline, and open the files that the system hands it.
import { keepOffline } from '$lib/storage/offline/register';
import { toasts } from '../ui/toasts.svelte';
import { ensureProject } from './actions';
import { addFile } from './file-actions';

interface LaunchQueue {
  setConsumer(consumer: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

export function startInstalledApp(): Promise<void> {
  (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(({ files }) => void openLaunched(files));
  return keepOffline(() => toasts.info('A new version of Sluice is ready. Reload when it suits you.'));
}

async function openLaunched(handles: readonly FileSystemFileHandle[]): Promise<void> {
  for (const handle of handles) {
    const project = await ensureProject();
    const inFolder = (await project.record.folder?.resolve(handle))?.join('/');
    await project.tabs.open(inFolder ?? (await addFile(project, await handle.getFile())));
    if (!inFolder)
      toasts.info(`${handle.name} was copied into ${project.record.name}. Edits change the copy.`);
  }
}
