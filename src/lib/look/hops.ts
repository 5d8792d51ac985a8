// Making and changing hops.
import { findCycle } from '$lib/model/flow/cycles';
import { editFlow, mapPorts, sameName } from '$lib/model/flow/edit';
import { findNode, type Flow } from '$lib/model/flow/flow';
import type { PipelineHop, WorkflowHop } from '$lib/model/flow/schemas';
import { catalogue, hasMainInput, schemasOf, takesHops } from './declarations';

export type Hop = PipelineHop & Partial<WorkflowHop>;
export type HopEnds = Pick<Hop, 'from' | 'to'>;

/** In the order in which a click on a hop's icon goes through them. */
export const HOP_TYPES = {
  unconditional: { unconditional: true },
  success: { unconditional: false, onSuccess: true },
  failure: { unconditional: false, onSuccess: false },
} as const;
export type HopType = keyof typeof HOP_TYPES;

export function hopTypeOf(hop: Hop): HopType {
  if (hop.unconditional) return 'unconditional';
  return hop.onSuccess ? 'success' : 'failure';
}

export function findHop(flow: Flow, { from, to }: HopEnds): Hop | undefined {
  return flow.hops.find((hop) => sameName(hop.from, from) && sameName(hop.to, to));
}

/** Why there cannot be a new hop, if there cannot. */
export function hopRefusal(flow: Flow, ends: HopEnds): string | undefined {
  const { from, to } = ends;
  if (from === to) return `A hop cannot lead from '${from}' to itself.`;
  if (findHop(flow, ends)) return `There is a hop from '${from}' to '${to}' already.`;
  const cycle = cycleRefusal(flow, ends);
  if (cycle || takesHops(flow.kind, findNode(flow, to)!.type)) return cycle;
  return flow.kind === 'pipeline'
    ? `'${to}' makes its own rows, so no hop can lead to it.`
    : `The workflow begins at '${to}', so no hop can lead to it.`;
}

/** A workflow may loop, and a pipeline may not. */
export function cycleRefusal(flow: Flow, ends: HopEnds): string | undefined {
  const cycle = flow.kind === 'pipeline' && findCycle([ends, ...flow.hops.filter(({ enabled }) => enabled)]);
  return cycle ? `Rows cannot go round in a cycle: ${cycle.join(' → ')}.` : undefined;
}

/** Whether an action succeeds or fails, so that a hop from it can depend on that. */
export function hasResult(workflow: Flow, action: string): boolean {
  return !catalogue.actions.get(findNode(workflow, action)!.type)?.unconditional;
}

export function addHop<F extends Flow>(flow: F, { from, to }: HopEnds): F {
  const hop: Hop = { from, to, enabled: true };
  if (flow.kind === 'workflow') {
    const siblings = flow.hops.filter((other) => sameName(other.from, from));
    // The second hop from an action is most often for the other result.
    hop.onSuccess = siblings.length !== 1 || hopTypeOf(siblings[0]) !== 'success';
    hop.unconditional = !hasResult(flow, from);
  }
  return editFlow(flow, { hops: [...flow.hops, hop] });
}

export function changeHop<F extends Flow>(flow: F, ends: HopEnds, change: Partial<Hop>): F {
  const changed = findHop(flow, ends);
  return editFlow(flow, { hops: flow.hops.map((hop) => (hop === changed ? { ...hop, ...change } : hop)) });
}

export function canSplice(flow: Flow, name: string): boolean {
  const isLoose = !flow.hops.some(({ from, to }) => sameName(from, name) || sameName(to, name));
  return isLoose && hasMainInput(flow.kind, findNode(flow, name)!.type);
}

/** Puts a node in the middle of a hop. Each end keeps the port or type that it had. */
export function spliceIntoHop(flow: Flow, name: string, ends: HopEnds): Flow {
  const { from, to } = ends;
  const joined = addHop(changeHop(flow, ends, { to: name }), { from: name, to });
  if (joined.kind === 'workflow') return joined;
  const errorHandling = joined.errorHandling.map((entry) =>
    sameName(entry.source, from) && sameName(entry.target, to) ? { ...entry, target: name } : entry,
  );
  return mapPorts(editFlow(joined, { errorHandling }), schemasOf('pipeline'), (port, node, role) => {
    const [owner, other] = role === 'target' ? [from, to] : [to, from];
    return sameName(node.name, owner) && sameName(port, other) ? name : port;
  });
}
