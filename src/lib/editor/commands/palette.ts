import { declarationOf, FLOW_ICONS, lookOf } from '$lib/look/declarations';
import { flowKindOf } from '$lib/model/flow/flow';
import { FileText } from 'lucide';
import { openFile } from '../project/file-actions';
import { workbench } from '../shell/workbench.svelte';
import { askToPick } from '../ui/ask';
import type { SearchItem } from '../ui/search';
import { isEnabled } from './command';
import { commandGroups, shortcutOf } from './registry';

type PaletteItem = SearchItem & { run(): unknown };

export async function openPalette(): Promise<void> {
  const chosen = await askToPick({
    title: 'Search commands and files',
    placeholder: 'Search commands, files and transforms',
    items: [...commands(), ...nodes(), ...files()],
  });
  await chosen?.run();
}

function commands(): PaletteItem[] {
  return Object.entries(commandGroups()).flatMap(([group, members]) =>
    Object.values(members)
      .filter((command) => isEnabled(command) && command.run !== openPalette)
      .map((command) => {
        const { label, icon } = command;
        return { label, icon, group, hint: shortcutOf(command), run: () => command.run() };
      }),
  );
}

function nodes(): PaletteItem[] {
  const { editor } = workbench;
  return (editor?.flow.nodes ?? []).map((node) => ({
    label: node.name,
    group: `Go to ${editor!.noun}`,
    icon: lookOf(declarationOf(editor!.flow.kind, node)).icon,
    run: () => editor!.view?.reveal(node.name),
  }));
}

function files(): PaletteItem[] {
  const { project } = workbench;
  return (project?.entries ?? [])
    .filter(({ kind }) => kind === 'file')
    .map(({ path }) => {
      const kind = flowKindOf(path);
      const icon = kind ? FLOW_ICONS[kind] : FileText;
      return { label: path, group: 'Open file', icon, run: () => openFile(project!, path) };
    });
}
