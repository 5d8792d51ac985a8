// Making, changing and deleting metadata objects. Loaded on first use, with the kinds.
import { jsonObject, type JsonObject } from '$lib/model/json-document';
import { readJsonSettings, writeJsonSettings } from '$lib/model/settings/json';
import { text, type Settings } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import { FileJson } from 'lucide';
import { askForSettings } from '../forms/open-forms';
import type { OpenProject } from '../project/open-project.svelte';
import { askToPick } from '../ui/ask';
import { capitalised } from '../ui/format';
import { readJsonFile, writeJsonFile } from './json-file';
import { kindOf, METADATA_KINDS } from './kinds';
import { metadataPath } from './paths';

export { kindOf };

const nameSetting = text('name', { label: 'Name' });

export function nameProblem(name: string, noun = 'name'): string | undefined {
  if (name.trim() === '') return `It needs a ${noun}.`;
  return /[/\\:*?"<>|]/.test(name)
    ? `The ${noun} becomes a file name, so it cannot hold / \\ : * ? " < > or |.`
    : undefined;
}

/** With no name it makes a new one. Gives the name that it has afterwards, unless the user cancels. */
export async function editMetadata(
  project: OpenProject,
  type: string,
  name = '',
  proposedName = name,
): Promise<string | undefined> {
  const kind = kindOf(type)!;
  if (kind.edit) return kind.edit(project, name);
  const schema = { name: nameSetting, ...kind.settings };
  const pathOf = (own: string): string => metadataPath(project, type, own);
  const stored = name ? await readJsonFile(project.files, pathOf(name)) : undefined;
  const storedForm = (values: Settings): JsonObject =>
    jsonObject(writeJsonSettings(schema, stored?.value, values));
  const values = await askForSettings({
    title: name ? `${capitalised(kind.noun)}: ${name}` : `New ${kind.noun}`,
    description: kind.forHopOnly
      ? `${kind.help} It is kept for Hop: runs in Sluice do not use it.`
      : kind.help,
    scope: project.formScope,
    schema,
    values: {
      ...(stored ? readJsonSettings(schema, stored.value) : initialSettings(schema)),
      name: proposedName,
    },
    check: (draft) =>
      nameProblem(draft.name) ??
      (draft.name === name ? undefined : project.newPathProblem(pathOf(draft.name))),
    test: kind.test && ((draft) => kind.test!(storedForm(draft), project.formScope.variables)),
  });
  if (!values) return undefined;
  const value = storedForm(values);
  if (stored && values.name !== name) await project.files.move(pathOf(name), pathOf(values.name));
  await writeJsonFile(project.files, pathOf(values.name), stored, value);
  await project.listFiles();
  return values.name;
}

export async function newMetadataOfAnyKind(project: OpenProject): Promise<void> {
  const known = METADATA_KINDS.map(({ type, noun, icon, forHopOnly }) => ({
    type,
    icon,
    label: capitalised(noun),
    group: forHopOnly ? 'Kept for Hop' : 'Used by Sluice and Hop',
  }));
  const other = { type: '', icon: FileJson, label: 'Another kind, as JSON', group: 'Other' };
  const items = [...known.sort((a, b) => b.group.localeCompare(a.group)), other];
  const chosen = await askToPick({ title: 'New metadata', placeholder: 'Search kinds of metadata', items });
  if (chosen) await (chosen.type ? editMetadata(project, chosen.type) : newAsJson(project));
}

async function newAsJson(project: OpenProject): Promise<void> {
  const suggestions = [
    'async-web-service',
    'data-stream',
    'execution-data-profile',
    'execution-info-location',
  ];
  const values = await askForSettings({
    title: 'New metadata',
    scope: project.formScope,
    schema: {
      name: nameSetting,
      type: text('type', { label: "Hop's type", help: 'The name of its folder.', suggestions }),
    },
    values: { name: '', type: '' },
    check: ({ name, type }) =>
      nameProblem(name) ??
      nameProblem(type, 'type') ??
      project.newPathProblem(metadataPath(project, type, name)),
  });
  if (!values) return;
  const path = metadataPath(project, values.type, values.name);
  await writeJsonFile(project.files, path, undefined, { name: values.name });
  await project.tabs.open(path);
}
