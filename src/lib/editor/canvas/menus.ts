import { NODE_SIZE, type Point } from '$lib/look/geometry';
import { Plus } from 'lucide';
import { menuEntries, type CommandId } from '../commands/registry';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { menu, type Anchor } from '../ui/menu.svelte';
import { addAt } from './adding';

type Ids = readonly (CommandId | 'separator')[];

/** Those on the bar over a selected node. */
export const MAIN_NODE_COMMANDS: readonly CommandId[] = [
  'node.edit',
  'node.hop',
  'node.preview',
  'node.debug',
  'node.open',
];

const OTHER_NODE_COMMANDS: Ids = [
  ...([
    'node.start',
    'node.pin',
    'node.from-pin',
    'node.unpin',
    'node.input',
    'node.output',
    'separator',
  ] as const),
  ...([
    'node.copies',
    'node.partitioning',
    'node.distribute',
    'node.copy-rows',
    'node.errors',
    'node.parallel',
    'separator',
  ] as const),
  ...(['node.rename', 'node.detach', 'separator'] as const),
];

const SELECTION_COMMANDS: Ids = ['cut', 'copy', 'duplicate', 'separator', 'delete'];
const CANVAS_COMMANDS: Ids = [
  'add.note',
  'paste',
  'select.all',
  'separator',
  'layout',
  'zoom.fit',
  'properties',
];

export function openSelectionMenu(editor: FlowEditor, anchor?: Anchor): Promise<void> {
  const [{ x, y }] = editor.graph.selectedPlaces.values();
  const main = anchor instanceof HTMLElement ? [] : MAIN_NODE_COMMANDS;
  return menu.open(
    anchor ?? editor.view!.toWindow({ x: x + NODE_SIZE, y }),
    menuEntries([...main, 'separator', ...OTHER_NODE_COMMANDS, ...SELECTION_COMMANDS]),
  );
}

export function openCanvasMenu(editor: FlowEditor, at: Point): Promise<void> {
  const add = { label: `Add ${editor.noun}`, icon: Plus, run: () => addAt(editor, editor.view!.toFlow(at)) };
  return menu.open(at, [add, ...menuEntries(CANVAS_COMMANDS)]);
}
