import { UserError } from '$lib/data/errors';
import { isBelow } from '$lib/engine/paths';
import { defineAction } from '$lib/engine/plugin/action';
import { table } from '$lib/model/settings/setting';
import { FolderX } from 'lucide';
import { rowsAs } from '../result-rows';
import { doomedPath, isBlank } from './places';
import { FILE_MANAGEMENT, fromRowsFlag, pathSetting, unlessFromRows } from './settings';
import { successSettings, Tally } from './tally';

export const deleteFolders = defineAction({
  type: 'DELETE_FOLDERS',
  name: 'Delete folders',
  category: FILE_MANAGEMENT,
  tags: ['remove', 'rmdir', 'directory', 'clean up'],
  icon: FolderX,
  help: "Deletes folders with all that is in them. A missing one counts as deleted. It refuses the project's own folder.",
  settings: {
    fromRows: fromRowsFlag('the folder'),
    folders: table('fields/field', {
      label: 'Folders',
      columns: { path: pathSetting('name', 'Folder', { role: 'folder' }) },
      ...unlessFromRows,
    }),
    ...successSettings('limit_folders'),
  },
  async run(context) {
    const { settings, files, variables, previous, log } = context;
    const home = files.resolve(variables.resolve(variables.get('PROJECT_HOME') || '.'));
    const tally = new Tally(context, settings);
    await tally.each(settings.fromRows ? rowsAs(previous, 'path') : settings.folders, async ({ path }) => {
      if (isBlank(path)) return log.warn('A line with no folder is passed over.');
      const folder = doomedPath(files, path, 'the folder');
      if (isBelow(home, folder))
        throw new UserError(`Deleting ${folder} would delete the project. Is a variable in its name blank?`);
      const info = await files.info(folder);
      if (info?.kind === 'file') throw new UserError(`${folder} is a file, not a folder.`);
      if (info) await files.remove(folder);
      log.basic(info ? `Deleted ${folder}` : `There is no ${folder} to delete.`);
      tally.done++;
    });
    return tally.result('deleted');
  },
});
