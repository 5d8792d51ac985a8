import { UserError } from '$lib/data/errors';
import { findFiles } from '$lib/engine/file-walk';
import { defineAction } from '$lib/engine/plugin/action';
import { choice, table } from '$lib/model/settings/setting';
import { FileCheck } from 'lucide';
import {
  fromRowsFlag,
  pathSetting,
  subfoldersFlag,
  unlessFromRows,
  wildcardSetting,
} from '../files/settings';
import { successSettings, Tally } from '../files/tally';
import { rowsAs } from '../result-rows';

const RULES = {
  success_if_no_errors: 'success_if_no_errors',
  success_if_bad_formed_files_less: 'success_if_errors_less',
  success_when_at_least: 'success_when_at_least',
} as const;

export const xmlWellFormed = defineAction({
  type: 'XML_WELL_FORMED',
  name: 'Check if XML is well formed',
  category: 'Conditions',
  tags: ['valid', 'syntax', 'parse', 'files'],
  icon: FileCheck,
  help: 'Checks that files are well-formed XML. It does not check them against a schema.',
  settings: {
    subfolders: subfoldersFlag,
    fromRows: fromRowsFlag('the file or folder, and the wildcard'),
    sources: table('fields/field', {
      label: 'Files',
      columns: {
        path: pathSetting('source_filefolder', 'File or folder'),
        include: wildcardSetting('wildcard'),
      },
      ...unlessFromRows,
    }),
    successRule: choice('success_condition', {
      label: 'Succeed when',
      options: {
        success_if_no_errors: 'All are well formed',
        success_if_bad_formed_files_less: 'Fewer than the limit are not',
        success_when_at_least: 'At least the limit are',
      },
    }),
    limit: {
      ...successSettings().limit,
      advanced: false,
      when: { successRule: ['success_if_bad_formed_files_less', 'success_when_at_least'] },
    },
    kept: choice('resultfilenames', {
      label: 'Add to the result files',
      options: {
        all_filenames: 'All',
        only_well_formed_filenames: 'The well-formed ones',
        only_bad_formed_filenames: 'The others',
      },
    }),
  },
  async run(context) {
    const { settings, previous } = context;
    const { faultIn } = await import('$lib/formats/xml/well-formed');
    const tally = new Tally(context, { ...settings, successRule: RULES[settings.successRule] });
    const sources = settings.fromRows ? rowsAs(previous, 'path', 'include') : settings.sources;
    await tally.each(
      sources.filter(({ path }) => path !== ''),
      async ({ path, include }) => {
        const found = await findFiles(context, { path, include, subfolders: settings.subfolders });
        if (!found) throw new UserError(`${path} does not exist.`);
        await tally.each(found, async (file) => {
          const fault = await faultIn(context, file.path);
          if (settings.kept !== (fault ? 'only_well_formed_filenames' : 'only_bad_formed_filenames'))
            tally.paths.push(file.path);
          if (fault) throw new UserError(fault);
          tally.done++;
        });
      },
    );
    return tally.result('written');
  },
});
