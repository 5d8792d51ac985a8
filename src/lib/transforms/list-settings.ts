// Settings that list fields, or name the streams that a transform reads.
import { makeField, requireField, type Field } from '$lib/data/field';
import {
  flag,
  table,
  text,
  type FlagSetting,
  type SettingInfo,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';

type NameList = TableSetting<{ name: TextSetting }>;
/** `key` is the element of a row that has the name, and `of` the setting that names the fields' stream. */
type NameColumn = Partial<Pick<TextSetting, 'key' | 'of' | 'injectionKey'>>;

export function fieldList(
  path: string,
  info: SettingInfo,
  { key = 'name', ...column }: NameColumn = {},
): NameList {
  return table(path, {
    ...info,
    rowForField: ({ name }) => ({ name }),
    columns: { name: text(key, { label: 'Field', role: 'input-field', required: true, ...column }) },
  });
}

export function indexesOf(fields: readonly Field[], list: readonly { readonly name: string }[]): number[] {
  return list.map(({ name }) => requireField(fields, name));
}

/** The fields that streams are already sorted by. */
export function sortedByList(
  path: string,
  column: NameColumn,
  ascendingKey?: string,
): TableSetting<{ name: TextSetting; ascending: FlagSetting }> {
  const { columns, ...list } = fieldList(
    path,
    { label: 'Sorted by', help: 'Every stream must be in this order already.' },
    column,
  );
  const ascending = flag('ascending', { label: 'Ascending', initial: true, injectionKey: ascendingKey });
  return { ...list, initial: [], absent: [], columns: { ...columns, ascending } };
}

export function streamPort(key: string, info: SettingInfo & Pick<TextSetting, 'port'>): TextSetting {
  return text(key, { ...info, role: 'info', required: true });
}

/** A row is left blank when its hop is deleted, and then counts for nothing. */
export function streamList(
  path: string,
  info: Partial<SettingInfo> & Pick<TableSetting, 'formerlyNumbered'>,
  { key = 'name', injectionKey }: NameColumn = {},
): NameList {
  return table(path, {
    label: 'Streams',
    newPort: 'Next stream',
    ...info,
    columns: { name: text(key, { label: 'Transform', port: 'Stream', role: 'info', injectionKey }) },
  });
}

export function streamNames(list: readonly { readonly name: string }[]): string[] {
  return list.map(({ name }) => name).filter(Boolean);
}

/** An Integer that counts rows, with the length that Hop gives such fields. */
export function counterField(name: string): Field {
  return makeField(name, 'Integer', { length: 10 });
}

export const spillFolder = text('directory', {
  label: 'Folder for temporary files',
  help: 'Used when the rows do not fit in memory.',
  role: 'folder',
  initial: '${java.io.tmpdir}',
  variables: true,
  advanced: true,
});
