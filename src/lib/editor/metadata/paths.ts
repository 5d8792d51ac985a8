import { UserError } from '$lib/data/errors';
import { projectPathOf } from '$lib/storage/runner';
import type { OpenProject } from '../project/open-project.svelte';

export function metadataFolderOf(project: OpenProject): string | undefined {
  return projectPathOf(project.workspace.metadataFolders.at(-1) ?? '');
}

export function metadataPath(project: OpenProject, type: string, name: string): string {
  const folder = metadataFolderOf(project);
  if (!folder) throw new UserError('The metadata folder of this project lies outside it.');
  return `${folder}/${type}/${name}.json`;
}

/** The metadata object that a file of the project holds, if it is one. */
export function metadataAt(project: OpenProject, path: string): { type: string; name: string } | undefined {
  const [, folder, type, name] = /^(.*)\/([^/]+)\/([^/]+)\.json$/.exec(path) ?? [];
  return folder && folder === metadataFolderOf(project) ? { type, name } : undefined;
}
