// What JSON input and JSON normalize input share.
import { fieldColumns, withInjectionKeys } from '$lib/model/settings/common';
import { flag, table, text, type SettingInfo, type TableSetting } from '$lib/model/settings/setting';
import {
  readingSettings,
  repeatColumn,
  sourceSettings,
  urlSetting,
  valueColumns,
} from '../documents/document-settings';
import { fileFieldSettings } from '../files/file-fields';
import { FILE_TABLE_KEYS, fileTable } from '../files/file-table';
import { READ_COLUMN_KEYS } from '../text-settings';

export const jsonSourceSettings = withInjectionKeys(
  {
    ...sourceSettings,
    isUrl: urlSetting,
    dropsSource: flag('removeSourceField', { label: 'Drop the source field', when: { fromField: true } }),
    files: fileTable('files/file', { keys: FILE_TABLE_KEYS, hasKinds: true, when: { fromField: false } }),
  },
  {
    fromField: 'SOURCE_IN_FIELD',
    sourceField: 'SOURCE_FIELD_NAME',
    isFileName: 'SOURCE_FIELD_IS_FILENAME',
    isUrl: 'READ_SOURCE_AS_URL',
    dropsSource: 'REMOVE_SOURCE_FIELDS',
  },
);

export const jsonReadingSettings = {
  ...withInjectionKeys(readingSettings, {
    limit: 'ROW_LIMIT',
    ignoreEmpty: 'IGNORE_EMPTY_FILE',
    allowNoFiles: 'DO_NOT_FAIL_IF_NO_FILE',
    addToResult: 'ADD_RESULT_FILE',
    includePath: 'FILE_NAME_OUTPUT',
    pathField: 'FILE_NAME_FIELDNAME',
    includeNumber: 'ROW_NUMBER_OUTPUT',
    numberField: 'ROW_NUMBER_FIELDNAME',
  }),
  ...fileFieldSettings({ upperCaseKeys: true }),
};

// The readers replace the variables in a path themselves, because `$[0]` would be taken for a character's code.
const COLUMNS = withInjectionKeys(
  { name: fieldColumns.name, path: text('path', { label: 'Path' }), ...valueColumns, repeat: repeatColumn },
  { ...READ_COLUMN_KEYS, path: 'FIELD_PATH' },
);

export function jsonFieldTable(info: Pick<SettingInfo, 'help'>): TableSetting<typeof COLUMNS> {
  return table('fields/field', { label: 'Fields', columns: COLUMNS, ...info });
}
