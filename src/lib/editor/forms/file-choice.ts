// Picking a file of the project for a setting.
import { FLOW_ICONS } from '$lib/look/declarations';
import { flowKindOf } from '$lib/model/flow/flow';
import type { TextSetting } from '$lib/model/settings/setting';
import { FileText, Folder, Upload } from 'lucide';
import { addFile } from '../project/file-actions';
import type { OpenProject } from '../project/open-project.svelte';
import { askToPick } from '../ui/ask';
import { formatBytes } from '../ui/format';
import { chooseLocalFiles } from '../ui/transfer';

/** How a setting names a file so that it is found wherever the project is unpacked. */
export function inProjectHome(path: string): string {
  return `\${PROJECT_HOME}/${path}`;
}

export function isBrowsable({ role }: TextSetting): boolean {
  return role === 'file' || role === 'output-file' || role === 'folder' || role === 'path';
}

/** Gives the setting's new value. */
export async function browse(project: OpenProject, { role, of }: TextSetting): Promise<string | undefined> {
  const noun = role === 'folder' ? 'folder' : role === 'path' ? 'file or folder' : (of ?? 'file');
  const items = project.entries
    .filter(
      ({ kind, path }) =>
        (role === 'path' || (kind === 'folder') === (role === 'folder')) && (!of || flowKindOf(path) === of),
    )
    .map(({ kind, path, size }) => {
      const flowKind = flowKindOf(path);
      const icon = kind === 'folder' ? Folder : flowKind ? FLOW_ICONS[flowKind] : FileText;
      const hint = kind === 'file' ? formatBytes(size) : undefined;
      return { label: path, group: 'In the project', icon, hint, isOwn: !!flowKind || isMetadata(path) };
    })
    .sort((a, b) => Number(a.isOwn) - Number(b.isOwn));
  const upload = { label: 'Upload a file…', group: 'From this computer', icon: Upload };
  const chosen = await askToPick({
    title: `Choose a ${noun}`,
    placeholder: `Search the project for a ${noun}`,
    items: role === 'file' ? [...items, upload] : items,
  });
  if (chosen !== upload) return chosen && inProjectHome(chosen.label);
  const [file] = await chooseLocalFiles();
  return file && inProjectHome(await addFile(project, file, of ? '' : 'data'));
}

function isMetadata(path: string): boolean {
  return /^(metadata(\/|$)|project-config\.json$)/.test(path);
}
