import { appendFields, makeField, requireField } from '$lib/data/field';
import { textIn } from '$lib/data/row-text';
import type { FoundFile } from '$lib/engine/file-walk';
import { defineTransform, type TransformContext } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Folders } from 'lucide';
import { singleRowsOf } from '../each-row';
import { FILE_FACTS } from './file-fields';
import { rowForFile } from './file-table';
import {
  countField,
  countingSettings,
  flagFields,
  numberFields,
  pathFields,
  writeFinds,
  type Finds,
} from './found-rows';
import { listFiles, missingFilesError } from './input-files';

const settings = {
  fromField: flag('foldername_dynamic', { label: 'Take the folder names from a field' }),
  folders: table('file', {
    label: 'Folders',
    flattens: true,
    when: { fromField: false },
    columns: {
      path: text('name', { label: 'Folder', role: 'folder', variables: true }),
      required: flag('file_required', { label: 'Required', help: 'The run fails if it is not there.' }),
    },
  }),
  pathField: text('foldername_field', {
    label: 'Folder field',
    role: 'input-field',
    variables: true,
    required: true,
    when: { fromField: true },
  }),
  childrenField: text('children_field', {
    label: 'New field for the number of children',
    help: 'It counts the files and folders that are directly in each subfolder.',
    role: 'new-field',
    variables: true,
    initial: 'children',
    absent: 'childrens',
  }),
  ...countingSettings,
};

type Context = TransformContext<SettingsOf<typeof settings>>;

export const getSubfolders = defineTransform({
  type: 'GetSubFolders',
  name: 'Get subfolder names',
  category: 'Input',
  tags: ['list', 'directories', 'tree', 'recursive'],
  icon: Folders,
  help: 'Gives a row for each folder below the given ones, at any depth.',
  settings,
  input: 'optional',
  caveats: ({ limit }) => (limit > 0 ? ['Hop may stop one row short of the limit.'] : []),
  fields({ settings, input }) {
    if (settings.fromField) requireField(input, settings.pathField);
    return appendFields(
      settings.fromField ? input : [],
      ...pathFields('folderName', 'short_folderName', 'path'),
      ...flagFields('ishidden', 'isreadable', 'iswriteable'),
      makeField('lastmodifiedtime', 'Date'),
      makeField('uri', 'String'),
      makeField('rooturi', 'String'),
      countField(settings.childrenField),
      ...numberFields(settings),
    );
  },
  filesRead: async ({ settings }) =>
    settings.fromField ? [] : settings.folders.map(({ path }) => ({ path, subfolders: true })),
  run: (context) =>
    writeFinds(context, finds(context), async (folder) => [
      folder.path,
      folder.name,
      FILE_FACTS.folderField.of(folder),
      FILE_FACTS.hiddenField.of(folder),
      !folder.isUnreadable,
      !folder.isReadOnly,
      ...[FILE_FACTS.modifiedField, FILE_FACTS.uriField, FILE_FACTS.rootUriField].map(({ of }) => of(folder)),
      BigInt((await context.files.list(folder.path)).length),
    ]),
});

async function* finds(context: Context): AsyncGenerator<Finds> {
  const { fromField, folders, pathField } = context.settings;
  if (!fromField) return yield { found: await below(context, folders) };
  for await (const asker of singleRowsOf(context)) {
    const path = context.variables.resolve(textIn(asker, pathField) ?? '');
    yield { asker, found: await below(context, [{ path, required: false }]) };
  }
}

async function below(context: Context, folders: Context['settings']['folders']): Promise<FoundFile[]> {
  const rows = folders.map(({ path, required }) => ({ ...rowForFile(path), required, subfolders: true }));
  const { found, missing } = await listFiles(context, rows, 'only_folders');
  if (missing.length > 0) throw missingFilesError(missing);
  return found.filter(({ kind }) => kind === 'folder');
}
