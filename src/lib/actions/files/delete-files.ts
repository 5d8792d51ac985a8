import { findFiles } from '$lib/engine/file-walk';
import { defineAction } from '$lib/engine/plugin/action';
import { table } from '$lib/model/settings/setting';
import { Trash2 } from 'lucide';
import { rowsAs } from '../result-rows';
import { doomedPath, isBlank } from './places';
import { FILE_MANAGEMENT, fromRowsFlag, searchColumns, subfoldersFlag, unlessFromRows } from './settings';
import { Tally } from './tally';

export const deleteFiles = defineAction({
  type: 'DELETE_FILES',
  name: 'Delete files',
  category: FILE_MANAGEMENT,
  tags: ['remove', 'rm', 'clean up', 'wildcard'],
  icon: Trash2,
  help: 'Deletes files by name, or by folder and wildcard. Folders stay, and a missing file is no error.',
  settings: {
    subfolders: subfoldersFlag,
    fromRows: fromRowsFlag('the file or folder, and the wildcard'),
    sources: table('fields/field', { label: 'Files', columns: searchColumns, ...unlessFromRows }),
  },
  async run(context) {
    const { settings, files, previous, log } = context;
    const tally = new Tally(context);
    // Taking a missing wildcard as a blank one would empty the folder.
    const lacksWildcards = settings.fromRows && previous.rows.some(({ fields }) => fields.length < 2);
    if (lacksWildcards)
      log.warn('The result rows have no second field for the wildcard, so nothing is deleted.');
    const sources = settings.fromRows ? rowsAs(previous, 'path', 'include') : settings.sources;
    await tally.each(lacksWildcards ? [] : sources, async ({ path, include }) => {
      if (isBlank(path)) return log.warn('A line with no file or folder is passed over.');
      const found = await findFiles(context, {
        path: doomedPath(files, path, 'the file or folder'),
        include,
        subfolders: settings.subfolders,
        skipsLinkedFolders: true,
      });
      await tally.each(found ?? [], async (file) => {
        await files.remove(file.path);
        log.detailed(`Deleted ${file.path}`);
        tally.done++;
      });
    });
    log.basic(`Files deleted: ${tally.done}`);
    return tally.result();
  },
});
