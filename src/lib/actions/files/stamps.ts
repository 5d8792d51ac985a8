// Dates and times in the names of files.
import { formatDate } from '$lib/data/masks/date-format';
import { compileDateMask } from '$lib/data/masks/date-mask';
import type { FileSystem } from '$lib/engine/host';
import {
  flag,
  text,
  type FlagSetting,
  type SettingInfo,
  type TextSetting,
} from '$lib/model/settings/setting';

export interface Stamp {
  readonly addsDate: boolean;
  readonly addsTime: boolean;
  readonly hasOwnFormat: boolean;
  readonly format: string;
  /** Absent means that it goes there. */
  readonly beforeExtension?: boolean;
}

export function stampSettings(
  dateKey: string,
  timeKey: string,
  when: SettingInfo['when'] = {},
): Record<'addsDate' | 'addsTime' | 'hasOwnFormat', FlagSetting> & { format: TextSetting } {
  const shared = { advanced: true, when };
  return {
    addsDate: flag(dateKey, { label: 'Put the date in the name', help: 'As _yyyyMMdd.', ...shared }),
    addsTime: flag(timeKey, { label: 'Put the time in the name', help: 'As _HHmmssSSS.', ...shared }),
    hasOwnFormat: flag('SpecifyFormat', { label: 'Use a format of my own instead', ...shared }),
    format: text('date_time_format', {
      label: 'Date format',
      suggestions: ['_yyyyMMdd_HHmmss', '_yyyy-MM-dd'],
      advanced: true,
      when: { ...when, hasOwnFormat: true },
    }),
  };
}

export function timeText(format: string, time = Date.now()): string {
  return formatDate(time, compileDateMask(format));
}

export function withSuffix(path: string, suffix: string, beforeExtension = true): string {
  const at = beforeExtension ? path.search(/\.[^./]*$/) : -1;
  return at < 0 ? path + suffix : path.slice(0, at) + suffix + path.slice(at);
}

export function stamped(path: string, stamp: Stamp, time = Date.now()): string {
  const usual = (stamp.addsDate ? '_yyyyMMdd' : '') + (stamp.addsTime ? '_HHmmssSSS' : '');
  const format = (stamp.hasOwnFormat && stamp.format) || usual;
  return format ? withSuffix(path, timeText(format, time), stamp.beforeExtension) : path;
}

/** The first path, made from the time, at which nothing is. */
export async function unusedPath(files: FileSystem, pathAt: (time: number) => string): Promise<string> {
  let time = Date.now();
  while (await files.info(pathAt(time))) time++;
  return pathAt(time);
}
