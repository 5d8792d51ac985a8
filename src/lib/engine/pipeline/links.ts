// From hops between transforms to links between their copies.
import type { Link, TransformPlan } from './executor';
import type { Edge, PipelineLayout } from './layout';

export function planLinks(layout: PipelineLayout, transforms: readonly TransformPlan[]): Link[] {
  const copies = new Map(transforms.map((transform) => [transform.name, transform.copies]));
  const manyCopies = transforms.some((transform) => transform.copies > 1);
  const links: Link[] = [];
  for (const edge of layout.edges) {
    const { isError, isInfo } = edge;
    const choosesInput = layout.edges.some((other) => other.to === edge.to && other.isInfo);
    // Copies make loops of their own, which the hops do not show.
    const elastic = choosesInput && (manyCopies || liesOnLoop(edge, layout.edges));
    for (const [from, to] of pairCopies(copies.get(edge.from)!, copies.get(edge.to)!)) {
      links.push({
        id: links.length,
        from: { transform: edge.from, copy: from },
        to: { transform: edge.to, copy: to },
        fields: layout.fieldsOn(edge),
        isError,
        isInfo,
        elastic,
      });
    }
  }
  return links;
}

/** Equal numbers of copies pair off, as in Hop. Otherwise each feeds each. */
function pairCopies(senders: number, receivers: number): [number, number][] {
  const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
  if (senders === receivers) return range(senders).map((copy) => [copy, copy]);
  return range(senders).flatMap((from) => range(receivers).map((to): [number, number] => [from, to]));
}

/** Whether its ends stay joined without it, taking hops in either direction. A deadlock needs such a loop. */
function liesOnLoop(edge: Edge, edges: readonly Edge[]): boolean {
  const reached = new Set([edge.from]);
  for (const name of reached) {
    for (const other of edges) {
      if (other !== edge && other.from === name) reached.add(other.to);
      if (other !== edge && other.to === name) reached.add(other.from);
    }
  }
  return reached.has(edge.to);
}
