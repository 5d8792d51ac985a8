// New places for some nodes and notes.
import { NODE_SIZE, NODE_SPACING, snapped, type Point } from '$lib/look/geometry';
import { findNode, type Flow } from '$lib/model/flow/flow';
import { nodeId, type Places } from './items';

export type Side = 'left' | 'right' | 'top' | 'bottom';

export function mapPlaces(places: Places, change: (place: Point) => Point): Places {
  return new Map([...places].map(([id, place]) => [id, change(place)]));
}

export function aligned(places: Places, side: Side): Places {
  const axis = side === 'left' || side === 'right' ? 'x' : 'y';
  const outermost = side === 'left' || side === 'top' ? Math.min : Math.max;
  const line = outermost(...[...places.values()].map((place) => place[axis]));
  return mapPlaces(places, (place) => ({ ...place, [axis]: line }));
}

/** The first and last stay, and the others are spread evenly between them. */
export function distributed(places: Places, axis: 'x' | 'y'): Places {
  const ordered = [...places].sort(([, a], [, b]) => a[axis] - b[axis]);
  const first = ordered[0][1][axis];
  const step = (ordered.at(-1)![1][axis] - first) / (ordered.length - 1);
  return new Map(ordered.map(([id, place], index) => [id, { ...place, [axis]: first + step * index }]));
}

/** Left to right along the hops, below the notes. */
export async function laidOut(flow: Flow, grid: number): Promise<Places> {
  const { Graph, layout } = await import('@dagrejs/dagre');
  const graph = new Graph()
    .setGraph({ rankdir: 'LR', ranksep: NODE_SPACING.x - NODE_SIZE, nodesep: NODE_SPACING.y - NODE_SIZE })
    .setDefaultEdgeLabel(() => ({}));
  for (const { name } of flow.nodes) graph.setNode(nodeId(name), { width: NODE_SIZE, height: NODE_SIZE });
  for (const hop of flow.hops) {
    const [from, to] = [findNode(flow, hop.from), findNode(flow, hop.to)];
    if (from && to) graph.setEdge(nodeId(from.name), nodeId(to.name));
  }
  layout(graph);
  const top = Math.max(NODE_SIZE, ...flow.notes.map(({ y, height }) => y + height + NODE_SIZE / 2));
  const placeOf = ({ x = 0, y = 0 }): Point => snapped({ x: x + NODE_SIZE, y: y + top }, grid);
  return new Map(graph.nodes().map((id: string) => [id, placeOf(graph.node(id))]));
}
