// What Copy files and Move files share: which files go, and where to.
import { UserError } from '$lib/data/errors';
import {
  findOne,
  nameFilter,
  pathInFolder,
  walkFolder,
  type FileSearch,
  type FoundFile,
} from '$lib/engine/file-walk';
import { folderOf } from '$lib/engine/paths';
import type { ActionContext } from '$lib/engine/plugin/action';
import { flag, table, type SettingsOf } from '$lib/model/settings/setting';
import { rowsAs } from '../result-rows';
import { doomedPath, isBlank, missing, namedPath, readyFolder } from './places';
import {
  addToResultFlag,
  fromRowsFlag,
  pathSetting,
  subfoldersFlag,
  unlessFromRows,
  wildcardSetting,
} from './settings';
import type { Tally } from './tally';

/** Hop's Copy files dialog puts this before each path. */
const LOCATION_MARK = /^EMPTY_(SOURCE|DEST)_URL-\d+-/;

export const transferSettings = {
  lines: table('fields/field', {
    label: 'Files',
    columns: {
      source: pathSetting('source_filefolder', 'From file or folder'),
      wildcard: wildcardSetting('wildcard'),
      destination: pathSetting('destination_filefolder', 'To'),
    },
    ...unlessFromRows,
  }),
  fromRows: fromRowsFlag('the source, the destination, and the wildcard'),
  subfolders: subfoldersFlag,
  makesFolder: flag('create_destination_folder', { label: 'Make the destination folder' }),
  toFile: flag('destination_is_a_file', {
    label: 'The destination is a file',
    help: 'It gives one file a new name. A folder that exists is still taken as a folder.',
  }),
  addsToResult: addToResultFlag('add_result_filesname'),
};

type TransferSettings = SettingsOf<typeof transferSettings>;
type Line = TransferSettings['lines'][number];

export interface Transfer {
  readonly from: FoundFile;
  /** In full. */
  readonly to: string;
  /** The folder that the line names as its destination, or in which its destination lies. */
  readonly folder: string;
}

interface TransferOptions {
  /** Whether folders go too, each after what is in it. As in Hop, none does where there is a wildcard. */
  readonly takesFolders: boolean;
  readonly removesSources: boolean;
  /** Nothing is made. */
  readonly isTrial?: boolean;
}

function unmarked({ source, destination, wildcard }: Line): Line {
  return {
    source: source.replace(LOCATION_MARK, ''),
    destination: destination.replace(LOCATION_MARK, ''),
    wildcard,
  };
}

/** The sources and, unless they are overwritten anyway, the files that may be in their way. */
export function transferredFiles(settings: TransferSettings, overwrites: boolean): (string | FileSearch)[] {
  const { subfolders } = settings;
  return (settings.fromRows ? [] : settings.lines.map(unmarked)).flatMap(
    ({ source, destination, wildcard }) => [
      { path: source, include: wildcard, subfolders },
      { path: destination, include: overwrites ? '(?!)' : wildcard, subfolders },
    ],
  );
}

export async function eachTransfer(
  context: ActionContext<TransferSettings>,
  tally: Tally,
  options: TransferOptions,
  work: (transfer: Transfer) => Promise<void>,
): Promise<void> {
  const { settings, previous, log } = context;
  const lines = settings.fromRows ? rowsAs(previous, 'source', 'destination', 'wildcard') : settings.lines;
  await tally.each(lines.map(unmarked), async (line) => {
    if (isBlank(line.source) || isBlank(line.destination))
      return log.warn('A line that lacks its source or its destination is passed over.');
    await tally.each(await transfersOf(context, line, options), work);
  });
}

async function transfersOf(
  context: ActionContext<TransferSettings>,
  line: Line,
  { takesFolders, removesSources, isTrial }: TransferOptions,
): Promise<Transfer[]> {
  const { files, settings } = context;
  const path = (removesSources ? doomedPath : namedPath)(files, line.source, 'the source');
  const source = await findOne(files, path);
  if (!source) throw missing(path);
  const destination = namedPath(files, line.destination, 'the destination');
  const kind = (await files.info(destination))?.kind ?? (settings.toFile ? 'file' : 'folder');
  if (source.kind === 'folder' && kind === 'file')
    throw new UserError(`${path} is a folder, so its destination ${destination} cannot be a file.`);
  const folder = kind === 'file' ? folderOf(destination) : destination;
  if (!(isTrial && settings.makesFolder)) await readyFolder(files, folder, settings.makesFolder);
  if (source.kind === 'file')
    return [{ from: source, to: kind === 'file' ? destination : pathInFolder(folder, source.name), folder }];

  const fits = nameFilter(line.wildcard);
  const { subfolders } = settings;
  const transfers: Transfer[] = [];
  for await (const from of walkFolder(context, path, { subfolders, skipsLinkedFolders: removesSources })) {
    if (from.kind === 'file' ? fits(from.name) : takesFolders && subfolders && !line.wildcard)
      transfers.push({ from, to: pathInFolder(folder, from.relative), folder });
  }
  return transfers;
}
