// The keys and clipboard events that are no commands.
import type { Point } from '$lib/look/geometry';
import { canvasHasKeys } from '../commands/shortcuts';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { menu } from '../ui/menu.svelte';
import { preferences } from '../ui/preferences.svelte';
import { toasts } from '../ui/toasts.svelte';
import { deleteHop, hopMenu } from './hop-actions';
import { copySelection, deleteSelection, nudgeSelection, paste } from './selection';

const DIRECTIONS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export function handleCanvasKey(editor: FlowEditor, event: KeyboardEvent): void {
  if (event.defaultPrevented || !canvasHasKeys() || event.ctrlKey || event.metaKey || event.altKey) return;
  if (handleHopKey(editor, event) || handleSelectionKey(editor, event)) event.preventDefault();
}

function handleHopKey(editor: FlowEditor, { key, target }: KeyboardEvent): boolean {
  const element = (target as Element).closest?.<SVGElement>('.svelte-flow__edge');
  const hop = element && editor.graph.edges.find(({ id }) => id === element.dataset.id)?.data!.hop;
  if (!hop) return false;
  const { x, y, width, height } = element.getBoundingClientRect();
  if (key === 'Delete' || key === 'Backspace') deleteHop(editor, hop);
  else if (key === 'Enter') void menu.open({ x: x + width / 2, y: y + height / 2 }, hopMenu(editor, hop));
  else return false;
  return true;
}

function handleSelectionKey(editor: FlowEditor, { key, shiftKey, target }: KeyboardEvent): boolean {
  const { graph, view } = editor;
  const note = graph.nodes.find(({ id }) => graph.selection.length === 1 && id === graph.selection[0]);
  if (graph.selection.length === 0) return false;
  if (key === 'Escape') graph.select([]);
  else if (key === 'Enter' && note?.type === 'note' && !(target instanceof HTMLButtonElement))
    view!.noteDraft = { index: note.data.index };
  else if (key in DIRECTIONS) {
    const step = (preferences.snapToGrid ? preferences.gridSize : 1) * (shiftKey ? 4 : 1);
    nudgeSelection(editor, { x: DIRECTIONS[key].x * step, y: DIRECTIONS[key].y * step });
  } else return false;
  return true;
}

export function handleClipboard(editor: FlowEditor, event: ClipboardEvent): void {
  if (!canvasHasKeys()) return;
  if (event.type === 'paste')
    paste(editor, event.clipboardData!.getData('text/plain')).catch((error) => toasts.error(error));
  else if (editor.graph.selection.length > 0 && !getSelection()?.toString()) {
    event.clipboardData!.setData('text/plain', copySelection(editor));
    if (event.type === 'cut') deleteSelection(editor);
  } else return;
  event.preventDefault();
}
