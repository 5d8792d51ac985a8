import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { flag } from '$lib/model/settings/setting';
import { FolderPlus } from 'lucide';
import { declined } from '../outcomes';
import { namedPath } from './places';
import { FILE_MANAGEMENT, pathSetting } from './settings';

export const createFolder = defineAction({
  type: 'CREATE_FOLDER',
  name: 'Create a folder',
  category: FILE_MANAGEMENT,
  tags: ['mkdir', 'directory', 'new'],
  icon: FolderPlus,
  help: 'Makes a folder, and the folders above it.',
  settings: {
    folder: pathSetting('foldername', 'Folder', { role: 'folder', required: true }),
    failsIfThere: flag('fail_of_folder_exists', { label: 'Fail if it exists', initial: true }),
  },
  async run(context) {
    const { settings, files, previous, log } = context;
    const path = namedPath(files, settings.folder, 'the folder');
    const existing = await files.info(path);
    if (existing && settings.failsIfThere) return declined(context, `${path} exists already.`);
    if (existing?.kind === 'file') log.warn(`${path} is a file, so no folder was made.`);
    if (!existing) await files.makeFolder(path);
    return succeeded(previous);
  },
});
