// What the writers of XML and JSON share.
import { requireField, type Field } from '$lib/data/field';
import {
  choice,
  flag,
  text,
  type ChoiceSetting,
  type FlagSetting,
  type TextSetting,
} from '$lib/model/settings/setting';
import { encodingSetting } from '../text-settings';

const advanced = true;

export const whenWritten = { operation: ['writetofile', 'both'] };
export const whenGiven = { operation: ['outputvalue', 'both'] };

export function operationSetting(
  injectionKey?: string,
): ChoiceSetting<'writetofile' | 'outputvalue' | 'both'> {
  return choice('operation_type', {
    label: 'Output',
    options: { writetofile: 'To a file', outputvalue: 'To a field', both: 'To a file and a field' },
    injectionKey,
  });
}

export const outputEncoding = { ...encodingSetting('ENCODING'), initial: 'UTF-8', advanced };

/** Under the element names and injection keys that most of these writers have. */
export const outputFileSettings = {
  path: text('file/name', {
    label: 'File',
    role: 'output-file',
    variables: true,
    required: true,
    injectionKey: 'FILENAME',
  }),
  extension: text('file/extension', {
    label: 'Extension',
    help: 'Added after a dot. Leave it empty if the file name has one.',
    variables: true,
    formerly: ['file/extention'],
    injectionKey: 'EXTENSION',
  }),
  addDate: flag('file/add_date', {
    label: 'Add the date to the name',
    advanced,
    injectionKey: 'INC_DATE_IN_FILENAME',
  }),
  addTime: flag('file/add_time', {
    label: 'Add the time to the name',
    advanced,
    injectionKey: 'INC_TIME_IN_FILENAME',
  }),
  skipIfNoRows: flag('file/do_not_open_newfile_init', {
    label: 'Write no file if there are no rows',
    advanced,
    injectionKey: 'DO_NOT_CREATE_FILE_AT_STARTUP',
  }),
  addToResult: flag('file/add_to_result_filenames', {
    label: 'Add the file to the result',
    advanced,
    injectionKey: 'ADD_TO_RESULT',
  }),
};

export const stampSettings = {
  ownDateMask: flag('file/SpecifyFormat', {
    label: 'Add the date in a format of your own',
    advanced,
    injectionKey: 'SPEFICY_FORMAT',
  }),
  dateMask: text('file/date_time_format', {
    label: 'Date format',
    role: 'date-or-number-mask',
    variables: true,
    when: { ownDateMask: true },
    advanced,
    injectionKey: 'DATE_FORMAT',
  }),
  addCopy: flag('file/split', {
    label: 'Add the copy number to the name',
    advanced,
    injectionKey: 'INC_TRANSFORMNR_IN_FILENAME',
  }),
};

/** The same settings, shown only while a file is written. */
export function onlyForFiles<S extends Record<string, TextSetting | FlagSetting>>(schema: S): S {
  const entries = Object.entries(schema).map(([name, setting]) => [
    name,
    { ...setting, when: { ...whenWritten, ...setting.when } },
  ]);
  return Object.fromEntries(entries) as S;
}

export const fieldColumn = text('name', { label: 'Field', role: 'input-field', required: true });

export function requireFields(input: readonly Field[], rows: readonly { name: string }[]): readonly Field[] {
  for (const { name } of rows) requireField(input, name);
  return input;
}
