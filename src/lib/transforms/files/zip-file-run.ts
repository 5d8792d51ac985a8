import type { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { textIn } from '$lib/data/row-text';
import { replaceFile } from '$lib/engine/file-streams';
import { pathInFolder, type FoundFile } from '$lib/engine/file-walk';
import { folderOf, isBelow } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { writeArchive } from '$lib/formats/zip/archive';
import { forEachRow } from '../each-row';
import { addToResult } from './input-files';
import { checkTarget, pathIn, sourceIn } from './row-paths';
import type { ZipFileSettings } from './zip-file';

type Context = TransformContext<ZipFileSettings>;

export function zipRows(context: Context): Promise<void> {
  const { settings, files, log } = context;
  const { afterwards } = settings;
  /** The entries that this run has made, by archive. */
  const made = new Map<string, Set<string>>();
  return forEachRow(context, { field: settings.sourceField, code: 'ZipFile001' }, async (row, write) => {
    const source = await sourceIn(files, row, settings.sourceField);
    const archive = pathIn(files, row, settings.targetField);
    if (archive === source.path) throw new UserError(`${archive} cannot be zipped into itself.`);
    const moveFolder = afterwards === 'move' ? pathIn(files, row, settings.moveField) : undefined;
    const isThere = await checkTarget(files, archive, settings.makesFolder);
    const name = entryName(context, row, source);
    const earlier = made.get(archive);
    if (afterwards === 'delete' && earlier?.has(name))
      throw new UserError(`${archive} has an entry ${name} already, whose file is deleted.`);
    const keeps = isThere && (settings.updates || (afterwards === 'delete' && !!earlier));
    if (earlier && !keeps) log.warn(`${archive} is replaced, and now holds ${name} alone.`);

    await files.makeFolder(folderOf(archive));
    await replaceFile(files, archive, (file) =>
      writeArchive(context, file.write, [{ ...source, name }], { base: keeps ? archive : undefined }),
    );
    made.set(archive, (earlier ?? new Set<string>()).add(name));
    if (afterwards === 'delete') await files.remove(source.path);
    if (moveFolder) {
      await files.makeFolder(moveFolder);
      await files.move(source.path, pathInFolder(moveFolder, source.name));
    }
    if (settings.addsToResult) await addToResult(context, archive);
    await write([[]]);
  });
}

function entryName({ settings, files }: Context, row: Batch, { name, path }: FoundFile): string {
  if (!settings.keepsFolders) return name;
  const base = settings.baseField && textIn(row, settings.baseField);
  const folder = base && pathInFolder(files.resolve(base), '');
  return folder && isBelow(path, folder) ? path.slice(folder.length) : path;
}
