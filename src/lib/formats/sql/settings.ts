// The settings that most database transforms and actions have.
import { CONNECTION_TYPE } from './connection';
import { text, type SettingInfo, type TextSetting } from '$lib/model/settings/setting';

export const DATABASE = 'Database';

type Details = Partial<SettingInfo & Pick<TextSetting, 'initial' | 'required' | 'variables' | 'of'>>;

export function connectionSetting(key = 'connection', details: Details = {}): TextSetting {
  const usual = { label: 'Connection', required: true, variables: true };
  return text(key, { ...usual, ...details, role: 'metadata', of: CONNECTION_TYPE });
}

export function schemaSetting(key = 'schema', details: Details = {}): TextSetting {
  return text(key, { label: 'Schema', role: 'schema', variables: true, ...details });
}

export function tableSetting(key = 'table', details: Details = {}): TextSetting {
  return text(key, { label: 'Table', role: 'table', variables: true, required: true, ...details });
}

export function columnSetting(key: string, details: Details = {}): TextSetting {
  return text(key, { label: 'Column', role: 'column', ...details });
}

export function sqlSetting(key = 'sql', details: Details = {}): TextSetting {
  return text(key, { label: 'SQL', ...details, role: 'code', of: 'sql' });
}
