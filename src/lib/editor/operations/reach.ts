// Which transforms a part of a pipeline takes.
import type { Edge, PipelineLayout } from '$lib/engine/pipeline/layout';
import type { Substitute } from '$lib/engine/run-types';
import { findNode } from '$lib/model/flow/flow';

export function hopsInto(layout: PipelineLayout, name: string): Edge[] {
  return layout.edges.filter(({ to }) => to === name);
}

export function hopsFrom(layout: PipelineLayout, name: string): Edge[] {
  return layout.edges.filter(({ from }) => from === name);
}

/** The transforms whose rows it reads, or for which it waits. */
export function needsOf(layout: PipelineLayout, name: string): string[] {
  const awaited = layout.awaitedBy(findNode(layout.pipeline, name)!).map(({ transform }) => transform);
  const read = hopsInto(layout, name).map(({ from }) => from);
  return [...read, ...awaited.filter((other) => findNode(layout.pipeline, other))];
}

/** These and all that they need, each after its needs. The walk ends at one whose rows are given. */
export function withUpstream(
  layout: PipelineLayout,
  names: Iterable<string>,
  isGiven: (name: string) => boolean = () => false,
): string[] {
  const seen = new Set<string>();
  const ordered: string[] = [];
  const visit = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    if (!isGiven(name)) needsOf(layout, name).forEach(visit);
    ordered.push(name);
  };
  for (const name of names) visit(name);
  return ordered;
}

export function withDownstream(layout: PipelineLayout, name: string): Set<string> {
  const reached = new Set([name]);
  for (const one of reached) for (const { to } of hopsFrom(layout, one)) reached.add(to);
  return reached;
}

/** Stands in for all but `running`. Those just after them stay as dead ends, so that rows are dealt out as usual. */
export function leavingOnly(layout: PipelineLayout, running: readonly string[]): Record<string, Substitute> {
  const { pipeline } = layout;
  const next = new Set(
    running.flatMap((name) => [
      ...hopsFrom(layout, name).map(({ to }) => to),
      ...layout.portsOf(findNode(pipeline, name)!, 'target').map((port) => findNode(pipeline, port)?.name),
    ]),
  );
  const others = pipeline.nodes.filter(({ name }) => !running.includes(name));
  return Object.fromEntries(others.map(({ name }) => [name, next.has(name) ? 'discard' : 'remove']));
}
