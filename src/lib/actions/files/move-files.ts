import { UserError } from '$lib/data/errors';
import { pathInFolder, type FoundFile } from '$lib/engine/file-walk';
import { fileNameOf } from '$lib/engine/paths';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { choice, flag, type SettingsOf } from '$lib/model/settings/setting';
import { FolderInput } from 'lucide';
import { moveFile, readyFolder, removeIfHollow } from './places';
import { FILE_MANAGEMENT, pathSetting } from './settings';
import { stamped, stampSettings, timeText, unusedPath } from './stamps';
import { successSettings, Tally } from './tally';
import { eachTransfer, transferredFiles, transferSettings, type Transfer } from './transfers';

const UNIQUE_FORMAT = 'ddMMyyyy_HHmmssSSS';
const CLASH_OPTIONS = {
  do_nothing: 'Leave the source where it is',
  overwrite_file: 'Replace it',
  unique_name: 'Add the time to the new name',
  fail: 'Fail',
};
const aside = { when: { ifThere: 'move_file' } };
const asideStamp = stampSettings('add_moved_date', 'add_moved_time', aside.when);

const settings = {
  ...transferSettings,
  flattens: flag('DoNotKeepFolderStructure', {
    label: 'Put all files in one folder',
    when: { subfolders: true },
  }),
  movesFolders: flag('move_empty_folders', {
    label: 'Move empty folders too',
    help: 'Only on lines with no wildcard.',
    initial: true,
    when: { subfolders: true },
  }),
  ifThere: choice('iffileexists', {
    label: 'If the destination exists',
    options: { ...CLASH_OPTIONS, delete_file: 'Delete the source', move_file: 'Set the source aside' },
  }),
  asideFolder: pathSetting('destinationFolder', 'Folder to set it aside in', { role: 'folder', ...aside }),
  ifThereAside: choice('ifmovedfileexists', {
    label: 'If it exists there too',
    options: CLASH_OPTIONS,
    ...aside,
  }),
  makesAsideFolder: flag('create_move_to_folder', { label: 'Make the folder to set it aside in', ...aside }),
  ...stampSettings('add_date', 'add_time'),
  beforeExtension: flag('AddDateBeforeExtension', { label: 'Put it before the extension', advanced: true }),
  asideAddsDate: { ...asideStamp.addsDate, label: 'Set aside: put the date in the name' },
  asideAddsTime: { ...asideStamp.addsTime, label: 'Set aside: put the time in the name' },
  asideHasOwnFormat: {
    ...asideStamp.hasOwnFormat,
    key: 'SpecifyMoveFormat',
    label: 'Set aside: use a format of my own',
  },
  asideFormat: {
    ...asideStamp.format,
    key: 'moved_date_time_format',
    label: 'Set aside: date format',
    when: { ...aside.when, asideHasOwnFormat: true },
  },
  asideBeforeExtension: flag('AddMovedDateBeforeExtension', {
    label: 'Set aside: put it before the extension',
    advanced: true,
    ...aside,
  }),
  isTrial: flag('simulate', { label: 'Only log what would be done', advanced: true }),
  ...successSettings(),
};

type Settings = SettingsOf<typeof settings>;

export const moveFiles = defineAction({
  type: 'MOVE_FILES',
  name: 'Move files',
  category: FILE_MANAGEMENT,
  tags: ['mv', 'rename', 'archive', 'folder'],
  icon: FolderInput,
  help: 'Moves or renames a file, or moves the files of a folder that match a wildcard.',
  settings,
  caveats: ({ ifThere, subfolders, movesFolders }) => [
    ...(ifThere === 'move_file' ? ['Hop can fail after it has set a file aside. Sluice succeeds.'] : []),
    ...(ifThere === 'overwrite_file' && subfolders && movesFolders
      ? [
          'Hop replaces each subfolder of the destination with an empty one, and so loses its files. Sluice keeps them.',
        ]
      : []),
  ],
  filesRead: async ({ settings }) => [
    ...transferredFiles(settings, settings.ifThere === 'overwrite_file'),
    ...(settings.ifThere === 'move_file' ? [{ path: settings.asideFolder }] : []),
  ],
  async run(context) {
    const { settings, files, log } = context;
    const { movesFolders: takesFolders, isTrial } = settings;
    if (settings.ifThere === 'move_file' && !(isTrial && settings.makesAsideFolder))
      await readyFolder(files, settings.asideFolder, settings.makesAsideFolder);
    const mover = new Mover(context);
    await eachTransfer(context, mover.tally, { takesFolders, removesSources: true, isTrial }, (transfer) =>
      mover.move(transfer),
    );
    log.basic(`${isTrial ? 'Would be moved' : 'Moved'}: ${mover.tally.done}`);
    return mover.tally.result('written');
  },
});

class Mover {
  readonly tally: Tally;

  constructor(private readonly context: ActionContext<Settings>) {
    this.tally = new Tally(context, context.settings);
  }

  async move({ from, to, folder }: Transfer): Promise<void> {
    const { settings, files, log } = this.context;
    const target = stamped(settings.flattens ? pathInFolder(folder, fileNameOf(to)) : to, settings);
    if (from.path === target && settings.ifThere !== 'unique_name')
      return log.warn(`${target} is not moved onto itself.`);
    if (from.kind === 'folder') return this.moveFolder(from, target);
    if (!(await files.info(target))) return this.moveTo(from, target);
    if (settings.ifThere === 'move_file') return this.setAside(from, fileNameOf(target));
    if (settings.ifThere !== 'delete_file') return this.settleClash(from, target, settings.ifThere, '');
    log.write(this.level, `Deleting ${from.path}, as ${target} exists`);
    if (!settings.isTrial) await files.remove(from.path);
    this.tally.done++;
  }

  /** Its files have gone before it. A folder that is there already is never replaced. */
  private async moveFolder(from: FoundFile, target: string): Promise<void> {
    const { settings, files } = this.context;
    const isThere = await files.info(target);
    if (from.isLink || (isThere && !['overwrite_file', 'delete_file'].includes(settings.ifThere))) return;
    if (settings.isTrial) {
      if ((await files.list(from.path)).length === 0) this.count(target);
      return;
    }
    await files.makeFolder(target);
    if (await removeIfHollow(files, from.path)) this.count(target);
  }

  private async setAside(from: FoundFile, name: string): Promise<void> {
    const { settings, files } = this.context;
    const target = stamped(pathInFolder(files.resolve(settings.asideFolder), name), {
      addsDate: settings.asideAddsDate,
      addsTime: settings.asideAddsTime,
      hasOwnFormat: settings.asideHasOwnFormat,
      format: settings.asideFormat,
      beforeExtension: settings.asideBeforeExtension,
    });
    if (!(await files.info(target))) return this.moveTo(from, target);
    return this.settleClash(from, target, settings.ifThereAside, '_');
  }

  private async settleClash(
    from: FoundFile,
    target: string,
    rule: keyof typeof CLASH_OPTIONS,
    separator: string,
  ): Promise<void> {
    const { files, log } = this.context;
    if (rule === 'fail') throw new UserError(`Cannot move ${from.path}: ${target} exists already.`);
    if (rule === 'do_nothing') return log.basic(`${from.path} stays, as ${target} exists.`);
    const uniqueAt = (time: number): string => target + separator + timeText(UNIQUE_FORMAT, time);
    return this.moveTo(from, rule === 'unique_name' ? await unusedPath(files, uniqueAt) : target);
  }

  private async moveTo(from: FoundFile, target: string): Promise<void> {
    const { settings, files, log } = this.context;
    log.write(this.level, `Moving ${from.path} to ${target}`);
    if (!settings.isTrial) await moveFile(files, from.path, target);
    this.count(target);
  }

  private count(target: string): void {
    this.tally.done++;
    if (this.context.settings.addsToResult) this.tally.paths.push(target);
  }

  private get level(): 'Basic' | 'Detailed' {
    return this.context.settings.isTrial ? 'Basic' : 'Detailed';
  }
}
