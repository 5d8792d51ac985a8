import { UserError } from '$lib/data/errors';
import { copyFile } from '$lib/engine/file-streams';
import { pathInFolder } from '$lib/engine/file-walk';
import { fileNameOf } from '$lib/engine/paths';
import { defineAction } from '$lib/engine/plugin/action';
import { choice, flag, text } from '$lib/model/settings/setting';
import { ListChecks } from 'lucide';
import { missing, readyFolder, removeIfHollow } from '../files/places';
import { FILE_MANAGEMENT, pathSetting } from '../files/settings';
import { stamped, stampSettings } from '../files/stamps';
import { successSettings, Tally } from '../files/tally';
import { choiceSettings, isChosenBy } from './choice';

const when = { action: ['copy', 'move'] };

export const processResultFilenames = defineAction({
  type: 'COPY_MOVE_RESULT_FILENAMES',
  name: 'Process result filenames',
  category: FILE_MANAGEMENT,
  tags: ['result files', 'copy', 'move', 'delete', 'archive'],
  icon: ListChecks,
  help: 'Copies, moves or deletes the result files.',
  settings: {
    action: choice('action', { label: 'Action', options: { copy: 'Copy', move: 'Move', delete: 'Delete' } }),
    folder: pathSetting('destination_folder', 'To the folder', { role: 'folder', required: true, when }),
    makesFolder: flag('CreateDestinationFolder', { label: 'Make the folder', when }),
    overwrites: flag('OverwriteFile', { label: 'Replace files that exist', when }),
    forgetsSources: flag('RemovedSourceFilename', {
      label: 'Take the old names off the result',
      initial: true,
      when,
    }),
    addsToResult: flag('AddDestinationFilename', {
      label: 'Add the new names to the result',
      initial: true,
      when,
    }),
    ...choiceSettings,
    ...stampSettings('add_date', 'add_time', when),
    beforeExtension: flag('AddDateBeforeExtension', {
      label: 'Put it before the extension',
      advanced: true,
      when,
    }),
    ...successSettings(),
    unusedFolder: text('foldername', { label: 'Unused folder', hidden: true }),
  },
  filesRead: async ({ settings: { action, overwrites, folder } }) =>
    action === 'delete' || overwrites ? [] : [{ path: folder }],
  async run(context) {
    const { settings, files, previous, log } = context;
    const { action } = settings;
    const folder = action === 'delete' ? '' : await readyFolder(files, settings.folder, settings.makesFolder);
    const tally = new Tally(context, settings);
    const kept = new Set(previous.files);
    await tally.each(previous.files.filter(isChosenBy(settings)), async (file) => {
      const { path } = file;
      const info = await files.info(path);
      if (!info) throw missing(path);
      if (action === 'delete') {
        if (!(await removeIfHollow(files, path)))
          throw new UserError(`${path} is a folder with things in it.`);
      } else {
        if (info.kind === 'folder') throw new UserError(`${path} is a folder, not a file.`);
        const target = stamped(pathInFolder(folder, fileNameOf(path)), settings);
        if (!settings.overwrites && (await files.info(target)))
          return log.basic(`${target} exists, and is not replaced.`);
        await (action === 'copy' ? copyFile(context, path, target) : files.move(path, target));
        if (settings.addsToResult) tally.paths.push(target);
      }
      if (action === 'delete' || settings.forgetsSources) kept.delete(file);
      tally.done++;
    });
    return tally.result('written', { ...previous, files: [...kept] });
  },
});
