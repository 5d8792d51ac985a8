import { defineAction } from '$lib/engine/plugin/action';
import { choice, flag, type SettingsOf } from '$lib/model/settings/setting';
import { PackageOpen } from 'lucide';
import {
  addToResultFlag,
  exclusionSetting,
  FILE_MANAGEMENT,
  fromRowsFlag,
  pathSetting,
  unlessFromRows,
  wildcardSetting,
} from '../files/settings';
import { stampSettings } from '../files/stamps';
import { successSettings } from '../files/tally';
import { afterwardsSettings } from './afterwards';

/** In the order of Hop's numbers: the code of older files, and the label. */
export const CLASH_RULES = [
  ['skip', 'Keep it'],
  ['overwrite', 'Replace it'],
  ['uniq', 'Add the time to the new name'],
  ['fail', 'Fail'],
  ['overwrite_diff_size', 'Replace it if the sizes differ'],
  ['overwrite_equal_size', 'Replace it if the sizes are equal'],
  ['overwrite_zip_big', 'Replace it with a larger one'],
  ['overwrite_zip_big_equal', 'Replace it with one at least as large'],
  ['overwrite_zip_small', 'Replace it with a smaller one'],
  ['overwrite_zip_small_equal', 'Replace it with one at most as large'],
] as const;

const settings = {
  path: pathSetting('zipfilename', 'Zip file, or a folder of them', { required: true, ...unlessFromRows }),
  folder: pathSetting('targetdirectory', 'Unzip to the folder', { role: 'folder', required: true }),
  archiveWildcard: wildcardSetting('wildcardSource', {
    label: 'Wildcard for the zip files of a folder',
    ...unlessFromRows,
  }),
  ifThere: choice('iffileexists', {
    label: 'If a file exists',
    options: Object.fromEntries(CLASH_RULES.map(([, label], number) => [`${number}`, label])),
    aliases: Object.fromEntries(CLASH_RULES.map(([code], number) => [code, `${number}`])),
  }),
  include: wildcardSetting('wildcard', { label: 'Wildcard for the files to unzip' }),
  exclude: exclusionSetting('wildcardexclude'),
  makesFolder: flag('createfolder', { label: 'Make the folder to unzip to' }),
  hasOwnFolder: flag('rootzip', { label: 'A subfolder for each zip file' }),
  addsToResult: addToResultFlag('addfiletoresult'),
  fromRows: fromRowsFlag('the zip file or folder, and the wildcard for zip files', 'isfromprevious'),
  ...afterwardsSettings('afterunzip', 'Zip file afterwards', 'create_move_to_directory'),
  keepsTimes: flag('setOriginalModificationDate', {
    label: 'Give files the times that they have in the zip file',
    help: 'A browser cannot do this in a project that is a folder on disk.',
    advanced: true,
  }),
  ...stampSettings('adddate', 'addtime'),
  stampsOwnTime: flag('addOriginalTimestamp', {
    label: "In names, use each file's own time",
    advanced: true,
  }),
  ...successSettings('nr_limit'),
};

export type UnzipSettings = SettingsOf<typeof settings>;

export const unzip = defineAction({
  type: 'UNZIP',
  name: 'Unzip file',
  category: FILE_MANAGEMENT,
  tags: ['extract', 'unpack', 'decompress', 'archive'],
  icon: PackageOpen,
  help: 'Unpacks zip files into a folder. It refuses one with a path that leaves the folder, or that unpacks to more than SLUICE_UNZIP_LIMIT_MB (10,240).',
  settings,
  caveats: ({ ifThere, addsDate, addsTime }) => [
    ...(ifThere === '2'
      ? ['Told to give a new name, Hop replaces the file that exists. Sluice keeps it.']
      : []),
    ...(addsDate && addsTime
      ? ['Hop puts the time twice, and no date, in the name of the first file. Sluice names all alike.']
      : []),
  ],
  filesRead: async ({ settings: { fromRows, path, archiveWildcard, ifThere, folder } }) => [
    ...(fromRows ? [] : [{ path, include: archiveWildcard }]),
    ...(ifThere === '1' ? [] : [{ path: folder, subfolders: true }]),
  ],
  run: async (context) => (await import('./unzip-run')).runUnzip(context),
});
