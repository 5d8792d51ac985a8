import { UserError } from '$lib/data/errors';
import { replaceFile } from '$lib/engine/file-streams';
import { findFiles, nameFilter, pathInFolder } from '$lib/engine/file-walk';
import { fileNameOf, fileUri, folderOf, stemOf } from '$lib/engine/paths';
import type { ActionContext } from '$lib/engine/plugin/action';
import { wholeNumber } from '$lib/engine/resolve-settings';
import type { Result } from '$lib/engine/result';
import { readArchive, type ArchiveEntry } from '$lib/formats/zip/archive';
import { doomedPath, missing, readyFolder } from '../files/places';
import { stamped, timeText, unusedPath, withSuffix } from '../files/stamps';
import { Tally } from '../files/tally';
import { rowsAs } from '../result-rows';
import { sourceDisposer } from './afterwards';
import { CLASH_RULES, type UnzipSettings } from './unzip';

const LIMIT_VARIABLE = 'SLUICE_UNZIP_LIMIT_MB';
const USUAL_LIMIT_MB = 10_240;

type Context = ActionContext<UnzipSettings>;

export async function runUnzip(context: Context): Promise<Result> {
  const { settings, files, previous, log } = context;
  const sources = settings.fromRows
    ? rowsAs(previous, 'path', 'include')
    : [{ path: settings.path, include: settings.archiveWildcard }];
  if (sources.length === 0) throw new UserError('There are no result rows to take zip files from.');
  const folder = await readyFolder(files, settings.folder, settings.makesFolder);
  const dispose = await sourceDisposer(files, settings);
  const tally = new Tally(context, settings);
  await tally.each(sources, async ({ path, include }) => {
    const search = { path: doomedPath(files, path, 'the zip file'), include };
    const archives = await findFiles(context, search, (file) => [file.name, fileUri(file.path)]);
    if (!archives) throw missing(search.path);
    await tally.each(archives, async ({ path }) => {
      const target = settings.hasOwnFolder ? pathInFolder(folder, ownFolderName(path)) : folder;
      await readArchive(context, path, (entries) => unpack(context, path, entries, target, tally.paths));
      log.basic(`Unzipped ${path} to ${target}`);
      await dispose(path);
      tally.done++;
    });
  });
  return tally.result('written');
}

/** The stem of `...zip` would be the folder above. */
function ownFolderName(archive: string): string {
  return /^\.+$/.test(stemOf(archive)) ? fileNameOf(archive) : stemOf(archive);
}

async function unpack(
  context: Context,
  archive: string,
  entries: readonly ArchiveEntry[],
  folder: string,
  resultFiles: string[],
): Promise<void> {
  const { settings, files, variables } = context;
  const fits = nameFilter(settings.include, settings.exclude);
  const chosen = entries
    .filter(({ name, isFolder }) => isFolder || fits(fileNameOf(name), `zip:${fileUri(archive)}!/${name}`))
    .map((entry) => ({ entry, path: pathInFolder(folder, confined(entry, archive)) }));
  const limit = wholeNumber(
    variables.resolve(variables.get(LIMIT_VARIABLE) ?? ''),
    LIMIT_VARIABLE,
    USUAL_LIMIT_MB,
  );
  const megabytes = chosen.reduce((sum, { entry }) => sum + entry.size, 0) / 2 ** 20;
  if (megabytes > limit)
    throw new UserError(
      `${archive} unpacks to ${Math.ceil(megabytes)} MB. The variable ${LIMIT_VARIABLE} allows ${limit}.`,
    );

  for (const { entry, path } of chosen) {
    await files.makeFolder(entry.isFolder ? path : folderOf(path));
    const time = settings.stampsOwnTime ? entry.modified : Date.now();
    const target = entry.isFolder ? undefined : await targetOf(context, entry, stamped(path, settings, time));
    if (!target) continue;
    await replaceFile(files, target, (file) => entry.unpackTo((bytes) => file.write(bytes)));
    if (settings.keepsTimes) await files.setModified(target, entry.modified);
    if (settings.addsToResult) resultFiles.push(target);
  }
}

/** A path from the root, or from a drive, is taken as one from the folder. */
function confined({ name, isFolder }: ArchiveEntry, archive: string): string {
  const steps = name
    .replace(/^[A-Za-z]:/, '')
    .split('/')
    .filter((step) => step !== '' && step !== '.');
  if (steps.some((step) => /^\.\.[. ]*$/.test(step)) || (steps.length === 0 && !isFolder))
    throw new UserError(
      `${archive} has the entry '${name}', which would land outside the folder. Nothing was unzipped.`,
    );
  return steps.join('/');
}

/** Undefined where the file that exists is kept. */
async function targetOf(
  { settings, files }: Context,
  entry: ArchiveEntry,
  path: string,
): Promise<string | undefined> {
  const existing = await files.info(path);
  if (!existing) return path;
  const [rule] = CLASH_RULES[Number(settings.ifThere)];
  if (rule === 'fail') throw new UserError(`Cannot unzip ${entry.name}: ${path} exists already.`);
  if (rule === 'uniq')
    return unusedPath(files, (time) => withSuffix(path, timeText('yyyyddMM_hhmmssSSS', time)));
  const growth = entry.size - existing.size;
  const replaces = {
    skip: false,
    overwrite: true,
    overwrite_diff_size: growth !== 0,
    overwrite_equal_size: growth === 0,
    overwrite_zip_big: growth > 0,
    overwrite_zip_big_equal: growth >= 0,
    overwrite_zip_small: growth < 0,
    overwrite_zip_small_equal: growth <= 0,
  }[rule];
  return replaces ? path : undefined;
}
