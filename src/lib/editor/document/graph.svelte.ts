import { NODE_SIZE, type Point } from '$lib/look/geometry';
import { hopKey, hopViews, type HopView } from '$lib/look/hop-views';
import type { Flow, FlowNode } from '$lib/model/flow/flow';
import type { Note } from '$lib/model/flow/schemas';
import { sameValue } from '$lib/model/settings/values';
import type { Edge, Node, Viewport } from '@xyflow/svelte';
import { nodeId, nodeNameOf, noteId, type Places } from '../operations/items';
import { shiftOf } from '../operations/origin';

export type StepNode = Node<{ node: FlowNode }, 'step'>;
export type NoteNode = Node<{ note: Note; index: number }, 'note'>;
export type CanvasNode = StepNode | NoteNode;
export type HopEdge = Edge<{ hop: HopView }, 'hop'>;

/** A flow as Svelte Flow wants it, with the selection and the view. A drag moves these, and only its end edits the flow. */
export class Graph {
  nodes = $state.raw<CanvasNode[]>([]);
  edges = $state.raw<HopEdge[]>([]);
  viewport = $state.raw<Viewport>({ x: 0, y: 0, zoom: 1 });
  /** Whether it has been on the screen, and so has a view to come back to. */
  wasShown = false;
  private shift: Point = { x: 0, y: 0 };

  // By way of a string, so that what depends on the selection rests while nodes are dragged.
  private readonly selectionKey = $derived(
    JSON.stringify(this.nodes.filter(({ selected }) => selected).map(({ id }) => id)),
  );
  readonly selection: readonly string[] = $derived(JSON.parse(this.selectionKey));
  readonly selectedNames = $derived(this.selection.flatMap((id) => nodeNameOf(id) ?? []));

  get selectedPlaces(): Places {
    return new Map(this.nodes.filter(({ selected }) => selected).map(({ id, position }) => [id, position]));
  }

  select(ids: readonly string[]): void {
    const wanted = new Set(ids);
    this.nodes = this.nodes.map((node) =>
      !!node.selected === wanted.has(node.id) ? node : { ...node, selected: wanted.has(node.id) },
    );
  }

  /** What has not changed stays the same object, and so is not drawn again. */
  show(flow: Flow): void {
    this.follow(shiftOf(flow));
    const nodes: CanvasNode[] = [...flow.notes.map(noteNode), ...flow.nodes.map(stepNode)];
    this.nodes = reuse(this.nodes, nodes, (a, b) => sameValue([a.data, a.position], [b.data, b.position]));
    this.edges = reuse(this.edges, hopViews(flow).map(hopEdge), (a, b) => sameValue(a.data, b.data));
  }

  private follow(shift: Point): void {
    if (sameValue(shift, this.shift)) return;
    const { x, y, zoom } = this.viewport;
    this.viewport = { x: x - (shift.x - this.shift.x) * zoom, y: y - (shift.y - this.shift.y) * zoom, zoom };
    this.shift = shift;
  }
}

function reuse<T extends { id: string }>(before: T[], after: T[], same: (a: T, b: T) => boolean): T[] {
  const known = new Map(before.map((item) => [item.id, item]));
  // A broken file may name two nodes alike. The run says so; the canvas shows one.
  const distinct = new Map(after.map((item) => [item.id, item]));
  return [...distinct.values()].map((item) => {
    const old = known.get(item.id);
    return old && same(old, item) ? old : { ...old, ...item };
  });
}

function stepNode(node: FlowNode): StepNode {
  return {
    id: nodeId(node.name),
    type: 'step',
    position: { x: node.x, y: node.y },
    width: NODE_SIZE,
    height: NODE_SIZE,
    data: { node },
    ariaLabel: node.name,
  };
}

function noteNode(note: Note, index: number): NoteNode {
  return {
    id: noteId(index),
    type: 'note',
    position: { x: note.x, y: note.y },
    zIndex: -1,
    data: { note, index },
    ariaLabel: `Note: ${note.text}`,
  };
}

function hopEdge(hop: HopView): HopEdge {
  const details = [hop.label || (hop.tone === 'plain' ? '' : hop.tone), hop.enabled ? '' : 'disabled'];
  return {
    id: hopKey(hop),
    type: 'hop',
    source: nodeId(hop.from),
    target: nodeId(hop.to),
    selectable: false,
    data: { hop },
    ariaLabel: [`Hop from ${hop.from} to ${hop.to}`, ...details].filter(Boolean).join(', '),
  };
}
