// The settings that say which files an input reads. `input-files.ts` finds those files.
import type { FileSearch } from '$lib/engine/file-walk';
import {
  choice,
  flag,
  table,
  text,
  type FlagSetting,
  type Schema,
  type SettingInfo,
  type Settings,
  type SettingsOf,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';
import { applies } from '$lib/model/settings/values';

const COLUMNS = {
  path: text('name', { label: 'File or folder', role: 'path', variables: true }),
  include: text('filemask', {
    label: 'Wildcard',
    help: 'A regular expression for the whole name of a file in the folder, such as .*\\.csv',
    variables: true,
  }),
  exclude: text('exclude_filemask', {
    label: 'Except',
    help: 'A regular expression for the names to leave out.',
    variables: true,
  }),
  required: flag('file_required', {
    label: 'Required',
    help: 'The run fails if the file or folder is not there.',
  }),
  subfolders: flag('include_subfolders', { label: 'Subfolders' }),
};

const KIND_COLUMN = choice('type_filter', {
  label: 'Kind',
  options: { only_files: 'Files', only_folders: 'Folders', all_files: 'Both' },
  advanced: true,
});

export type FileKinds = (typeof KIND_COLUMN)['absent'];
export type FileRow = SettingsOf<typeof COLUMNS> & { kinds?: FileKinds };

/** The injection keys that most inputs have. */
export const FILE_TABLE_KEYS = {
  path: 'FILENAME',
  include: 'FILEMASK',
  exclude: 'EXCLUDE_FILEMASK',
  required: 'FILE_REQUIRED',
  subfolders: 'INCLUDE_SUBFOLDERS',
};

export interface FileTableOptions extends Partial<SettingInfo> {
  /** By column. One that is left out is its element's name. */
  readonly keys?: Partial<typeof FILE_TABLE_KEYS>;
  /** Whether its rows have a `type_filter`. */
  readonly hasKinds?: boolean;
}

/** `key` is `files/file` or `file`. Either way, older files' flattened `file` is read too. */
export function fileTable(
  key: string,
  { keys = {}, hasKinds, ...info }: FileTableOptions = {},
): TableSetting<typeof COLUMNS> {
  const columns = Object.entries(COLUMNS).map(([name, column]) => [
    name,
    { ...column, injectionKey: keys[name as keyof typeof COLUMNS] },
  ]);
  return table(key, {
    label: 'Files',
    help: 'A file, or a folder with a wildcard.',
    formerly: key === 'file' ? undefined : ['file'],
    flattens: true,
    listsFiles: true,
    columns: Object.fromEntries(hasKinds ? [...columns, ['kinds', KIND_COLUMN]] : columns) as typeof COLUMNS,
    ...info,
  });
}

/** A row for one file, as for a file that is dropped on the canvas. */
export function rowForFile(path: string): FileRow {
  return { path, include: '', exclude: '', required: true, subfolders: false };
}

/** What the tables of files among these settings may find. */
export function searchesIn(schema: Schema, values: Settings): FileSearch[] {
  return Object.entries(schema).flatMap(([name, setting]) =>
    setting.kind === 'table' && setting.listsFiles && applies(setting, values)
      ? (values[name] as FileRow[])
      : [],
  );
}

export function namesFromFieldSetting(key: string, info: Partial<SettingInfo> = {}): FlagSetting {
  return flag(key, { label: 'Take the file names from a field', ...info });
}

export function nameFieldSetting(key: string, info: Partial<TextSetting> = {}): TextSetting {
  return text(key, { label: 'File name field', role: 'input-field', required: true, ...info });
}

export function addToResultSetting(key: string, info: Partial<FlagSetting> = {}): FlagSetting {
  return flag(key, {
    label: 'Add the files to the result',
    help: "The workflow's later actions can then use them.",
    advanced: true,
    ...info,
  });
}
