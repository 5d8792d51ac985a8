// What becomes of the sources once they are zipped or unzipped.
import { pathInFolder } from '$lib/engine/file-walk';
import type { FileSystem } from '$lib/engine/host';
import { fileNameOf } from '$lib/engine/paths';
import {
  choice,
  flag,
  type ChoiceSetting,
  type FlagSetting,
  type TextSetting,
} from '$lib/model/settings/setting';
import { readyFolder } from '../files/places';
import { pathSetting } from '../files/settings';

export const [KEEP, DELETE, MOVE] = ['0', '1', '2'];

export function afterwardsSettings(
  key: string,
  label: string,
  makeKey: string,
): { afterwards: ChoiceSetting; moveFolder: TextSetting; makesMoveFolder: FlagSetting } {
  const when = { afterwards: MOVE };
  return {
    afterwards: choice(key, { label, options: { [KEEP]: 'Keep', [DELETE]: 'Delete', [MOVE]: 'Move' } }),
    moveFolder: pathSetting('movetodirectory', 'Move to the folder', { role: 'folder', when }),
    makesMoveFolder: flag(makeKey, { label: 'Make the folder to move to', when }),
  };
}

/** Readies the folder at once, so that a wrong one stops the action before its work. */
export async function sourceDisposer(
  files: FileSystem,
  settings: { afterwards: string; moveFolder: string; makesMoveFolder: boolean },
): Promise<(path: string) => Promise<void>> {
  if (settings.afterwards === KEEP) return async () => {};
  if (settings.afterwards === DELETE) return (path) => files.remove(path);
  const folder = await readyFolder(files, settings.moveFolder, settings.makesMoveFolder);
  return (path) => files.move(path, pathInFolder(folder, fileNameOf(path)));
}
