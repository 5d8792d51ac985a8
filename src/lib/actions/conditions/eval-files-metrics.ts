import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { findFiles, nameFilter, type FileSearch } from '$lib/engine/file-walk';
import { fileNameOf } from '$lib/engine/paths';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Scale } from 'lucide';
import { missing, namedPath } from '../files/places';
import { pathSetting, wildcardSetting } from '../files/settings';
import { Tally } from '../files/tally';
import { verdict } from '../outcomes';
import { rowTexts, singleRows } from '../result-rows';
import { isInOrder, ORDER_TESTS, rangeSettings, readNumber } from './ordering';

const UNIT_BYTES = { bytes: 1, kbytes: 2 ** 10, mbytes: 2 ** 20, gbytes: 2 ** 30 };
const inRows = { variables: true, when: { source: 'previousresult' } };

const settings = {
  source: choice('source_files', {
    label: 'Take the files from',
    options: { files: 'This list', filenamesresult: 'The result files', previousresult: 'The result rows' },
  }),
  resultWildcard: wildcardSetting('result_filenames_wildcard', { when: { source: 'filenamesresult' } }),
  pathField: text('Result_field_file', { label: 'Field with the file or folder', ...inRows }),
  wildcardField: text('Result_field_wildcard', { label: 'Field with the wildcard', ...inRows }),
  subfoldersField: text('Result_field_includesubfolders', {
    label: 'Field with Y for subfolders',
    ...inRows,
  }),
  searches: table('fields/field', {
    label: 'Files',
    columns: {
      path: pathSetting('source_filefolder', 'File or folder'),
      include: wildcardSetting('wildcard'),
      subfolders: flag('include_subFolders', { label: 'Subfolders' }),
    },
    when: { source: 'files' },
  }),
  measure: choice('evaluation_type', {
    label: 'Measure',
    options: { size: 'Their total size', count: 'Their number' },
  }),
  unit: choice('scale', {
    label: 'Unit',
    options: { bytes: 'Bytes', kbytes: 'KB (1,024 bytes)', mbytes: 'MB', gbytes: 'GB' },
    when: { measure: 'size' },
  }),
  test: choice('successnumbercondition', {
    label: 'Succeed if it',
    options: ORDER_TESTS,
    initial: 'greater',
  }),
  value: text('comparevalue', {
    label: 'Value',
    help: 'Part a list with commas.',
    variables: true,
    when: { test: Object.keys(ORDER_TESTS).filter((test) => test !== 'between') },
  }),
  ...rangeSettings({ test: 'between' }),
};

type Settings = SettingsOf<typeof settings>;

export const evalFilesMetrics = defineAction({
  type: 'EVAL_FILES_METRICS',
  name: 'Evaluate files metrics',
  category: 'Conditions',
  tags: ['size', 'count', 'how many', 'empty file'],
  icon: Scale,
  help: 'Succeeds if the number of some files, or their total size, meets a condition.',
  settings,
  caveats: ({ test }) =>
    test.endsWith('list') ? ['In Hop a comparison with a list never succeeds. In Sluice it works.'] : [],
  filesRead: async ({ settings }) => (settings.source === 'files' ? settings.searches : []),
  async run(context) {
    const { settings, files } = context;
    // As in Hop, a missing file is an error, but the rest are still judged.
    const tally = new Tally(context);
    let total = 0;
    await tally.each(searchesOf(context), async (search) => {
      const path = namedPath(files, search.path, 'a file or folder');
      const found = await findFiles(context, search);
      if (!found && settings.source !== 'filenamesresult') throw missing(path);
      for (const { size } of found ?? []) total += settings.measure === 'size' ? size : 1;
    });
    const unit = settings.measure === 'size' ? UNIT_BYTES[settings.unit] : 1;
    const holds = isInOrder(total, settings, (written) => readNumber(written) * unit);
    const measured =
      settings.measure === 'size' ? `The files have ${total} bytes` : `The number of files is ${total}`;
    const { errors, failure } = tally.result();
    return { ...verdict(context, holds, `${measured}, so the condition is ${holds}.`), errors, failure };
  },
});

function searchesOf({ settings, previous }: ActionContext<Settings>): FileSearch[] {
  if (settings.source === 'filenamesresult') {
    const fits = nameFilter(settings.resultWildcard);
    return previous.files.filter(({ path }) => fits(fileNameOf(path)));
  }
  if (settings.source === 'files') {
    if (settings.searches.length === 0) throw new UserError('No files are listed.');
    return settings.searches;
  }
  if (!settings.pathField) throw new UserError('The field with the file or folder is not named.');
  return Array.from(singleRows(previous), (row) => {
    const texts = rowTexts(row);
    const valueOf = (field: string): string => field && texts[requireField(row.fields, field)];
    return {
      path: valueOf(settings.pathField),
      include: valueOf(settings.wildcardField),
      subfolders: /^y$/i.test(valueOf(settings.subfoldersField)),
    };
  });
}
