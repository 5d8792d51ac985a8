import { UserError } from '$lib/data/errors';
import { findNode, type ActionNode, type Workflow } from '$lib/model/flow/flow';
import { checkSettings } from '$lib/model/settings/check';
import { readSettings } from '$lib/model/settings/read';
import { requireAbility } from '../abilities';
import { checkStructure } from '../check-structure';
import { failureAt, RunFailure } from '../failure';
import type { ThreadHost } from '../host';
import { fileNameOf } from '../paths';
import type { Catalogue } from '../plugin/catalogue';
import { reachableFrom } from './branches';

/** Returns the action to begin with, once sure that every action that can be reached from it can run. */
export function checkWorkflow(
  workflow: Workflow,
  catalogue: Catalogue,
  path: string,
  startAction?: string,
  host?: ThreadHost,
): ActionNode {
  checkStructure(workflow, path);
  const first = startAction ? namedAction(workflow, startAction, path) : theStart(workflow, catalogue, path);
  for (const node of reachableFrom(workflow, first)) {
    const place = { file: path, noun: 'Action', node: node.name } as const;
    const problem = actionProblem(catalogue, node);
    if (problem) throw new RunFailure(failureAt(place, new UserError(problem)));
    if (host) requireAbility(host, catalogue.actions.get(node.type)!, place);
  }
  return first;
}

/** The first reason why this action cannot run. */
export function actionProblem(catalogue: Catalogue, node: ActionNode): string | undefined {
  const declaration = catalogue.actions.get(node.type);
  if (!declaration) return `Sluice has no action of the type '${node.type}'.`;
  return checkSettings(declaration.settings, readSettings(declaration.settings, node.element))[0];
}

function namedAction(workflow: Workflow, name: string, path: string): ActionNode {
  const action = findNode(workflow, name);
  if (!action) throw new UserError(`${fileNameOf(path)} has no action called '${name}' to start from.`);
  return action;
}

export function theStart(workflow: Workflow, catalogue: Catalogue, path: string): ActionNode {
  const starts = workflow.nodes.filter(({ type }) => catalogue.actions.get(type)?.isStart);
  if (starts.length === 1) return starts[0];
  throw new UserError(
    `A workflow needs one Start action, and ${fileNameOf(path)} has ${starts.length || 'none'}.`,
  );
}

/** Makes the checks that declarations have of their own, of every action that can be reached. */
export async function checkDeeply(
  workflow: Workflow,
  first: ActionNode,
  catalogue: Catalogue,
  path: string,
): Promise<void> {
  for (const node of reachableFrom(workflow, first)) {
    const { check, settings } = catalogue.actions.get(node.type)!;
    await check?.(readSettings(settings, node.element)).catch((error) => {
      throw new RunFailure(failureAt({ file: path, noun: 'Action', node: node.name }, error));
    });
  }
}
