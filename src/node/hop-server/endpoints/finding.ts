import { flowFromXml, type Flow, type FlowKind } from '$lib/model/flow/flow';
import type { XmlElement } from '$lib/model/xml/tree';
import { NotFound, type Call } from '../http/route';
import type { Run } from '../runs/run';

export const KINDS = ['pipeline', 'workflow'] as const;
export const NOUNS = { pipeline: 'Pipeline', workflow: 'Workflow' } as const;
export const WHICH_RUN = { id: "The run's id", name: 'With no id: the latest run of this name' };

export async function findRun(
  { runs, parameters }: Call,
  kind: FlowKind,
  name = parameters.name ?? '',
): Promise<Run> {
  const { id = '' } = parameters;
  const run = await runs.find(kind, id, name);
  if (run) return run;
  throw new NotFound(`The specified ${kind} [${name || id}] could not be found`);
}

export function flowOf(kind: FlowKind, root: XmlElement): Flow {
  return flowFromXml(kind, { before: '', root, after: '' }, 'utf-8');
}
