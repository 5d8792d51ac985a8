import { UserError } from '$lib/data/errors';
import { piecesOf, replaceFile } from '$lib/engine/file-streams';
import { findFiles, type FileWorker } from '$lib/engine/file-walk';
import { fileUri } from '$lib/engine/paths';
import { defineAction } from '$lib/engine/plugin/action';
import { choice, table } from '$lib/model/settings/setting';
import { CornerDownLeft } from 'lucide';
import { rowsAs } from '../result-rows';
import { hasUnixLineEnd, toUnix, toWindows } from './line-ends';
import { doomedPath, missing } from './places';
import {
  FILE_MANAGEMENT,
  fromRowsFlag,
  pathSetting,
  subfoldersFlag,
  unlessFromRows,
  wildcardSetting,
} from './settings';
import { successSettings, Tally } from './tally';

export const dosUnixConverter = defineAction({
  type: 'DOS_UNIX_CONVERTER',
  name: 'Convert line ends',
  category: FILE_MANAGEMENT,
  tags: ['convert file between Windows and Unix', 'dos2unix', 'crlf', 'newline'],
  icon: CornerDownLeft,
  help: "Changes text files, in place, between Windows' line ends (CR LF) and Unix's (LF).",
  settings: {
    sources: table('fields/field', {
      label: 'Files',
      columns: {
        path: pathSetting('source_filefolder', 'File or folder'),
        include: wildcardSetting('wildcard'),
        conversion: choice('ConversionType', {
          label: 'Convert',
          options: { guess: 'To the other kind', dostounix: 'To Unix', unixtodos: 'To Windows' },
          aliases: { 0: 'guess', 1: 'guess', 2: 'guess' },
        }),
      },
      ...unlessFromRows,
    }),
    subfolders: subfoldersFlag,
    fromRows: fromRowsFlag('the file or folder, the wildcard, and guess, dostounix or unixtodos'),
    resultFiles: choice('resultfilenames', {
      label: 'Add to the result files',
      options: {
        nothing: 'None',
        all_filenames: 'All files',
        only_processed_filenames: 'Those that were converted',
        only_error_filenames: 'Those that failed',
      },
      initial: 'all_filenames',
    }),
    ...successSettings(),
  },
  caveats: ({ sources }) =>
    sources.some(({ include }) => include && !/^(\.\*|file:)/.test(include))
      ? ["Hop tries the wildcard only on a file's whole address. Sluice tries it on the name too."]
      : [],
  filesRead: async ({ settings: { fromRows, sources, subfolders } }) =>
    fromRows ? [] : sources.map((source) => ({ ...source, subfolders })),
  async run(context) {
    const { settings, files, previous, log } = context;
    const { resultFiles, subfolders } = settings;
    const tally = new Tally(context, settings);
    const sources = settings.fromRows ? rowsAs(previous, 'path', 'include', 'conversion') : settings.sources;
    await tally.each<Record<'path' | 'include' | 'conversion', string>>(sources, async (source) => {
      const path = doomedPath(files, source.path, 'the file or folder');
      const search = { ...source, path, subfolders, skipsLinkedFolders: true };
      const found = await findFiles(context, search, (file) => [file.name, fileUri(file.path)]);
      if (!found) throw missing(path);
      await tally.each(found, async (file) => {
        const note = (kind: typeof resultFiles): void => {
          if (resultFiles === kind || resultFiles === 'all_filenames') tally.paths.push(file.path);
        };
        await convert(context, file.path, source.conversion.toLowerCase()).catch((error) => {
          note('only_error_filenames');
          throw error;
        });
        note('only_processed_filenames');
        log.detailed(`Converted ${file.path}`);
        tally.done++;
      });
    });
    return tally.result('written');
  },
});

async function convert(worker: FileWorker, path: string, conversion: string): Promise<void> {
  const isToWindows =
    conversion === 'unixtodos' ||
    (conversion !== 'dostounix' && (await hasUnixLineEnd(piecesOf(worker, path))));
  const change = isToWindows ? toWindows() : toUnix();
  await replaceFile(worker.files, path, async (file) => {
    for await (const piece of piecesOf(worker, path)) {
      if (piece.includes(0))
        throw new UserError(`${path} is binary, UTF-16 or UTF-32, and changing its line ends would ruin it.`);
      await file.write(change(piece));
    }
    await file.write(change(new Uint8Array()));
  });
}
