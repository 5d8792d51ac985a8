// The connections that a run would use.
import { internalVariables } from '$lib/engine/internal-variables';
import { stemOf } from '$lib/engine/paths';
import { runningTransforms } from '$lib/engine/pipeline/check';
import { isWriter } from '$lib/engine/plugin/writers';
import { loadRunConfiguration } from '$lib/engine/project/run-configuration';
import type { Variables } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { catalogue, declarationOf, settingsOf } from '$lib/look/declarations';
import { flowKindOf, openFlow, type Flow, type FlowKind, type FlowNode } from '$lib/model/flow/flow';
import { textsWithRole } from '$lib/model/settings/values';
import { fileSystemOf, projectPathOf } from '$lib/storage/runner';
import { connectionsIn } from '../project-databases.svelte';
import type { DatabaseScope } from '../surroundings';

export interface Uses {
  readonly names: readonly string[];
  /** A variable that only the run sets names a connection or a called file, so there may be more. */
  readonly isPartial: boolean;
}

export function isUnresolved(text: string): boolean {
  return /\$\{|%%|#\{/.test(text);
}

/** Those of the files that it calls too, unless it sends them to a server of their own. */
export async function usesOf(
  { project, variables }: DatabaseScope,
  root: Flow,
  skipsWriters = false,
): Promise<Uses> {
  const files = fileSystemOf(project.record);
  const [names, visited] = [new Set<string>(), new Set<string>()];
  let isPartial = false;

  const runsElsewhere = async (kind: FlowKind, configurations: readonly string[]): Promise<boolean> => {
    const loading = configurations.map((name) => loadRunConfiguration(project.metadata, kind, name));
    return (await Promise.allSettled(loading)).some((one) => one.status === 'fulfilled' && one.value.remote);
  };

  const visitFile = async (kind: FlowKind, path: string, outer: Variables): Promise<void> => {
    if (visited.has(path) || projectPathOf(path) === undefined) return;
    visited.add(path);
    // A file that is missing or broken fails the run by itself.
    const flow = await loadFile(files, path, (bytes) => openFlow(kind, bytes)).catch(() => undefined);
    if (!flow) return;
    await catalogue.loadFor(flow);
    const own = outer.copy();
    own.setAll(internalVariables(kind, stemOf(path), path));
    for (const { name, defaultValue } of flow.parameters)
      if (defaultValue && own.get(name) === undefined) own.set(name, defaultValue);
    await visit(flow, own);
  };

  const visit = async (flow: Flow, own: Variables): Promise<void> => {
    const nodes: readonly FlowNode[] = flow.kind === 'pipeline' ? runningTransforms(flow) : flow.nodes;
    for (const node of nodes) {
      if (skipsWriters && isWriter(catalogue, node)) continue;
      const [declaration, values] = [declarationOf(flow.kind, node), settingsOf(flow.kind, node)];
      for (const name of connectionsIn(declaration, values).map((text) => own.resolve(text))) {
        if (isUnresolved(name)) isPartial = true;
        else names.add(name);
      }
      const schema = declaration?.settings ?? {};
      const configurations = textsWithRole(schema, values, 'metadata')
        .filter(({ text, setting }) => text && setting.of?.endsWith('-run-configuration'))
        .map(({ text }) => own.resolve(text));
      for (const { text, setting, applies } of textsWithRole(schema, values, 'file')) {
        const kind = setting.of === 'pipeline' || setting.of === 'workflow' ? setting.of : flowKindOf(text);
        if (!applies || !text || !kind || (await runsElsewhere(kind, configurations))) continue;
        const path = own.resolve(text);
        if (isUnresolved(path)) isPartial = true;
        else await visitFile(kind, files.resolve(path), own);
      }
    }
  };

  await visit(root, variables);
  return { names: [...names].sort(), isPartial };
}
