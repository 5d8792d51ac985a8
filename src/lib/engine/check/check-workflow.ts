import { messageOf } from '$lib/data/errors';
import { findNode, type Workflow } from '$lib/model/flow/flow';
import { checkSettings } from '$lib/model/settings/check';
import { readSettings } from '$lib/model/settings/read';
import { checkStructure } from '../check-structure';
import { reachableFrom } from '../workflow/branches';
import { actionProblem, theStart } from '../workflow/check';
import type { FlowCheck } from './check-flow';
import { checkReferences } from './references';

export async function checkActions(workflow: Workflow, check: FlowCheck): Promise<void> {
  const { catalogue, path } = check;
  checkStructure(workflow, path);
  let reachable = new Set(workflow.nodes);
  try {
    reachable = reachableFrom(workflow, theStart(workflow, catalogue, path));
  } catch (error) {
    check.noteAt()('error', messageOf(error));
  }
  for (const node of workflow.nodes) {
    const note = check.noteAt(`Action '${node.name}'`);
    if (!reachable.has(node)) {
      note('warning', 'No enabled hop leads to it from Start, so it never runs.');
      continue;
    }
    const problem = actionProblem(catalogue, node);
    if (problem) note('error', problem);
    const declaration = catalogue.actions.get(node.type);
    if (!declaration) continue;
    const settings = readSettings(declaration.settings, node.element);
    for (const other of checkSettings(declaration.settings, settings)) note('error', other);
    await checkReferences(declaration.settings, settings, { ...check, note });
    await declaration.check?.(settings).catch((error) => note('error', messageOf(error)));
    for (const caveat of declaration.caveats?.(settings, []) ?? []) note('warning', caveat);
    for (const { from, to, enabled, unconditional } of declaration.unconditional ? workflow.hops : []) {
      if (enabled && !unconditional && findNode(workflow, from) === node)
        note('warning', `The hop to '${to}' is never followed. Make it unconditional.`);
    }
  }
}
