// Making and changing run configurations.
import { UserError } from '$lib/data/errors';
import { editJson, jsonObject, jsonText, newJson, openJson, saveJson } from '$lib/model/json-document';
import { choice, text } from '$lib/model/settings/setting';
import { Variables } from '$lib/engine/variables';
import { projectPathOf } from '$lib/storage/runner';
import { askForSettings } from '../forms/open-forms';
import type { OpenProject } from '../project/open-project.svelte';
import { askToPick } from '../ui/ask';

export type MetadataRequest =
  { readonly action: 'new' | 'manage' } | { readonly action: 'edit'; readonly name: string };

/** What the New, Edit and Manage buttons beside a choice of metadata do. Gives the name to select afterwards. */
export async function manageMetadata(
  project: OpenProject,
  type: string,
  request: MetadataRequest,
): Promise<string | undefined> {
  if (request.action !== 'manage') return edit(project, type, request.action === 'edit' ? request.name : '');
  const items = (await project.metadata.names(type)).map((label) => ({ label, group: 'Run configurations' }));
  const chosen = await askToPick({ title: 'Run configurations', placeholder: 'Choose one to edit', items });
  return chosen && edit(project, type, chosen.label);
}

async function edit(project: OpenProject, type: string, name: string): Promise<string | undefined> {
  const folder = projectPathOf(project.workspace.metadataFolders.at(-1) ?? '');
  if (!folder) throw new UserError('The metadata folder of this project lies outside it.');
  const pathOf = (own: string): string => `${folder}/${type}/${own}.json`;
  const exists = name !== '' && (await project.files.info(pathOf(name)));
  const stored = exists ? openJson(await project.files.read(pathOf(name))) : newJson({});
  const engines = jsonObject(stored.value.engineRunConfiguration);
  const options: Record<string, string> = type.startsWith('pipeline')
    ? { Local: 'Local', LocalSingle: 'Local single threaded' }
    : { Local: 'Local' };
  const values = await askForSettings({
    title: name ? `Run configuration ${name}` : 'New run configuration',
    scope: { project, variables: new Variables(project.workspace.variables) },
    schema: {
      name: text('name', { label: 'Name' }),
      description: text('description', { label: 'Description' }),
      engine: choice('engine', { label: 'Engine', options }),
    },
    values: {
      name,
      description: jsonText(stored.value.description),
      engine: Object.keys(engines)[0] ?? 'Local',
    },
    check: (changed) => {
      if (!/^[^/]+$/.test(changed.name)) return 'It needs a name, with no slash in it.';
      return changed.name === name ? undefined : project.newPathProblem(pathOf(changed.name));
    },
  });
  if (!values) return undefined;
  const { engine, ...rest } = values;
  const value = { ...stored.value, ...rest, engineRunConfiguration: { [engine]: engines[engine] ?? {} } };
  await project.files.write(pathOf(values.name), saveJson(exists ? editJson(stored, value) : newJson(value)));
  if (exists && values.name !== name) await project.files.remove(pathOf(name));
  return values.name;
}
