// From hops between transforms to links between their copies.
import { UserError } from '$lib/data/errors';
import { findNode, type Pipeline } from '$lib/model/flow/flow';
import type { Link, TransformPlan } from './executor';
import type { Edge, PipelineLayout } from './layout';

export function planLinks(
  pipeline: Pipeline,
  layout: PipelineLayout,
  transforms: readonly TransformPlan[],
): Link[] {
  const plans = new Map(transforms.map((transform) => [transform.name, transform]));
  const links = transforms.flatMap((waiter) => signalsFor(waiter, pipeline, layout, plans));
  // Copies and waits make loops of their own, which the hops do not show.
  const hasHiddenLoops = links.length > 0 || transforms.some((transform) => transform.copies > 1);
  const choosers = new Set([
    ...links.map(({ to }) => to.transform),
    ...layout.edges.filter(({ isInfo }) => isInfo).map(({ to }) => to),
    ...pipeline.nodes.filter((node) => layout.declarationOf(node)?.input === 'apart').map(({ name }) => name),
  ]);
  for (const edge of layout.edges) {
    const { isError, isInfo } = edge;
    const [sender, receiver] = [plans.get(edge.from)!, plans.get(edge.to)!];
    const elastic = choosers.has(edge.to) && (hasHiddenLoops || liesOnLoop(edge, layout.edges));
    // As in Hop, rows stay in their partition while the schema is the same, whatever the method and field.
    const isSplitAlike = sender.partitioning?.schema === receiver.partitioning?.schema;
    const partitioning = isSplitAlike ? undefined : receiver.partitioning;
    for (const [from, to] of pairCopies(sender.copies, receiver.copies, isSplitAlike)) {
      links.push({
        from: { transform: edge.from, copy: from },
        to: { transform: edge.to, copy: to },
        fields: layout.fieldsOn(edge),
        isError,
        isInfo,
        elastic,
        partitioning,
      });
    }
  }
  return links.map((link, id) => ({ ...link, id }));
}

function signalsFor(
  { name, copies }: TransformPlan,
  pipeline: Pipeline,
  layout: PipelineLayout,
  plans: ReadonlyMap<string, TransformPlan>,
): Omit<Link, 'id'>[] {
  const signal = { fields: [], isError: false, isInfo: false, isSignal: true, elastic: false };
  return layout.awaitedBy(findNode(pipeline, name)!).flatMap((from) => {
    const last = plans.get(from.transform)!.copies - 1;
    if (from.copy < 0 || from.copy > last) {
      throw new UserError(
        `'${name}' waits for copy ${from.copy} of '${from.transform}', whose copies are numbered 0 to ${last}.`,
      );
    }
    return range(copies).map((copy) => ({ ...signal, from, to: { transform: name, copy } }));
  });
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** Equal numbers of copies pair off, as in Hop, unless their partitions differ. Otherwise each feeds each. */
function pairCopies(senders: number, receivers: number, isSplitAlike: boolean): [number, number][] {
  if (senders === receivers && isSplitAlike) return range(senders).map((copy) => [copy, copy]);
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

/** Whether the rows on a transform's outgoing hops may be other than all that it gave. */
export function hasOwnHopRows(hops: readonly Pick<Edge, 'to' | 'isError'>[]): boolean {
  return hops.some(({ to, isError }) => isError || to !== hops[0].to);
}
