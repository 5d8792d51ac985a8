// What the inputs of XML, JSON and YAML share: where their documents come from, and the fields that they give.
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import type { FileGuesser } from '$lib/engine/plugin/file-guesser';
import type { FieldsContext } from '$lib/engine/plugin/transform';
import { fieldColumns, trimType } from '$lib/model/settings/common';
import { flag, integer, text, type SettingsOf } from '$lib/model/settings/setting';
import { fileFields, type FileFieldNames } from '../files/file-fields';
import { addToResultSetting, type FileRow } from '../files/file-table';
import { counterField } from '../list-settings';
import { readField } from '../text-settings';

const advanced = true;

/** The columns of a table of fields that follow its name and path. */
export const valueColumns = {
  type: fieldColumns.type,
  mask: fieldColumns.mask,
  length: { ...fieldColumns.length, absent: -1 },
  precision: { ...fieldColumns.precision, absent: -1 },
  currency: fieldColumns.currency,
  decimal: fieldColumns.decimal,
  grouping: fieldColumns.grouping,
  trim: trimType('trim_type', { advanced }),
};

export const repeatColumn = flag('repeat', {
  label: 'Repeat',
  help: 'An empty value takes that of the row before.',
  advanced,
});

export const sourceSettings = {
  fromField: flag('IsInFields', { label: 'Read from a field of the incoming rows' }),
  sourceField: text('valueField', {
    label: 'Source field',
    role: 'input-field',
    required: true,
    variables: true,
    when: { fromField: true },
  }),
  isFileName: flag('IsAFile', { label: 'The field holds a file name', when: { fromField: true } }),
};

export const urlSetting = flag('readurl', { label: 'The field holds a URL', when: { fromField: true } });

export const readingSettings = {
  limit: integer('limit', { label: 'Row limit', help: '0 reads all.', advanced }),
  ignoreEmpty: flag('IsIgnoreEmptyFile', { label: 'Allow empty files', advanced }),
  allowNoFiles: flag('doNotFailIfNoFile', { label: 'Allow no file to be found', initial: true, advanced }),
  addToResult: addToResultSetting('addresultfile'),
  includePath: flag('include', { label: 'Add the file name to each row', advanced }),
  pathField: text('include_field', {
    label: 'File name field',
    role: 'new-field',
    when: { includePath: true },
    advanced,
  }),
  includeNumber: flag('rownum', { label: 'Add the row number', advanced }),
  numberField: text('rownum_field', {
    label: 'Row number field',
    role: 'new-field',
    when: { includeNumber: true },
    advanced,
  }),
};

export type ValueRow = SettingsOf<typeof valueColumns> & { name: string; path: string; repeat?: boolean };

export type DocumentSettings = SettingsOf<typeof sourceSettings & typeof readingSettings> &
  FileFieldNames & {
    files: FileRow[];
    fields: ValueRow[];
    isUrl?: boolean;
    dropsSource?: boolean;
  };

/** The incoming fields that each row keeps. */
export function keptIndexes(
  { fromField, sourceField, dropsSource }: DocumentSettings,
  input: readonly Field[],
): number[] {
  if (!fromField) return [];
  const source = requireField(input, sourceField);
  return [...input.keys()].filter((index) => !dropsSource || index !== source);
}

export function documentFields({ settings, input, variables }: FieldsContext<DocumentSettings>): Field[] {
  if (!settings.fromField && settings.files.every(({ path }) => path === '') && !settings.allowNoFiles)
    throw new UserError('No file is chosen.');
  const named = (name: string): string => variables.resolve(name);
  return appendFields(
    keptIndexes(settings, input).map((index) => input[index]),
    ...settings.fields.map((row) => readField({ ...row, name: named(row.name) })),
    ...(settings.includePath ? [makeField(named(settings.pathField), 'String', { length: 250 })] : []),
    ...(settings.includeNumber ? [counterField(named(settings.numberField))] : []),
    ...fileFields(settings),
  );
}

export function documentGuesser<S extends DocumentSettings>(
  extensions: string[],
  guess: FileGuesser<S>['guess'],
): FileGuesser<S> {
  return {
    extensions,
    pathSetting: 'files',
    firstFile: async (files, settings) =>
      (await (await import('../files/input-files')).firstFile(files, settings.files)).path,
    guess,
  };
}
