// The fields that tell of the file that a row came from.
import type { Column } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { makeField, type Field, type ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { FoundFile } from '$lib/engine/file-walk';
import { fileUrl, folderOf, rootUrl } from '$lib/engine/paths';
import { text, type SettingInfo, type TextSetting } from '$lib/model/settings/setting';

interface Fact {
  readonly key: string;
  readonly injectionKey: string;
  readonly label: string;
  readonly type: ValueType;
  of(file: FoundFile): Value;
}

const fact = (key: string, injection: string, label: string, type: ValueType, of: Fact['of']): Fact => ({
  key: `${key}FieldName`,
  injectionKey: `FILE_${injection}_FIELDNAME`,
  label: `${label} field`,
  type,
  of,
});

/** In the order of Hop's fields. */
export const FILE_FACTS = {
  shortNameField: fact('shortFile', 'SHORT_FILE', 'Short file name', 'String', ({ name }) => name),
  extensionField: fact(
    'extension',
    'EXTENSION',
    'Extension',
    'String',
    ({ name }) => /.\.([^.]*)$/s.exec(name)?.[1] ?? '',
  ),
  folderField: fact('path', 'PATH', 'Folder', 'String', ({ path }) => folderOf(path)),
  sizeField: fact('size', 'SIZE', 'File size', 'Integer', ({ size }) => BigInt(size)),
  hiddenField: fact(
    'hidden',
    'HIDDEN',
    'Is hidden',
    'Boolean',
    ({ name, path }) => path[0] === '/' && name[0] === '.',
  ),
  modifiedField: fact(
    'lastModificationTime',
    'LAST_MODIFICATION',
    'Modification time',
    'Date',
    ({ modified }) => Math.floor(modified),
  ),
  uriField: fact('uriName', 'URI', 'URI', 'String', ({ path }) =>
    fileUrl(path).replace(/[ #]/g, encodeURIComponent),
  ),
  rootUriField: fact('rootUriName', 'ROOT_URI', 'Root URI', 'String', ({ path }) => rootUrl(path)),
};

type FactName = keyof typeof FILE_FACTS;
/** An input that lacks one of the settings, as some do the size, leaves it out. */
export type FileFieldNames = Partial<Record<FactName, string>>;

const LENGTHS: Partial<Record<ValueType, number>> = { String: 100, Integer: 9 };

/** To spread into an input's settings. `upperCaseKeys` gives injection keys such as FILE_SIZE_FIELDNAME. */
export function fileFieldSettings({
  upperCaseKeys,
  ...info
}: Partial<SettingInfo> & { upperCaseKeys?: boolean } = {}): Record<FactName, TextSetting> {
  const entries = Object.entries(FILE_FACTS).map(([name, { key, label, injectionKey }]) => [
    name,
    text(key, {
      label,
      role: 'new-field',
      variables: true,
      advanced: true,
      injectionKey: upperCaseKeys ? injectionKey : undefined,
      ...info,
    }),
  ]);
  return Object.fromEntries(entries);
}

function chosen(names: FileFieldNames): [string, Fact][] {
  return Object.entries(FILE_FACTS).flatMap(([setting, fact]): [string, Fact][] => {
    const name = names[setting as FactName];
    return name ? [[name, fact]] : [];
  });
}

export function fileFields(names: FileFieldNames): Field[] {
  return chosen(names).map(([name, { type }]) => makeField(name, type, { length: LENGTHS[type] ?? -1 }));
}

/** One for each of `fileFields`. They are null where the rows come from no file. */
export function fileValues(names: FileFieldNames, file: FoundFile | undefined): Value[] {
  return chosen(names).map(([, { of }]) => (file ? of(file) : null));
}

export function fileColumns(names: FileFieldNames, file: FoundFile | undefined, rows: number): Column[] {
  return chosen(names).map(([, { type, of }]) => constantColumn(type, file ? of(file) : null, rows));
}
