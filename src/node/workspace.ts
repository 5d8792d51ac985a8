// Which project a run belongs to, from hop-config.json or from where the file lies.
import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { fileNameOf, folderOf, joinPath } from '$lib/engine/paths';
import {
  openProject,
  PROJECT_CONFIG_FILE,
  variableList,
  type Environment,
  type ProjectLocation,
  type Workspace,
} from '$lib/engine/project/project';
import { Variables } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import {
  jsonList,
  jsonObject,
  jsonObjects,
  jsonText,
  openJson,
  type JsonObject,
} from '$lib/model/json-document';

/** The only variables of the operating system that Hop's launcher hands on. */
const FORWARDED = ['HOP_CONFIG_FOLDER', 'HOP_AUDIT_FOLDER', 'HOP_PASSWORD_ENCODER_PLUGIN'];

interface HopConfig {
  readonly variables: Record<string, string>;
  readonly projects: readonly ProjectLocation[];
  readonly environments: readonly (Environment & { readonly project: string })[];
  readonly defaultProject: string;
  readonly defaultEnvironment: string;
}

export interface WorkspaceChoice {
  readonly project?: string;
  readonly environment?: string;
  readonly systemProperties: Readonly<Record<string, string>>;
  readonly metadataExport?: string;
  /** With no project named, the one that this file lies in is taken. */
  readonly file?: string;
}

export async function openWorkspace(
  files: FileSystem,
  options: WorkspaceChoice,
  env: NodeJS.ProcessEnv,
  warn: (message: string) => void,
): Promise<Workspace> {
  const properties = { ...launcherProperties(env), ...options.systemProperties };
  const configFolder = files.resolve(properties.HOP_CONFIG_FOLDER || 'config');
  const config = await loadHopConfig(files, `${configFolder}/hop-config.json`);
  const variables = { ...properties, ...config.variables, HOP_CONFIG_FOLDER: configFolder };

  const environmentName = options.environment || config.defaultEnvironment;
  const environment = environmentName
    ? pick(config.environments, environmentName, 'environment', configFolder)
    : undefined;
  const projectName = environment?.project || options.project || config.defaultProject;
  const project = projectName
    ? pick(config.projects, projectName, 'project', configFolder)
    : await nearestProject(files, options.file ?? PROJECT_CONFIG_FILE);

  const metadataFolders = new Variables(variables)
    .resolve(properties.HOP_METADATA_FOLDER || `${configFolder}/metadata`)
    .split(',');
  const workspace = project
    ? await openProject(files, project, { variables, environment, knownProjects: config.projects, warn })
    : { variables, metadataFolders };
  return options.metadataExport
    ? { ...workspace, metadata: await loadMetadataExport(files, options.metadataExport) }
    : workspace;
}

/** As in Hop, a file that is not in the current folder is looked for in the project. */
export async function locateFile(files: FileSystem, workspace: Workspace, file: string): Promise<string> {
  const path = new Variables(workspace.variables).resolve(file);
  const home = workspace.variables.PROJECT_HOME;
  if (!home || (await files.info(path))) return path;
  return (await files.info(joinPath(home, path))) ? joinPath(home, path) : path;
}

function launcherProperties(env: NodeJS.ProcessEnv): Record<string, string> {
  const defined = [...(env.HOP_OPTIONS ?? '').matchAll(/(?:^|\s)-D([^\s=]+)=(\S*)/g)].map(
    ([, name, value]) => [name, value],
  );
  return Object.fromEntries([
    ...defined,
    ...FORWARDED.filter((name) => env[name]).map((name) => [name, env[name]]),
  ]);
}

async function loadHopConfig(files: FileSystem, path: string): Promise<HopConfig> {
  const config = (await files.info(path)) ? (await loadFile(files, path, openJson)).value : {};
  const projects = jsonObject(config.projectsConfig);
  return {
    variables: variableList(config.variables),
    defaultProject: jsonText(projects.defaultProject),
    defaultEnvironment: jsonText(projects.defaultEnvironment),
    projects: jsonObjects(projects.projectConfigurations).map((project) => ({
      name: jsonText(project.projectName),
      // Hop runs from the folder that holds its configuration folder, and a relative home starts there.
      home: jsonText(project.projectHome).startsWith('${')
        ? jsonText(project.projectHome)
        : joinPath(folderOf(folderOf(path)), jsonText(project.projectHome)),
      configFile: jsonText(project.configFilename),
    })),
    environments: jsonObjects(projects.lifecycleEnvironments).map((environment) => ({
      name: jsonText(environment.name),
      project: jsonText(environment.projectName),
      files: jsonList(environment.configurationFiles).map(jsonText),
    })),
  };
}

function pick<T extends { readonly name: string }>(
  known: readonly T[],
  name: string,
  noun: string,
  configFolder: string,
): T {
  const found = known.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const hint =
    known.length > 0
      ? `It has: ${known.map((other) => other.name).join(', ')}.`
      : 'HOP_CONFIG_FOLDER names the folder to look in.';
  throw new UserError(`There is no ${noun} called '${name}' in ${configFolder}/hop-config.json. ${hint}`);
}

async function nearestProject(files: FileSystem, file: string): Promise<ProjectLocation | undefined> {
  for (let home = folderOf(files.resolve(file)); ; home = folderOf(home)) {
    if (await files.info(joinPath(home, PROJECT_CONFIG_FILE))) return { name: fileNameOf(home), home };
    if (folderOf(home) === home) return undefined;
  }
}

async function loadMetadataExport(files: FileSystem, path: string): Promise<Record<string, JsonObject[]>> {
  const { value } = await loadFile(files, path, openJson);
  return Object.fromEntries(Object.entries(value).map(([type, objects]) => [type, jsonObjects(objects)]));
}
