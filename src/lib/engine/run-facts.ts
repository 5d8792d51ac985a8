// What a transform can learn about the run that it is part of.
import type { Pipeline } from '$lib/model/flow/flow';
import { descend, textOf } from '$lib/model/xml/tree';
import type { BaseRun } from './flow-run';
import type { Machine } from './host';
import type { Scope } from './scope';

export interface RunFacts {
  readonly name: string;
  readonly path: string;
  /** As the file has them. */
  readonly modifiedBy: string;
  readonly modified: string;
  /** Milliseconds from 1970. */
  readonly started: number;
  /** The nearest one among its callers. */
  readonly workflowStarted?: number;
  /** How many actions its workflow ran before, if an action started it. */
  readonly step?: number;
  readonly previousRows: number;
  readonly machine: Machine;
}

const WORKFLOW_ID = 'Internal.Workflow.ID';

export async function factsOf({ name, launch, scope, runtime }: BaseRun<Pipeline>): Promise<RunFacts> {
  const stored = (path: string): string => {
    const element = descend(launch.flow.xml.root, path);
    return element ? textOf(element) : '';
  };
  return {
    name,
    path: launch.path,
    modifiedBy: stored('info/modified_user'),
    modified: stored('info/modified_date'),
    started: scope.started,
    workflowStarted: workflowOf(scope)?.started,
    step: workflowOf(scope) === scope.parent ? launch.parent?.step : undefined,
    previousRows: launch.previous.rows.reduce((sum, { length }) => sum + length, 0),
    machine: await runtime.host.describeMachine(),
  };
}

/** All under a workflow inherit its id, so its own scope is the outermost that has it. */
function workflowOf(scope: Scope): Scope | undefined {
  const id = scope.variables.get(WORKFLOW_ID);
  if (id === undefined) return undefined;
  return scope.parent?.variables.get(WORKFLOW_ID) === id ? workflowOf(scope.parent) : scope;
}
