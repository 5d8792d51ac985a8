import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { textIn } from '$lib/data/row-text';
import type { Row } from '$lib/data/value';
import type { FoundFile } from '$lib/engine/file-walk';
import { defineTransform, type TransformContext } from '$lib/engine/plugin/transform';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { FolderSearch } from 'lucide';
import { singleRowsOf } from '../each-row';
import { FILE_FACTS } from './file-fields';
import {
  addToResultSetting,
  fileTable,
  nameFieldSetting,
  namesFromFieldSetting,
  type FileRow,
} from './file-table';
import { countingSettings, flagFields, numberFields, pathFields, writeFinds, type Finds } from './found-rows';
import { addToResult, listFiles, missingFilesError } from './input-files';

const when = { fromField: true };
const wildcard = { role: 'input-field', help: 'Its value is a regular expression.', when } as const;

const settings = {
  fromField: namesFromFieldSetting('filefield'),
  files: fileTable('file', { when: { fromField: false } }),
  pathField: nameFieldSetting('filename_Field', { label: 'File or folder field', when }),
  includeField: text('wildcard_Field', { label: 'Wildcard field', ...wildcard }),
  excludeField: text('exclude_wildcard_Field', { label: 'Field with the names to leave out', ...wildcard }),
  subfolders: flag('dynamic_include_subfolders', { label: 'Look in subfolders', when }),
  kinds: choice('filter/filterfiletype', {
    label: 'List',
    options: { all_files: 'Files and folders', only_files: 'Files', only_folders: 'Folders' },
    initial: 'all_files',
    absent: 'only_files',
  }),
  allowsNone: flag('doNotFailIfNoFile', { label: 'Finding nothing is normal' }),
  failsOnNone: flag('raiseAnExceptionIfNoFile', {
    label: 'Fail if nothing is found',
    help: 'Otherwise it is logged. With names from a field, this holds for each row.',
    initial: true,
    when: { allowsNone: false },
  }),
  ...countingSettings,
  addsToResult: addToResultSetting('isaddresult', { initial: true }),
};

type Context = TransformContext<SettingsOf<typeof settings>>;

const FIELDS = [
  ...pathFields('filename', 'short_filename', 'path', 'type'),
  ...flagFields('exists', 'ishidden', 'isreadable', 'iswriteable'),
  makeField('lastmodifiedtime', 'Date'),
  makeField('size', 'Integer'),
  ...['extension', 'uri', 'rooturi'].map((name) => makeField(name, 'String')),
];

export const getFileNames = defineTransform({
  type: 'GetFileNames',
  name: 'Get file names',
  category: 'Input',
  tags: ['list', 'folder', 'directory', 'wildcard', 'find files'],
  icon: FolderSearch,
  help: 'Gives a row for each file or folder that is found, with its name, size and time.',
  settings,
  input: 'optional',
  fields({ settings, input }) {
    const { fromField, pathField, includeField, excludeField } = settings;
    if (fromField)
      for (const name of [pathField, includeField, excludeField]) if (name) requireField(input, name);
    return appendFields(fromField ? input : [], ...FIELDS, ...numberFields(settings));
  },
  run: (context) =>
    writeFinds(context, finds(context), async (file) => {
      if (context.settings.addsToResult) await addToResult(context, file.path);
      return describe(file);
    }),
});

async function* finds(context: Context): AsyncGenerator<Finds> {
  const { settings, variables } = context;
  if (!settings.fromField) return yield { found: await find(context, settings.files) };
  for await (const asker of singleRowsOf(context)) {
    const [path, include, exclude] = [settings.pathField, settings.includeField, settings.excludeField].map(
      (field) => variables.resolve((field && textIn(asker, field)) ?? ''),
    );
    const row = { path, include, exclude, required: false, subfolders: settings.subfolders };
    yield { asker, found: await find(context, [row]) };
  }
}

async function find(context: Context, rows: readonly FileRow[]): Promise<FoundFile[]> {
  const { kinds, allowsNone, failsOnNone } = context.settings;
  const { found, missing } = await listFiles(context, rows, kinds);
  if (missing.length > 0) throw missingFilesError(missing);
  if (found.length > 0 || allowsNone) return found;
  const places = rows.map(({ path, include }) => `'${path}'${include && ` with the wildcard ${include}`}`);
  const finding = `No file is found at ${places.join(' or ') || 'all, as none is listed'}.`;
  if (failsOnNone) throw new UserError(finding);
  context.log.warn(finding);
  return found;
}

function describe(file: FoundFile): Row {
  const { folderField, hiddenField, modifiedField, extensionField, uriField, rootUriField } = FILE_FACTS;
  return [
    file.path,
    file.name,
    folderField.of(file),
    file.kind,
    true,
    hiddenField.of(file),
    !file.isUnreadable,
    !file.isReadOnly,
    modifiedField.of(file),
    file.kind === 'file' ? BigInt(file.size) : null,
    ...[extensionField, uriField, rootUriField].map(({ of }) => of(file)),
  ];
}
