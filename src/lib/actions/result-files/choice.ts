// Which of the result files an action takes.
import { nameFilter } from '$lib/engine/file-walk';
import { fileNameOf } from '$lib/engine/paths';
import type { ResultFile } from '$lib/engine/result';
import { flag, type SettingsOf } from '$lib/model/settings/setting';
import { exclusionSetting, wildcardSetting } from '../files/settings';

const when = { hasWildcards: true };

export const choiceSettings = {
  hasWildcards: flag('specify_wildcard', { label: 'Only those that match a wildcard' }),
  include: wildcardSetting('wildcard', { when }),
  exclude: exclusionSetting('wildcardexclude', { when }),
};

export function isChosenBy(settings: SettingsOf<typeof choiceSettings>): (file: ResultFile) => boolean {
  const fits = settings.hasWildcards ? nameFilter(settings.include, settings.exclude) : nameFilter();
  return ({ path }) => fits(fileNameOf(path));
}
