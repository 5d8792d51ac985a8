// Finds what is unsupported or inconsistent in files, without running any.
import { messageOf } from '$lib/data/errors';
import { configureValues } from '$lib/data/value-options';
import { flowKindOf, openFlow, type Flow, type FlowKind } from '$lib/model/flow/flow';
import type { FileSystem } from '../host';
import { internalVariables } from '../internal-variables';
import { applyParameters, withInherited } from '../parameters';
import { stemOf } from '../paths';
import type { Catalogue } from '../plugin/catalogue';
import type { Surroundings } from '../plugin/transform';
import type { MetadataStore } from '../project/metadata';
import { readResolvers, RESOLVER_TYPE, type Resolvers } from '../resolvers';
import { EMPTY_RESULT } from '../result';
import { Variables, type VariableValues } from '../variables';
import { readWholeFile } from '../whole-files';
import { checkPipeline } from './check-pipeline';
import { checkActions } from './check-workflow';
import type { Finding, Note } from './finding';
import type { ReferenceContext } from './references';

export interface CheckSetting {
  readonly catalogue: Catalogue;
  readonly files: FileSystem;
  readonly metadata: MetadataStore;
  readonly variables: VariableValues;
  readonly parameters: VariableValues;
}

export interface FlowCheck extends Surroundings, Omit<ReferenceContext, 'note'> {
  readonly path: string;
  noteAt(place?: string): Note;
}

/** Checks these files and those that they call. `flows` grows by the latter. */
export async function checkFlows(flows: Map<string, FlowKind>, setting: CheckSetting): Promise<Finding[]> {
  const findings = new Map<string, Finding>();
  const resolvers = readResolvers(await setting.metadata.all(RESOLVER_TYPE).catch(() => []));
  for (const [path, kind] of flows) {
    const noteAt =
      (place?: string): Note =>
      (level, message) => {
        const key = JSON.stringify([path, place, message]);
        if (!findings.has(key)) findings.set(key, { level, file: path, place, message });
      };
    try {
      const flow = openFlow(kind, await readWholeFile(setting.files, path));
      await setting.catalogue.loadFor(flow);
      const check: FlowCheck = {
        ...setting,
        variables: variablesFor(flow, path, setting, resolvers),
        previous: EMPTY_RESULT,
        depth: 1,
        path,
        noteAt,
        follow: (called) => void (flows.has(called) || flows.set(called, flowKindOf(called)!)),
      };
      configureValues(check.variables.toRecord());
      await (flow.kind === 'pipeline' ? checkPipeline(flow, check) : checkActions(flow, check));
    } catch (error) {
      noteAt()('error', messageOf(error));
    }
  }
  return [...findings.values()];
}

function variablesFor(flow: Flow, path: string, setting: CheckSetting, resolvers: Resolvers): Variables {
  const variables = new Variables(
    { ...setting.variables, ...internalVariables(flow.kind, stemOf(path), path) },
    resolvers,
  );
  applyParameters(flow.parameters, withInherited(setting.parameters), variables);
  // A parameter with no default is its caller's to give, so it stays open.
  for (const { name } of flow.parameters) if (variables.get(name) === '') variables.set(name, null);
  return variables;
}
