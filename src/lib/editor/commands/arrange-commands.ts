import { snapped } from '$lib/look/geometry';
import {
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalDistributeCenter,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalDistributeCenter,
  Grid2x2,
  Magnet,
  WandSparkles,
  type IconNode,
} from 'lucide';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { aligned, distributed, laidOut, mapPlaces, type Side } from '../operations/arrange';
import { moveItems, placesOf, type Places } from '../operations/items';
import { menu } from '../ui/menu.svelte';
import { preferences } from '../ui/preferences.svelte';
import { editorCommand, type Command } from './command';
import { menuEntries } from './registry';

const GRID_SIZES = [8, 16, 24, 32, 48];

function move(editor: FlowEditor, places: Places): void {
  editor.edit((flow) => moveItems(flow, places));
}

function align(side: Side, icon: IconNode, key: string): Command {
  return editorCommand({
    label: `Align ${side}`,
    icon,
    keys: [`Mod+${key}`],
    keyScope: 'canvas',
    enabled: ({ graph }) => graph.selection.length > 1,
    run: (editor) => move(editor, aligned(editor.graph.selectedPlaces, side)),
  });
}

function distribute(axis: 'x' | 'y', icon: IconNode): Command {
  return editorCommand({
    label: `Distribute ${axis === 'x' ? 'horizontally' : 'vertically'}`,
    icon,
    keys: [axis === 'x' ? 'Alt+H' : 'Alt+V'],
    keyScope: 'canvas',
    enabled: ({ graph }) => graph.selection.length > 2,
    run: (editor) => move(editor, distributed(editor.graph.selectedPlaces, axis)),
  });
}

function openGridMenu(editor: FlowEditor, button?: HTMLElement): Promise<void> {
  const sizes = GRID_SIZES.map((size) => ({
    label: `${size} pixels`,
    checked: preferences.gridSize === size,
    run: () => (preferences.gridSize = size),
  }));
  const entries = menuEntries(['grid.snap', 'grid.dragging']);
  return menu.open(button ?? editor.view!.toWindow(editor.view!.centre), [...entries, 'separator', ...sizes]);
}

export const arrangeCommands = {
  grid: editorCommand({ label: 'Grid', icon: Grid2x2, run: openGridMenu }),
  'grid.snap': editorCommand({
    label: 'Snap to grid',
    icon: Grid2x2,
    keys: ['G'],
    keyScope: 'canvas',
    run: (editor) => {
      const places = editor.graph.selection.length > 0 ? editor.graph.selectedPlaces : placesOf(editor.flow);
      move(
        editor,
        mapPlaces(places, (place) => snapped(place, preferences.gridSize)),
      );
    },
  }),
  'grid.dragging': editorCommand({
    label: 'Snap while dragging',
    icon: Magnet,
    checked: () => preferences.snapToGrid,
    run: () => (preferences.snapToGrid = !preferences.snapToGrid),
  }),
  'align.left': align('left', AlignStartVertical, 'ArrowLeft'),
  'align.right': align('right', AlignEndVertical, 'ArrowRight'),
  'align.top': align('top', AlignStartHorizontal, 'ArrowUp'),
  'align.bottom': align('bottom', AlignEndHorizontal, 'ArrowDown'),
  'distribute.x': distribute('x', AlignHorizontalDistributeCenter),
  'distribute.y': distribute('y', AlignVerticalDistributeCenter),
  layout: editorCommand({
    label: 'Auto-layout',
    icon: WandSparkles,
    keys: ['L'],
    keyScope: 'canvas',
    enabled: ({ flow }) => flow.nodes.length > 1,
    run: async (editor) => {
      move(editor, await laidOut(editor.flow, preferences.gridSize));
      editor.view?.fit();
    },
  }),
};
