// Running in the browser. A path in a request is one in the project, such as `reports/daily.hpl`.
import { MetadataStore } from '$lib/engine/project/metadata';
import { openProject, type Workspace } from '$lib/engine/project/project';
import type { RunControl, RunEvent, RunRequest } from '$lib/engine/run-types';
import { RunClient, type WorkerDesk } from '$lib/workers/run-client';
import type { Project } from './database';
import { PROJECT_HOME } from './host/mounted-files';
import { fileSystemOf, SYSTEM_PROPERTIES, type BrowserSetup } from './host/thread-host';
import { webThread } from './host/web-thread';

export { PROJECT_HOME, projectPathOf } from './host/mounted-files';
export { fileSystemOf } from './host/thread-host';

const client = new RunClient<BrowserSetup>((onDeath) =>
  webThread(
    new Worker(new URL('./host/worker.ts', import.meta.url), { type: 'module', name: 'sluice-runs' }),
    onDeath,
  ),
);

/** The project's variables and metadata folders, under its environment. Throws `UserError` for a broken project file. */
export function workspaceOf(project: Project): Promise<Workspace> {
  const environment = project.environments.find(({ name }) => name === project.environment);
  return openProject(
    fileSystemOf(project),
    { name: project.name, home: PROJECT_HOME },
    { variables: SYSTEM_PROPERTIES, environment },
  );
}

export function metadataOf(project: Project, workspace: Workspace): MetadataStore {
  return new MetadataStore(fileSystemOf(project), workspace.metadataFolders);
}

/** Starts workers ahead of a run. */
export function warmUp({ id, folder }: Project, transforms: number): void {
  client.warm({ id, folder }, transforms);
}

export function openDesk({ id, folder }: Project): WorkerDesk {
  return client.openDesk({ id, folder });
}

/** Every argument must be plain data, not a Svelte state proxy. */
export function runInBrowser(
  { id, folder }: Project,
  workspace: Workspace,
  request: RunRequest,
  onEvents: (events: RunEvent[]) => void,
): RunControl {
  return client.start({ id, folder }, workspace, request, onEvents);
}
