// Transforms and actions that a browser cannot run.
import { ABILITY_WORDS } from '$lib/engine/abilities';
import type { Declaration } from '$lib/engine/plugin/declaration';
import { loadRunConfiguration } from '$lib/engine/project/run-configuration';
import { declarationOf } from '$lib/look/declarations';
import type { FlowNode } from '$lib/model/flow/flow';
import type { FlowEditor } from '../document/flow-editor.svelte';

export const NEEDS_SERVER = 'Needs a server';

export function serverReason(declaration: Declaration | undefined): string | undefined {
  return declaration?.needs && `${NEEDS_SERVER}: a browser cannot ${ABILITY_WORDS[declaration.needs]}.`;
}

export function namesNeedingServer({ flow }: FlowEditor): string[] {
  const nodes: readonly FlowNode[] = flow.nodes;
  return nodes.filter((node) => declarationOf(flow.kind, node)?.needs).map(({ name }) => name);
}

export async function isRemote({ project, flow }: FlowEditor, configuration: string): Promise<boolean> {
  const loaded = await loadRunConfiguration(project.metadata, flow.kind, configuration).catch(
    () => undefined,
  );
  return !!loaded?.remote;
}

export async function lacksServer(editor: FlowEditor, configuration: string): Promise<boolean> {
  return namesNeedingServer(editor).length > 0 && !(await isRemote(editor, configuration));
}
