import { UserError } from '$lib/data/errors';
import { PROJECT_CONFIG_FILE } from '$lib/engine/project/project';
import { newJson, saveJson, type JsonObject } from '$lib/model/json-document';
import { database, type Project } from './database';
import { removeEmbeddedDatabases } from './databases/removal';
import { FolderFiles } from './folder-files';
import { removeHistory } from './history';
import { removePreferences } from './preferences';
import type { ProjectFiles } from './project-files';
import { StoredFiles } from './stored-files';

const LOCAL = { name: 'local', description: 'Runs on this machine', defaultSelection: true };

/** With these, Hop opens and runs the folder too. */
const STARTER_FILES: Readonly<Record<string, JsonObject>> = {
  [PROJECT_CONFIG_FILE]: {
    metadataBaseFolder: '${PROJECT_HOME}/metadata',
    unitTestsBasePath: '${PROJECT_HOME}',
    dataSetsCsvFolder: '${PROJECT_HOME}/datasets',
    config: { variables: [] },
  },
  'metadata/pipeline-run-configuration/local.json': {
    ...LOCAL,
    engineRunConfiguration: { Local: { rowset_size: '10000' } },
  },
  'metadata/workflow-run-configuration/local.json': { ...LOCAL, engineRunConfiguration: { Local: {} } },
};

export function filesOf({ id, folder }: Pick<Project, 'id' | 'folder'>): ProjectFiles {
  return folder ? new FolderFiles(id, folder) : new StoredFiles(id);
}

/** What a run of the project finds in `${java.io.tmpdir}`. */
export function temporaryFilesOf({ id }: Pick<Project, 'id'>): ProjectFiles {
  return new StoredFiles(`${id}/tmp`);
}

export async function listProjects(): Promise<Project[]> {
  return (await database.projects.toArray()).sort((a, b) => a.name.localeCompare(b.name));
}

export function createProject(name: string): Promise<Project> {
  return buildProject(name, addStarterFiles);
}

/** The project is listed only once `fill` has succeeded. A name that is taken gets a number. */
export async function buildProject(
  name: string,
  fill: (files: ProjectFiles) => Promise<void>,
  folder?: FileSystemDirectoryHandle,
): Promise<Project> {
  const project: Project = {
    id: crypto.randomUUID(),
    name: await freeName(name),
    created: Date.now(),
    folder,
    environments: [],
  };
  try {
    await fill(filesOf(project));
  } catch (error) {
    await deleteProject(project);
    throw error;
  }
  await database.projects.add(project);
  return project;
}

/** Works directly in a folder on disk. Only an empty one is given starter files. */
export async function linkFolder(folder: FileSystemDirectoryHandle): Promise<Project> {
  for (const project of await listProjects()) if (await project.folder?.isSameEntry(folder)) return project;
  const fill = async (files: ProjectFiles): Promise<void> => {
    if ((await files.list()).length === 0) await addStarterFiles(files);
  };
  return buildProject(folder.name, fill, folder);
}

type PermissionCall = (options: { mode: 'readwrite' }) => Promise<PermissionState>;

/** Whether the project's folder, if it has one, may be read and written. A request needs a click just before. */
export async function mayUse({ folder }: Project, how: 'query' | 'request'): Promise<boolean> {
  const handle = folder as Partial<Record<`${typeof how}Permission`, PermissionCall>> | undefined;
  return ((await handle?.[`${how}Permission`]?.({ mode: 'readwrite' })) ?? 'granted') === 'granted';
}

export async function addStarterFiles(files: ProjectFiles): Promise<void> {
  for (const [path, value] of Object.entries(STARTER_FILES))
    if (!(await files.info(path))) await files.write(path, saveJson(newJson(value)));
}

export async function updateProject(
  project: Project,
  change: Partial<Pick<Project, 'name' | 'environments' | 'environment'>>,
): Promise<Project> {
  if (change.name !== undefined && change.name !== project.name) {
    if (change.name.trim() === '') throw new UserError('A project needs a name.');
    if ((await freeName(change.name)) !== change.name)
      throw new UserError(`Another project is called '${change.name}'.`);
  }
  const updated = { ...(await database.projects.get(project.id))!, ...change };
  await database.projects.put(updated);
  return updated;
}

/** A folder on disk is only forgotten: its files stay. */
export async function deleteProject(project: Project): Promise<void> {
  await database.projects.delete(project.id);
  await removeEmbeddedDatabases(project);
  await Promise.all([
    new StoredFiles(project.id).remove(''),
    temporaryFilesOf(project).remove(''),
    removePreferences(project.id),
    removeHistory(project.id),
  ]);
}

async function freeName(wanted: string): Promise<string> {
  const taken = new Set((await listProjects()).map(({ name }) => name));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
  return name;
}
