import { copyFile } from '$lib/engine/file-streams';
import { folderOf } from '$lib/engine/paths';
import { defineAction } from '$lib/engine/plugin/action';
import { flag } from '$lib/model/settings/setting';
import { Copy } from 'lucide';
import { FILE_MANAGEMENT } from './settings';
import { Tally } from './tally';
import { eachTransfer, transferredFiles, transferSettings } from './transfers';

export const copyFiles = defineAction({
  type: 'COPY_FILES',
  name: 'Copy files',
  category: FILE_MANAGEMENT,
  tags: ['cp', 'duplicate', 'backup', 'folder'],
  icon: Copy,
  help: 'Copies a file, or the files of a folder that match a wildcard.',
  settings: {
    ...transferSettings,
    overwrites: flag('overwrite_files', { label: 'Replace files that exist' }),
    removesSources: flag('remove_source_files', { label: 'Delete each source once it is copied' }),
    copiesFolders: flag('copy_empty_folders', {
      label: 'Copy empty folders too',
      help: 'Only on lines with no wildcard.',
      initial: true,
      when: { subfolders: true },
    }),
  },
  caveats: ({ overwrites, removesSources, addsToResult, toFile, lines, fromRows }) =>
    !toFile &&
    (!overwrites || removesSources || addsToResult) &&
    (fromRows || lines.some(({ wildcard }) => !wildcard))
      ? [
          'Where one file is copied to a folder, Hop always overwrites, keeps the source and adds no result file. Sluice follows the options.',
        ]
      : [],
  filesRead: async ({ settings }) => transferredFiles(settings, settings.overwrites),
  async run(context) {
    const { settings, files, log } = context;
    const { copiesFolders: takesFolders, removesSources } = settings;
    const tally = new Tally(context);
    await eachTransfer(context, tally, { takesFolders, removesSources }, async ({ from, to }) => {
      if (from.kind === 'folder') return files.makeFolder(to);
      if (from.path === to) return log.warn(`${to} is not copied onto itself.`);
      if (!settings.overwrites && (await files.info(to)))
        return log.basic(`${to} exists, and is not replaced.`);
      await files.makeFolder(folderOf(to));
      await copyFile(context, from.path, to);
      log.detailed(`Copied ${from.path} to ${to}`);
      if (removesSources) await files.remove(from.path);
      if (settings.addsToResult) tally.paths.push(to);
      tally.done++;
    });
    log.basic(`Files copied: ${tally.done}`);
    return tally.result();
  },
});
