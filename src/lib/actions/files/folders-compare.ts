import { haveSameContent } from '$lib/engine/file-streams';
import { findOne, nameFilter, walkFolder, type FoundFile } from '$lib/engine/file-walk';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { choice, flag, type SettingsOf } from '$lib/model/settings/setting';
import { GitCompareArrows } from 'lucide';
import { verdict } from '../outcomes';
import { missing, namedPath } from './places';
import { FILE_MANAGEMENT, pathSetting, subfoldersFlag, wildcardSetting } from './settings';

const settings = {
  first: pathSetting('filename1', 'First folder', { required: true }),
  second: pathSetting('filename2', 'Second folder', { required: true }),
  compares: choice('compareonly', {
    label: 'Compare',
    options: {
      all: 'Files and folders',
      only_files: 'Files only',
      only_folders: 'Folders only',
      specify: 'Names that match a wildcard',
    },
  }),
  wildcard: wildcardSetting('wildcard', { when: { compares: 'specify' } }),
  subfolders: subfoldersFlag,
  comparesSizes: flag('compare_filesize', { label: "Compare the files' sizes" }),
  comparesContent: flag('compare_filecontent', { label: "Compare the files' bytes" }),
};

type Context = ActionContext<SettingsOf<typeof settings>>;

export const foldersCompare = defineAction({
  type: 'FOLDERS_COMPARE',
  name: 'Compare folders',
  category: FILE_MANAGEMENT,
  tags: ['diff', 'same', 'directory', 'condition'],
  icon: GitCompareArrows,
  help: 'Succeeds if two folders hold the same names. Given two files, it compares their bytes.',
  settings,
  caveats: ({ subfolders }) => [
    subfolders
      ? 'Hop takes a file that lies in another subfolder as the same. Sluice compares paths.'
      : 'Hop looks in subfolders even with that option off. Sluice does not.',
  ],
  filesRead: async ({ settings: { first, second, subfolders } }) =>
    [first, second].map((path) => ({ path, subfolders })),
  async run(context) {
    const difference = await firstDifference(context);
    return verdict(context, !difference, difference ?? 'They are the same.');
  },
});

async function firstDifference(context: Context): Promise<string | undefined> {
  const { settings, files } = context;
  const find = async (path: string): Promise<FoundFile> =>
    (await findOne(files, namedPath(files, path, 'a folder'))) ??
    Promise.reject(missing(files.resolve(path)));
  const [first, second] = [await find(settings.first), await find(settings.second)];
  if (first.kind === 'file' || second.kind === 'file') return differenceOf(context, first, second, true);
  const others = await contentsOf(context, second);
  for (const [relative, entry] of await contentsOf(context, first)) {
    const other = others.get(relative);
    if (!other) return `${second.path} lacks ${relative}.`;
    others.delete(relative);
    const difference = await differenceOf(context, entry, other, settings.comparesContent);
    if (difference) return difference;
  }
  const [extra] = others.keys();
  return extra && `${first.path} lacks ${extra}.`;
}

async function differenceOf(
  context: Context,
  a: FoundFile,
  b: FoundFile,
  byContent: boolean,
): Promise<string | undefined> {
  if (a.kind !== b.kind) return `${a.path} is a ${a.kind}, and ${b.path} a ${b.kind}.`;
  if (a.kind === 'folder') return undefined;
  const differ = byContent
    ? !(await haveSameContent(context, a.path, b.path))
    : context.settings.comparesSizes && a.size !== b.size;
  return differ ? `${a.path} and ${b.path} differ.` : undefined;
}

async function contentsOf(context: Context, folder: FoundFile): Promise<Map<string, FoundFile>> {
  const { compares, wildcard, subfolders } = context.settings;
  const fits = nameFilter(compares === 'specify' ? wildcard : '');
  const contents = new Map<string, FoundFile>();
  for await (const entry of walkFolder(context, folder.path, { subfolders })) {
    if (compares !== (entry.kind === 'file' ? 'only_folders' : 'only_files') && fits(entry.name))
      contents.set(entry.relative, entry);
  }
  return contents;
}
