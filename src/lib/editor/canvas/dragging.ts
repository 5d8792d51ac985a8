// Dragging nodes and notes. A loose node that is dropped on a hop is spliced in.
import { distanceToLine, type Point } from '$lib/look/geometry';
import { canSplice, spliceIntoHop } from '$lib/look/hops';
import { findNode } from '$lib/model/flow/flow';
import type { Node } from '@xyflow/svelte';
import type { FlowEditor } from '../document/flow-editor.svelte';
import type { HopEdge } from '../document/graph.svelte';
import { moveItems, nodeNameOf } from '../operations/items';

const SPLICE_WITHIN = 22;

export function hopUnder({ flow, graph }: FlowEditor, dragged: readonly Node[]): HopEdge | undefined {
  const name = dragged.length === 1 ? nodeNameOf(dragged[0].id) : undefined;
  if (name === undefined || !canSplice(flow, name)) return undefined;
  const placeOf = (end: string): Point => findNode(flow, end)!;
  return graph.edges.find(({ data }) => {
    const { from, to } = data!.hop;
    return distanceToLine(dragged[0].position, placeOf(from), placeOf(to)) < SPLICE_WITHIN;
  });
}

export function drop(editor: FlowEditor, dragged: readonly Node[]): void {
  const hop = hopUnder(editor, dragged)?.data!.hop;
  editor.edit((flow) => {
    const moved = moveItems(flow, new Map(dragged.map(({ id, position }) => [id, position])));
    return hop ? spliceIntoHop(moved, nodeNameOf(dragged[0].id)!, hop) : moved;
  });
}
