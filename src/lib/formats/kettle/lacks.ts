// What was converted, but cannot run here.
import { messageOf } from '$lib/data/errors';
import { transformProblem } from '$lib/engine/pipeline/check';
import { PipelineLayout } from '$lib/engine/pipeline/layout';
import type { Catalogue } from '$lib/engine/plugin/catalogue';
import { Variables } from '$lib/engine/variables';
import { actionProblem } from '$lib/engine/workflow/check';
import { flowKindOf, openFlow, type ActionNode } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import type { ConvertedFlow, Remark } from './convert';

export async function findLacks(flows: readonly ConvertedFlow[], catalogue: Catalogue): Promise<Remark[]> {
  const remarks: Remark[] = [];
  for (const { from: file, path, bytes } of flows) {
    const flow = openFlow(flowKindOf(path)!, bytes);
    await catalogue.loadFor(flow);
    const remark = (place: string, message?: string): unknown =>
      message && remarks.push({ file, place, message });
    if (flow.kind === 'workflow') {
      for (const node of flow.nodes)
        remark(
          `Action '${node.name}'`,
          actionProblem(catalogue, node) ?? (await ownProblem(catalogue, node)),
        );
      continue;
    }
    const layout = new PipelineLayout(flow, catalogue, new Variables({}));
    for (const node of flow.nodes) remark(`Transform '${node.name}'`, transformProblem(flow, layout, node));
  }
  return remarks;
}

async function ownProblem(catalogue: Catalogue, { type, element }: ActionNode): Promise<string | undefined> {
  const { check, settings } = catalogue.actions.get(type)!;
  return check?.(readSettings(settings, element)).then(() => undefined, messageOf);
}
