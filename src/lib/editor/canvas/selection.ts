// What is done to the selected nodes and notes.
import { catalogue, schemasOf } from '$lib/look/declarations';
import { cornerOf, freePlace, type Point } from '$lib/look/geometry';
import { removeHop, renameNode, sameName } from '$lib/model/flow/edit';
import { findNode, type FlowNode } from '$lib/model/flow/flow';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { mapPlaces } from '../operations/arrange';
import { copyItems, pasteItems } from '../operations/clipboard';
import { moveItems, removeItems } from '../operations/items';
import { askForText } from '../ui/ask';

export function deleteSelection(editor: FlowEditor): void {
  editor.edit((flow) => removeItems(flow, editor.graph.selection));
}

export function copySelection({ flow, graph }: FlowEditor): string {
  return copyItems(flow, graph.selection);
}

/** At the pointer, where it is on the canvas. */
export async function paste(editor: FlowEditor, text: string): Promise<void> {
  const view = editor.view!;
  const types = Array.from(text.matchAll(/<type>([^<]*)</g), ([, type]) => type);
  await catalogue.load(editor.flow.kind, types);
  insert(editor, text, () => view.onGrid(cornerOf(view.pointer ?? view.centre)));
}

export function duplicateSelection(editor: FlowEditor): void {
  insert(editor, copySelection(editor), (corner) => corner);
}

function insert(editor: FlowEditor, text: string, place: (corner: Point) => Point): void {
  let ids = editor.graph.selection;
  editor.edit((flow) => {
    const pasted = pasteItems(flow, text, (corner) => freePlace(flow, place(corner)));
    ids = pasted.ids;
    return pasted.flow;
  });
  editor.graph.select(ids);
  editor.view?.focus();
}

export function nudgeSelection(editor: FlowEditor, by: Point): void {
  const places = mapPlaces(editor.graph.selectedPlaces, ({ x, y }) => ({ x: x + by.x, y: y + by.y }));
  editor.edit((flow) => moveItems(flow, places), `nudge ${editor.graph.selection}`);
}

export function detachNode(editor: FlowEditor, { name }: FlowNode): void {
  editor.edit((flow) =>
    flow.hops
      .filter(({ from, to }) => sameName(from, name) || sameName(to, name))
      .reduce((rest, { from, to }) => removeHop(rest, from, to, schemasOf(flow.kind)), flow),
  );
}

export async function renameByAsking(editor: FlowEditor, node: FlowNode): Promise<void> {
  const name = await askForText({
    title: `Rename ${editor.noun}`,
    label: 'Name',
    action: 'Rename',
    value: node.name,
    check: (answer) =>
      (findNode(editor.flow, answer) ?? node) === node ? undefined : `Another ${editor.noun} has this name.`,
  });
  if (name && editor.edit((flow) => renameNode(flow, node.name, name, schemasOf(flow.kind))))
    await editor.view?.reveal(name);
}
