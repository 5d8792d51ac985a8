// The settings and fields that the inputs of `file-rows.ts` share.
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import type { FieldsContext } from '$lib/engine/plugin/transform';
import { flag, integer, text, type SettingsOf } from '$lib/model/settings/setting';
import { fileFields, type FileFieldNames } from '../files/file-fields';
import type { FileRow } from '../files/file-table';
import { readField, type readColumnSettings } from '../text-settings';

const advanced = true;

export const fileRowSettings = {
  limit: integer('limit', { label: 'Most rows to read', help: '0 is no limit.', advanced }),
  includePath: flag('include', { label: 'Add the file name to each row', advanced }),
  includeRowNumber: flag('rownum', { label: 'Add a row number', advanced }),
  pathOutField: text('include_field', {
    label: 'File name as',
    role: 'new-field',
    variables: true,
    when: { includePath: true },
    advanced,
  }),
  rowNumberField: text('rownum_field', {
    label: 'Row number as',
    role: 'new-field',
    variables: true,
    when: { includeRowNumber: true },
    advanced,
  }),
};

export interface FileRowSettings extends SettingsOf<typeof fileRowSettings>, FileFieldNames {
  readonly paths: readonly FileRow[];
  readonly fromField: boolean;
  readonly pathField: string;
  readonly addToResult: boolean;
  readonly fields: readonly SettingsOf<typeof readColumnSettings>[];
}

export function passedFields({ settings, input }: FieldsContext<FileRowSettings>): readonly Field[] {
  return settings.fromField ? input : [];
}

/** `added` follow the row number. */
export function fileRowFields(
  context: FieldsContext<FileRowSettings>,
  pathLength: number,
  ...added: Field[]
): Field[] {
  const { settings, input } = context;
  if (settings.fromField) requireField(input, settings.pathField);
  return appendFields(
    passedFields(context),
    ...settings.fields.map(readField),
    ...(settings.includePath ? [makeField(settings.pathOutField, 'String', { length: pathLength })] : []),
    ...(settings.includeRowNumber ? [makeField(settings.rowNumberField, 'Integer', { length: 10 })] : []),
    ...added,
    ...fileFields(settings),
  );
}
