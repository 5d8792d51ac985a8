// Changing settings in any file of a project, be it open or not. A broken file has no settings, and is left alone.
import { catalogue, declarationOf } from '$lib/look/declarations';
import { editNodeSettings } from '$lib/model/flow/edit';
import { flowKindOf, openFlow, saveFlow, type Flow } from '$lib/model/flow/flow';
import { jsonObject } from '$lib/model/json-document';
import { readJsonSettings, writeJsonSettings } from '$lib/model/settings/json';
import { readSettings } from '$lib/model/settings/read';
import { text, type Schema, type Settings } from '$lib/model/settings/setting';
import { sameValue } from '$lib/model/settings/values';
import { readJsonFile, writeJsonFile } from '../metadata/json-file';
import type { OpenProject } from './open-project.svelte';

/** Where Hop's transforms and actions that call a file name it. It serves for those that Sluice does not know. */
const UNKNOWN_TYPE: Schema = { file: text('filename', { label: 'File', role: 'file' }) };

export type SettingsEdit = (schema: Schema, values: Settings, node?: string) => Settings;

export async function editProjectFlow(
  project: OpenProject,
  path: string,
  edit: (flow: Flow) => Flow,
): Promise<void> {
  const editor = project.tabs.editors.find((open) => open.path === path);
  const stored = (): Promise<Flow> =>
    project.files.read(path).then((bytes) => openFlow(flowKindOf(path)!, bytes));
  const before = editor?.flow ?? (await stored().catch(() => undefined));
  if (!before) return;
  await catalogue.loadFor(before);
  const after = edit(before);
  if (after === before) return;
  if (editor) editor.edit(() => after);
  else await project.files.write(path, saveFlow(after));
}

export function editEveryNode(flow: Flow, edit: SettingsEdit): Flow {
  let edited = flow;
  for (const node of flow.nodes) {
    const schema = declarationOf(flow.kind, node)?.settings ?? UNKNOWN_TYPE;
    const values = readSettings(schema, node.element);
    const changed = edit(schema, values, node.name);
    if (!sameValue(changed, values)) edited = editNodeSettings(edited, node.name, schema, changed);
  }
  return edited;
}

/** Gives whether the file changed. */
export async function editJsonSettings(
  project: OpenProject,
  path: string,
  schema: Schema,
  edit: SettingsEdit,
): Promise<boolean> {
  const stored = await readJsonFile(project.files, path).catch(() => undefined);
  if (!stored) return false;
  const value = writeJsonSettings(schema, stored.value, edit(schema, readJsonSettings(schema, stored.value)));
  await writeJsonFile(project.files, path, stored, jsonObject(value));
  return value !== stored.value;
}
