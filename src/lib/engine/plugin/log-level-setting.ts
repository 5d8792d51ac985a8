import { choice, type ChoiceSetting, type SettingInfo } from '$lib/model/settings/setting';
import { LOG_LEVELS, type LogLevel } from '../log';

export const LOG_LEVEL_LABELS: Readonly<Record<LogLevel, string>> = {
  Nothing: 'Nothing',
  Error: 'Error',
  Minimal: 'Minimal',
  Basic: 'Basic',
  Detailed: 'Detailed',
  Debug: 'Debugging',
  Rowlevel: 'Row Level',
};

export function logLevelSetting(
  options: Partial<SettingInfo> & { absent?: LogLevel } = {},
): ChoiceSetting<LogLevel> {
  const aliases = Object.fromEntries(LOG_LEVELS.map((level) => [`log_level_${level.toLowerCase()}`, level]));
  return choice('loglevel', {
    label: 'Log level',
    options: LOG_LEVEL_LABELS,
    aliases,
    absent: 'Basic',
    ...options,
  });
}
