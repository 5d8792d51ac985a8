import type { Project } from '$lib/storage/database';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import { listProjects } from '$lib/storage/projects';
import { sweepStorage } from '$lib/storage/stored-files';
import { FlowEditor } from '../document/flow-editor.svelte';
import { OpenProject } from '../project/open-project.svelte';

/** The root of the app's state: the projects, and the one that is open. */
class Workbench {
  ready = $state(false);
  projects = $state.raw<readonly Project[]>([]);
  project = $state.raw<OpenProject>();

  /** The pipeline or workflow on the screen. */
  get editor(): FlowEditor | undefined {
    const tab = this.project?.tabs.active;
    return tab instanceof FlowEditor ? tab : undefined;
  }

  async start(): Promise<void> {
    try {
      this.projects = await listProjects();
      const last = await loadPreference<string>('app', 'project');
      const record = this.projects.find(({ id }) => id === last) ?? this.projects[0];
      if (record) await this.switchTo(record);
    } finally {
      this.ready = true;
    }
    await sweepStorage();
  }

  async switchTo(record: Project): Promise<OpenProject> {
    const project = await OpenProject.open(record);
    await this.project?.close();
    await savePreference('app', 'project', record.id);
    this.projects = await listProjects();
    return (this.project = project);
  }
}

export const workbench = new Workbench();
