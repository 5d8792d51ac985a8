import { messageOf } from '$lib/data/errors';
import type { MetadataStore } from '$lib/engine/project/metadata';
import type { Workspace } from '$lib/engine/project/project';
import { Variables } from '$lib/engine/variables';
import type { FileChange } from '$lib/storage/changes';
import type { Project, ProjectEntry } from '$lib/storage/database';
import { checkPath, type ProjectFiles } from '$lib/storage/project-files';
import { filesOf, updateProject } from '$lib/storage/projects';
import { metadataOf, workspaceOf } from '$lib/storage/runner';
import { ProjectDatabases } from '../databases/project-databases.svelte';
import type { Autosave } from '../document/autosave.svelte';
import type { FormScope } from '../forms/scope';
import { VersionKeeper } from '../history/keeping';
import { ProjectPins } from '../live/pins.svelte';
import { Tabs } from '../shell/tabs.svelte';
import { toasts } from '../ui/toasts.svelte';

/** The project on the screen: its files, variables and tabs, kept up to date. */
export class OpenProject {
  record: Project;
  entries = $state.raw<readonly ProjectEntry[]>([]);
  workspace = $state.raw<Workspace>({ variables: {}, metadataFolders: [] });
  readonly files: ProjectFiles;
  readonly versions: VersionKeeper;
  isClosed = false;
  readonly tabs = new Tabs(this);
  readonly databases = new ProjectDatabases(this);
  readonly pins = new ProjectPins(this);
  /** Those of text files, which have no editor of their own. */
  private readonly otherSaves = new Set<Autosave>();
  private stopWatching: (() => void) | undefined;

  private constructor(record: Project) {
    this.record = $state.raw(record);
    this.files = filesOf(record);
    this.versions = new VersionKeeper(this.files);
    this.files.beforeWrite = this.versions.beforeWrite;
  }

  static async open(record: Project): Promise<OpenProject> {
    const project = new OpenProject(record);
    await Promise.all([project.listFiles(), project.readWorkspace(), project.databases.restore()]);
    await Promise.all([project.pins.restore(), project.tabs.restore()]);
    project.stopWatching = project.files.watch((change) => void project.follow(change));
    return project;
  }

  get id(): string {
    return this.record.id;
  }

  get metadata(): MetadataStore {
    return metadataOf(this.record, this.workspace);
  }

  /** For forms that belong to no pipeline or workflow. */
  get formScope(): FormScope {
    return { project: this, variables: new Variables(this.workspace.variables) };
  }

  get hasUnsavedEdits(): boolean {
    return this.autosaves.some(({ state }) => state !== 'saved');
  }

  private get autosaves(): Autosave[] {
    return [...this.tabs.editors.map(({ autosave }) => autosave), ...this.otherSaves];
  }

  /** Makes `saved` wait for it too, until the returned function is called. */
  track(autosave: Autosave): () => void {
    this.otherSaves.add(autosave);
    return () => void autosave.settled().then(() => this.otherSaves.delete(autosave));
  }

  async update(change: Parameters<typeof updateProject>[1]): Promise<void> {
    this.record = await updateProject(this.record, change);
    await this.readWorkspace();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.stopWatching?.();
    for (const editor of this.tabs.editors) editor.results.close();
    await this.saved();
  }

  /** Resolves once every edit so far is stored. */
  async saved(): Promise<void> {
    await Promise.all(this.autosaves.map((autosave) => autosave.settled()));
  }

  /** Why a new file cannot have this path, if it cannot. */
  newPathProblem(path: string): string | undefined {
    try {
      checkPath(path);
    } catch (error) {
      return messageOf(error);
    }
    const isTaken = this.entries.some((entry) => entry.path.toLowerCase() === path.toLowerCase());
    return isTaken ? `The project has ${path} already.` : undefined;
  }

  async listFiles(): Promise<void> {
    this.entries = await this.files.list();
  }

  async readWorkspace(): Promise<void> {
    await workspaceOf(this.record).then(
      (workspace) => (this.workspace = workspace),
      (error) => toasts.error(error),
    );
  }

  private async follow({ paths, isOwn }: FileChange): Promise<void> {
    await this.listFiles();
    if (paths.some((path) => path.endsWith('.json'))) await this.readWorkspace();
    if (!isOwn) await this.tabs.reload(paths);
  }
}
