import { UserError } from '$lib/data/errors';
import { findNode, FLOW_FORMATS, type Flow } from '$lib/model/flow/flow';
import { fileNameOf } from './paths';

/** Refuses a pipeline or workflow whose hops cannot be followed. */
export function checkStructure(flow: Flow, path: string): void {
  const { nodeNoun } = FLOW_FORMATS[flow.kind];
  const twin = flow.nodes.find((node) => findNode(flow, node.name) !== node);
  if (twin) throw new UserError(`${fileNameOf(path)} has more than one ${nodeNoun} called '${twin.name}'.`);
  for (const { from, to } of flow.hops.filter(({ enabled }) => enabled)) {
    const missing = [from, to].find((name) => !findNode(flow, name));
    if (missing !== undefined) {
      throw new UserError(
        `${fileNameOf(path)} has a hop from '${from}' to '${to}', but no ${nodeNoun} called '${missing}'.`,
      );
    }
  }
}
