import type { FileSystem } from '$lib/engine/host';
import type { Project } from '../database';
import { filesOf, temporaryFilesOf } from '../projects';
import { MountedFiles, PROJECT_HOME, TEMP_FOLDER } from './mounted-files';

export function mountsOf(project: Pick<Project, 'id' | 'folder'>): FileSystem {
  return new MountedFiles({ [PROJECT_HOME]: filesOf(project), [TEMP_FOLDER]: temporaryFilesOf(project) });
}
