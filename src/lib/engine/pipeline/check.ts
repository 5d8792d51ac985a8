// What stops a pipeline before any row moves.
import { UserError } from '$lib/data/errors';
import { findCycle } from '$lib/model/flow/cycles';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { TRANSFORM_SCHEMA } from '$lib/model/flow/schemas';
import { checkSettings } from '$lib/model/settings/check';
import { readSettings } from '$lib/model/settings/read';
import { textsWithRole } from '$lib/model/settings/values';
import { checkStructure } from '../check-structure';
import { fileNameOf } from '../paths';
import type { PipelineLayout } from './layout';
import { partitionProblem } from './partitioning';

export function checkGraph(pipeline: Pipeline, layout: PipelineLayout, path: string): void {
  checkStructure(pipeline, path);
  const cycle = findCycle(layout.edges);
  if (cycle) {
    throw new UserError(
      `The hops in ${fileNameOf(path)} form a cycle: ${cycle.join(' → ')}. Remove or disable one of them.`,
    );
  }
}

/** As in Hop, a transform runs unless all its hops are disabled. One with no hops at all does run. */
export function runningTransforms(pipeline: Pipeline): TransformNode[] {
  const ends = (enabled: boolean): Set<TransformNode | undefined> =>
    new Set(
      pipeline.hops
        .filter((hop) => hop.enabled === enabled)
        .flatMap(({ from, to }) => [findNode(pipeline, from), findNode(pipeline, to)]),
    );
  const [connected, cutOff] = [ends(true), ends(false)];
  return pipeline.nodes.filter((node) => connected.has(node) || !cutOff.has(node));
}

/** The first reason why this transform cannot run. The editor marks transforms with it too. */
export function transformProblem(
  pipeline: Pipeline,
  layout: PipelineLayout,
  node: TransformNode,
): string | undefined {
  const declaration = layout.declarationOf(node);
  if (!declaration) return `Sluice has no transform of the type '${node.type}'.`;
  const [problem] = [
    ...checkSettings(TRANSFORM_SCHEMA, node),
    ...checkSettings(declaration.settings, layout.settingsOf(node)),
  ];
  if (problem) return problem;
  for (const name of layout.portsOf(node, 'info')) {
    const from = findNode(pipeline, name)?.name;
    if (!layout.edges.some((edge) => edge.from === from && edge.to === node.name)) {
      return `It reads from '${name}', but no enabled hop comes from there.`;
    }
  }
  // Elsewhere such a target counts as not set, which here would lose its rows unseen.
  const targets = declaration.onlyTargets
    ? textsWithRole(declaration.settings, readSettings(declaration.settings, node.element), 'target')
    : [];
  const gone = targets.find(({ text }) => text !== '' && !findNode(pipeline, text));
  if (gone) return `It sends rows to '${gone.text}', but there is no such transform.`;
  return partitionProblem(pipeline, layout, node) ?? waitProblem(pipeline, layout, node);
}

function waitProblem(pipeline: Pipeline, layout: PipelineLayout, node: TransformNode): string | undefined {
  const awaited = layout.awaitedBy(node).map(({ transform }) => transform);
  if (awaited.length === 0) return undefined;
  const running = runningTransforms(pipeline);
  const absent = awaited.find((name) => !running.some((other) => other.name === name));
  if (absent !== undefined) return `It waits for '${absent}', but no such transform runs.`;
  const later = new Set([node.name]);
  for (const name of later) {
    for (const { from, to } of layout.edges) if (from === name) later.add(to);
    for (const other of running)
      if (layout.awaitedBy(other).some(({ transform }) => transform === name)) later.add(other.name);
  }
  const endless = awaited.find((name) => later.has(name));
  return endless && `It waits for '${endless}', which cannot finish before it.`;
}
