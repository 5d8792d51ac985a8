import {
  FileImage,
  Map,
  Maximize,
  Monitor,
  Moon,
  PanelBottom,
  PanelLeft,
  PenTool,
  Printer,
  Scan,
  Sun,
  SunMoon,
  ZoomIn,
  ZoomOut,
  type IconNode,
  Table2,
} from 'lucide';
import { menu } from '../ui/menu.svelte';
import { preferences } from '../ui/preferences.svelte';
import { editorCommand, type Command } from './command';
import { menuEntries, type CommandId } from './registry';

const picture = () => import('../canvas/picture-output');

function theme(name: typeof preferences.theme, label: string, icon: IconNode): Command {
  return { label, icon, checked: () => preferences.theme === name, run: () => (preferences.theme = name) };
}

function zoom(label: string, icon: IconNode, key: string, change: (zoom: number) => number): Command {
  return editorCommand({
    label,
    icon,
    keys: [key],
    keyScope: 'canvas',
    run: ({ view }) => view?.zoom(change),
  });
}

function openMenu(button: HTMLElement | undefined, ids: string[]): Promise<void> {
  return menu.open(button ?? { x: innerWidth / 2, y: 100 }, menuEntries(ids as CommandId[]));
}

export const viewCommands = {
  'zoom.fit': editorCommand({
    label: 'Zoom to fit',
    icon: Maximize,
    keys: ['F'],
    keyScope: 'canvas',
    run: ({ view }) => view?.fit(),
  }),
  'zoom.in': zoom('Zoom in', ZoomIn, '=', (now) => now * 1.25),
  'zoom.out': zoom('Zoom out', ZoomOut, '-', (now) => now / 1.25),
  'zoom.reset': zoom('Zoom to 100%', Scan, '0', () => 1),
  minimap: editorCommand({
    label: 'Minimap',
    icon: Map,
    checked: () => preferences.showMinimap,
    run: () => (preferences.showMinimap = !preferences.showMinimap),
  }),
  results: editorCommand({
    label: 'Show results',
    icon: PanelBottom,
    keys: ['Mod+J'],
    checked: ({ results }) => results.isOpen,
    run: ({ results }) => results.toggle(),
  }),
  live: editorCommand({
    label: 'Live data',
    icon: Table2,
    keys: ['L'],
    keyScope: 'canvas',
    kind: 'pipeline',
    run: ({ results }) => results.showLive(),
  }),
  'live.automatic': {
    label: 'Show rows on selecting a transform',
    icon: Table2,
    checked: (): boolean => preferences.showLiveData,
    run: (): boolean => (preferences.showLiveData = !preferences.showLiveData),
  },
  files: {
    label: 'Show or hide files',
    icon: PanelLeft,
    keys: ['Mod+B'],
    run: () => (preferences.showFiles = !preferences.showFiles),
  } as Command,
  picture: editorCommand({
    label: 'Print or export',
    icon: Printer,
    enabled: ({ flow }) => flow.nodes.length + flow.notes.length > 0,
    run: (_, button) => openMenu(button, ['print', 'export.svg', 'export.png']),
  }),
  print: editorCommand({
    label: 'Print',
    icon: Printer,
    keys: ['Mod+P'],
    run: async (editor) => (await picture()).printFlow(editor),
  }),
  'export.svg': editorCommand({
    label: 'Export as SVG',
    icon: PenTool,
    run: async (editor) => (await picture()).downloadSvg(editor),
  }),
  'export.png': editorCommand({
    label: 'Export as PNG',
    icon: FileImage,
    run: async (editor) => (await picture()).downloadPng(editor),
  }),
  theme: {
    label: 'Theme',
    icon: SunMoon,
    run: (button) => openMenu(button, ['theme.light', 'theme.dark', 'theme.system']),
  } as Command,
  'theme.light': theme('light', 'Light theme', Sun),
  'theme.dark': theme('dark', 'Dark theme', Moon),
  'theme.system': theme('system', 'System theme', Monitor),
};
