import { findFiles } from '$lib/engine/file-walk';
import { defineAction } from '$lib/engine/plugin/action';
import { flag, table } from '$lib/model/settings/setting';
import { ListPlus } from 'lucide';
import { isBlank, missing } from '../files/places';
import {
  FILE_MANAGEMENT,
  fromRowsFlag,
  searchColumns,
  subfoldersFlag,
  unlessFromRows,
} from '../files/settings';
import { Tally } from '../files/tally';
import { rowsAs } from '../result-rows';

export const addResultFilenames = defineAction({
  type: 'ADD_RESULT_FILENAMES',
  name: 'Add filenames to result',
  category: FILE_MANAGEMENT,
  tags: ['result files', 'list', 'attach', 'collect'],
  icon: ListPlus,
  help: 'Adds files to the result files, for a later action to mail, move or read.',
  settings: {
    sources: table('fields/field', { label: 'Files', columns: searchColumns, ...unlessFromRows }),
    subfolders: subfoldersFlag,
    clears: flag('delete_all_before', { label: 'Clear the result files first' }),
    fromRows: fromRowsFlag('the file or folder, and the wildcard'),
  },
  filesRead: async ({ settings: { fromRows, sources, subfolders } }) =>
    fromRows ? [] : sources.map((source) => ({ ...source, subfolders })),
  async run(context) {
    const { settings, files, previous } = context;
    const tally = new Tally(context);
    const sources = settings.fromRows ? rowsAs(previous, 'path', 'include') : settings.sources;
    await tally.each(
      sources.filter(({ path }) => !isBlank(path)),
      async (source) => {
        const found = await findFiles(context, { ...source, subfolders: settings.subfolders });
        if (!found) throw missing(files.resolve(source.path));
        for (const { path } of found) tally.paths.push(path);
      },
    );
    return tally.result(undefined, settings.clears ? { ...previous, files: [] } : previous);
  },
});
