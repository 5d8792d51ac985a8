import { UserError } from '$lib/data/errors';
import type { Project } from '$lib/storage/database';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import { listProjects, mayUse } from '$lib/storage/projects';
import { tidyEmbeddedDatabases } from '$lib/storage/databases/upkeep';
import { sweepStorage } from '$lib/storage/stored-files';
import { FlowEditor } from '../document/flow-editor.svelte';
import { startInstalledApp } from '../project/installed';
import { OpenProject } from '../project/open-project.svelte';

/** The root of the app's state: the projects, and the one that is open. */
class Workbench {
  ready = $state(false);
  private stored = $state.raw<readonly Project[]>([]);
  project = $state.raw<OpenProject>();

  /** The pipeline or workflow on the screen. */
  get editor(): FlowEditor | undefined {
    const tab = this.project?.tabs.active;
    return tab instanceof FlowEditor ? tab : undefined;
  }

  get projects(): Project[] {
    return this.stored.map((record) => (record.id === this.project?.id ? this.project.record : record));
  }

  async start(): Promise<void> {
    try {
      await this.openLatest();
    } finally {
      this.ready = true;
    }
    await Promise.all([startInstalledApp(), sweepStorage(), tidyEmbeddedDatabases()]);
  }

  /** A folder on disk that needs the user's leave again stays closed until they choose it. */
  async openLatest(): Promise<void> {
    this.stored = await listProjects();
    const last = await loadPreference<string>('app', 'project');
    const record = this.stored.find(({ id }) => id === last) ?? this.stored[0];
    if (record && (await mayUse(record, 'query'))) await this.switchTo(record);
  }

  async switchTo(record: Project): Promise<OpenProject> {
    if (!(await mayUse(record, 'request')))
      throw new UserError(`The browser may not use the folder ${record.name}.`);
    const project = await OpenProject.open(record);
    await this.project?.close();
    await savePreference('app', 'project', record.id);
    this.stored = await listProjects();
    return (this.project = project);
  }

  async leave(): Promise<void> {
    await this.project?.close();
    this.project = undefined;
  }
}

export const workbench = new Workbench();
