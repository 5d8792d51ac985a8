import type { Declaration } from '$lib/engine/plugin/declaration';
import { declarationOf, settingsOf } from '$lib/look/declarations';
import type { FlowNode } from '$lib/model/flow/flow';
import type { Settings } from '$lib/model/settings/setting';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { connectionsIn, isConnection } from './project-databases.svelte';

/** For a new transform or action. Among several connections a guess could lead it to write to the wrong one. */
export async function withOnlyConnection(
  { project, flow }: FlowEditor,
  { settings }: Declaration,
): Promise<Settings> {
  const needed = Object.entries(settings).filter(([, setting]) => isConnection(setting) && !setting.when);
  if (needed.length === 0) return {};
  const used = (flow.nodes as readonly FlowNode[]).flatMap((node) =>
    connectionsIn(declarationOf(flow.kind, node), settingsOf(flow.kind, node)),
  );
  const [only, ...others] = new Set([...used, ...(await project.databases.names())]);
  return only && others.length === 0 ? Object.fromEntries(needed.map(([name]) => [name, only])) : {};
}
