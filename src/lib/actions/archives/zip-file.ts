import { UserError } from '$lib/data/errors';
import { replaceFile } from '$lib/engine/file-streams';
import { findFiles, type FoundFile } from '$lib/engine/file-walk';
import { folderOf } from '$lib/engine/paths';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileArchive } from 'lucide';
import { doomedPath, isBlank, missing, namedPath, readyFolder } from '../files/places';
import {
  addToResultFlag,
  exclusionSetting,
  FILE_MANAGEMENT,
  fromRowsFlag,
  pathSetting,
  subfoldersFlag,
  unlessFromRows,
  wildcardSetting,
} from '../files/settings';
import { stamped, stampSettings, timeText, unusedPath } from '../files/stamps';
import { withFiles } from '../outcomes';
import { rowsAs } from '../result-rows';
import { afterwardsSettings, KEEP, MOVE, sourceDisposer } from './afterwards';

const [RENAME, APPEND, LEAVE] = ['0', '1', '2'];
/** By Hop's code. */
const LEVELS: Readonly<Record<string, number | undefined>> = { 0: 0, 1: undefined, 2: 9, 3: 1 };

const settings = {
  path: pathSetting('sourcedirectory', 'File or folder to zip', { required: true, ...unlessFromRows }),
  include: wildcardSetting('wildcard', unlessFromRows),
  exclude: exclusionSetting('wildcardexclude', unlessFromRows),
  archive: pathSetting('zipfilename', 'Zip file', { required: true, ...unlessFromRows }),
  fromRows: fromRowsFlag(
    'the file or folder, the wildcard, the wildcard to leave out, and the zip file',
    'isfromprevious',
  ),
  subfolders: { ...subfoldersFlag, initial: true },
  makesFolder: flag('createparentfolder', { label: "Make the zip file's folder" }),
  addsToResult: addToResultFlag('addfiletoresult'),
  ifThere: choice('ifzipfileexists', {
    label: 'If the zip file exists',
    options: { [RENAME]: 'Add the time to the new name', [APPEND]: 'Add to it', [LEAVE]: 'Do nothing' },
    absent: LEAVE,
  }),
  ...afterwardsSettings('afterzip', 'Zipped files', 'createMoveToDirectory'),
  compression: choice('compressionrate', {
    label: 'Compression',
    options: { 0: 'None', 1: 'Usual', 2: 'Smallest', 3: 'Fastest' } as Record<string, string>,
    absent: '1',
    advanced: true,
  }),
  depth: text('stored_source_path_depth', {
    label: 'Parts of the path to keep',
    help: 'For a row that names one file: 1 keeps its name, 2 its folder too, and 0 the whole path.',
    initial: '1',
    variables: true,
    advanced: true,
    when: { fromRows: true },
  }),
  ...stampSettings('adddate', 'addtime', unlessFromRows.when),
};

type Context = ActionContext<SettingsOf<typeof settings>>;
type Job = Record<'path' | 'include' | 'exclude' | 'archive', string>;

export const zipFile = defineAction({
  type: 'ZIP_FILE',
  name: 'Zip file',
  category: FILE_MANAGEMENT,
  tags: ['compress', 'archive', 'pack'],
  icon: FileArchive,
  help: 'Packs a file, or the files of a folder, into a zip file. It fails if there is no file to pack.',
  settings,
  caveats: ({ subfolders, include, fromRows, ifThere, addsToResult }) => [
    ...(subfolders && !fromRows && include && !include.startsWith('.*')
      ? [
          'With subfolders, Hop leaves out a file unless the wildcard matches its whole path too. Sluice goes by the name.',
        ]
      : []),
    ...(ifThere === RENAME && addsToResult
      ? ['Where the zip file exists, Hop adds the old one to the result. Sluice adds the new one.']
      : []),
  ],
  filesRead: async ({ settings }) => (settings.fromRows ? [] : [settings]),
  async run(context) {
    const { settings, files, previous, log } = context;
    const dispose = await sourceDisposer(files, settings);
    const jobs = settings.fromRows
      ? rowsAs(previous, 'path', 'include', 'exclude', 'archive')
      : [{ ...settings, archive: stamped(namedPath(files, settings.archive, 'the zip file'), settings) }];
    const archives: string[] = [];
    for (const job of jobs) {
      if (settings.fromRows && (isBlank(job.path) || isBlank(job.archive)))
        log.warn('A row that lacks its file or its zip file is passed over.');
      else archives.push(await zip(context, job, dispose));
    }
    return withFiles(context, succeeded(previous), settings.addsToResult ? archives : []);
  },
});

/** Gives the path of the archive. */
async function zip(context: Context, job: Job, dispose: (path: string) => Promise<void>): Promise<string> {
  const { settings, files, log } = context;
  const wanted = namedPath(files, job.archive, 'the zip file');
  const isThere = !!(await files.info(wanted));
  const keeps = settings.afterwards === KEEP;
  const path = (keeps ? namedPath : doomedPath)(files, job.path, 'the file or folder');
  const found = await findFiles(context, {
    ...job,
    path,
    subfolders: settings.subfolders,
    skipsLinkedFolders: !keeps,
  });
  if (!found) throw missing(path);
  if (isThere && settings.ifThere === LEAVE) {
    log.basic(`${wanted} exists, so nothing is zipped.`);
    return wanted;
  }
  const members = found
    .filter((file) => file.path !== wanted)
    .map((file) => ({
      ...file,
      name: settings.fromRows && file.path === path ? tailOf(path, settings.depth) : file.relative,
    }));
  if (members.length === 0) throw new UserError(`There is no file to zip in ${path}.`);
  if (settings.afterwards === MOVE) refuseNamesakes(found);

  const { readArchive, writeArchive } = await import('$lib/formats/zip/archive');
  const base = isThere && settings.ifThere === APPEND ? wanted : undefined;
  const taken = new Set(
    base ? await readArchive(context, base, async (entries) => entries.map(({ name }) => name)) : [],
  );
  const twice = members.find(({ name }) => taken.has(name));
  if (twice) throw new UserError(`${wanted} has an entry ${twice.name} already.`);
  // The odd order of the date, and the 12-hour clock, are Hop's.
  const uniqueAt = (time: number): string =>
    `${wanted.replace(/\.zip$/i, '')}_${timeText('yyyyddMM_hhmmssSSS', time)}.zip`;
  const archive = isThere && !base ? await unusedPath(files, uniqueAt) : wanted;
  await readyFolder(files, folderOf(archive), settings.makesFolder);
  await replaceFile(files, archive, (file) =>
    writeArchive(context, (bytes) => file.write(bytes), members, {
      level: LEVELS[settings.compression],
      base,
    }),
  );
  log.basic(`Files zipped into ${archive}: ${members.length}`);
  for (const member of members) await dispose(member.path);
  return archive;
}

/** Hop's form stores an example after the number. */
function tailOf(path: string, depth: string): string {
  const count = Number(/^\s*\d+/.exec(depth)?.[0] ?? 1);
  return count === 0 ? path : path.split('/').filter(Boolean).slice(-count).join('/');
}

function refuseNamesakes(found: readonly FoundFile[]): void {
  const seen = new Map<string, string>();
  for (const { name, path } of found) {
    if (seen.has(name))
      throw new UserError(`${seen.get(name)} and ${path} cannot both be moved to one folder.`);
    seen.set(name, path);
  }
}
