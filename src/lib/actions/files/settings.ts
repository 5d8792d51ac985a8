// Settings that the file actions share.
import {
  flag,
  text,
  type FlagSetting,
  type SettingInfo,
  type TextSetting,
} from '$lib/model/settings/setting';

export const FILE_MANAGEMENT = 'File management';

type Extras = Partial<Omit<TextSetting, 'kind' | 'key'>>;

export function pathSetting(key: string, label: string, extras: Extras = {}): TextSetting {
  return text(key, { label, role: 'path', variables: true, ...extras });
}

export function wildcardSetting(key: string, extras: Extras = {}): TextSetting {
  return text(key, {
    label: 'Wildcard',
    help: 'A regular expression for the whole name, such as .*\\.csv. Blank takes every file.',
    variables: true,
    ...extras,
  });
}

export function exclusionSetting(key: string, extras: Extras = {}): TextSetting {
  return wildcardSetting(key, { label: 'Except', help: 'A wildcard for names to leave out.', ...extras });
}

export const subfoldersFlag = flag('include_subfolders', { label: 'Include subfolders' });

/** `fields` says what a row's first fields hold. */
export function fromRowsFlag(fields: string, key = 'arg_from_previous'): FlagSetting {
  return flag(key, {
    label: 'Take the list from the result rows',
    help: `Each row holds, in this order: ${fields}.`,
  });
}

export const unlessFromRows = { when: { fromRows: false } };

export function addToResultFlag(key: string, extras: Partial<SettingInfo> = {}): FlagSetting {
  return flag(key, { label: 'Add to the result files', ...extras });
}

/** The columns of a table of files, or of folders with wildcards. */
export const searchColumns = {
  path: pathSetting('name', 'File or folder'),
  include: wildcardSetting('filemask'),
};
