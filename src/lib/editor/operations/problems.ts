import { transformProblem } from '$lib/engine/pipeline/check';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { actionProblem } from '$lib/engine/workflow/check';
import { catalogue } from '$lib/look/declarations';
import {
  findNode,
  type ActionNode,
  type Flow,
  type FlowNode,
  type Pipeline,
  type TransformNode,
} from '$lib/model/flow/flow';

/** The first thing that would stop a run at this node. `layout` is that of a pipeline. */
export function problemOf(
  flow: Flow,
  layout: PipelineLayout | undefined,
  node: FlowNode,
): string | undefined {
  if (flow.kind === 'workflow' || !layout) return actionProblem(catalogue, node as ActionNode);
  const { problem } = layout.of(node.name);
  const own = transformProblem(flow, layout, node as TransformNode);
  return own ?? (problem && hasSureInput(flow, layout, node.name) ? problem.message : undefined);
}

/** After a transform that is unknown, wrong or open the fields are a guess, and a missing one is no fault of this node. */
export function hasSureInput(pipeline: Pipeline, layout: PipelineLayout, name: string): boolean {
  const reached = new Set([name]);
  for (const later of reached) {
    for (const { from } of layout.edges.filter(({ to }) => to === later)) {
      if (
        !layout.declarationOf(findNode(pipeline, from)!) ||
        layout.of(from).problem ||
        layout.of(from).isOpen
      )
        return false;
      reached.add(from);
    }
  }
  return true;
}
