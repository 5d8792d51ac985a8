import { transformProblem } from '$lib/engine/pipeline/check';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { actionProblem } from '$lib/engine/workflow/check';
import type { ActionNode, Flow, FlowNode, TransformNode } from '$lib/model/flow/flow';
import { catalogue } from './declarations';

/** The first thing that would stop a run at this node. `layout` is that of a pipeline. */
export function problemOf(
  flow: Flow,
  layout: PipelineLayout | undefined,
  node: FlowNode,
): string | undefined {
  if (flow.kind === 'workflow' || !layout) return actionProblem(catalogue, node as ActionNode);
  return transformProblem(flow, layout, node as TransformNode) ?? layout.of(node.name).problem?.message;
}
