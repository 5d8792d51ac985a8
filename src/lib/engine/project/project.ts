// A project's variables and metadata folders, in Hop's order of precedence.
import { UserError } from '$lib/data/errors';
import {
  jsonObject,
  jsonObjects,
  jsonText,
  openJson,
  type Json,
  type JsonObject,
} from '$lib/model/json-document';
import type { FileSystem } from '../host';
import { joinPath } from '../paths';
import { Variables, type VariableValues } from '../variables';
import { loadFile } from '../whole-files';

export const PROJECT_CONFIG_FILE = 'project-config.json';

export interface ProjectLocation {
  readonly name: string;
  /** May hold variables. */
  readonly home: string;
  readonly configFile?: string;
}

export interface Environment {
  readonly name: string;
  /** Paths of JSON files of variables. They may hold variables. */
  readonly files: readonly string[];
}

/** Plain data: all that a run needs to know of where it runs. */
export interface Workspace {
  readonly variables: VariableValues;
  readonly metadataFolders: readonly string[];
  /** Metadata objects by type, which come before those in the folders. */
  readonly metadata?: Readonly<Record<string, readonly JsonObject[]>>;
}

export interface ProjectOptions {
  /** Those of lowest precedence. */
  readonly variables?: VariableValues;
  readonly environment?: Environment;
  /** Where a parent project may be found. */
  readonly knownProjects?: readonly ProjectLocation[];
  readonly warn?: (message: string) => void;
}

export async function openProject(
  files: FileSystem,
  project: ProjectLocation,
  options: ProjectOptions = {},
): Promise<Workspace> {
  const variables = new Variables(options.variables);
  const metadataFolders: string[] = [];

  const apply = async (location: ProjectLocation, children: readonly string[]): Promise<string> => {
    const home = files.resolve(variables.resolve(location.home));
    const path = joinPath(home, variables.resolve(location.configFile || PROJECT_CONFIG_FILE));
    const config = (await files.info(path)) ? (await loadFile(files, path, openJson)).value : {};

    const parent = findParent(location, jsonText(config.parentProjectName), children, options);
    if (parent) {
      const parentHome = await apply(parent, [...children, location.name]);
      variables.setAll({ PARENT_PROJECT_NAME: parent.name, PARENT_PROJECT_HOME: parentHome });
    }
    variables.setAll({
      PROJECT_HOME: home,
      HOP_PROJECT_NAME: location.name,
      HOP_ENVIRONMENT_NAME: options.environment?.name ?? '',
    });
    if (children.length === 0) await applyEnvironment(files, variables, options);

    const folder = (setting: string, fallback: string): string =>
      joinPath(home, variables.resolve(jsonText(config[setting]) || fallback));
    metadataFolders.push(folder('metadataBaseFolder', 'metadata'));
    variables.setAll({
      HOP_METADATA_FOLDER: metadataFolders.join(','),
      HOP_DATASETS_FOLDER: folder('dataSetsCsvFolder', 'datasets'),
      HOP_UNIT_TESTS_FOLDER: folder('unitTestsBasePath', home),
      ...variableList(jsonObject(config.config).variables),
    });
    return home;
  };

  await apply(project, []);
  return { variables: variables.toRecord(), metadataFolders };
}

function findParent(
  child: ProjectLocation,
  name: string,
  children: readonly string[],
  { knownProjects = [] }: ProjectOptions,
): ProjectLocation | undefined {
  if (!name || name === child.name) return undefined;
  if (children.includes(name))
    throw new UserError(`The projects ${[...children, child.name].join(', ')} are each other's parents.`);
  // Hop makes 'default' the parent of every new project, so a missing parent is usual on another machine.
  return knownProjects.find((project) => project.name === name);
}

async function applyEnvironment(
  files: FileSystem,
  variables: Variables,
  { environment, warn }: ProjectOptions,
): Promise<void> {
  for (const file of environment?.files ?? []) {
    const path = variables.resolve(file);
    if (await files.info(path)) {
      const { value } = await loadFile(files, path, openJson);
      variables.setAll(variableList(value.variables ?? jsonObject(value.config).variables));
    } else {
      warn?.(`The file ${path} of the environment '${environment?.name}' does not exist.`);
    }
  }
}

/** Reads Hop's `[{name, value}]`. A null value sets nothing. */
export function variableList(list: Json | undefined): Record<string, string> {
  const entries = jsonObjects(list).filter(
    ({ name, value }) => name && value !== null && value !== undefined,
  );
  return Object.fromEntries(entries.map(({ name, value }) => [jsonText(name), jsonText(value)]));
}
