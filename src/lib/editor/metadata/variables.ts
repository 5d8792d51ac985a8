// A project's own variables, and those of its environments.
import { PROJECT_CONFIG_FILE, type Environment } from '$lib/engine/project/project';
import { Variables } from '$lib/engine/variables';
import { jsonObject } from '$lib/model/json-document';
import { readJsonSettings, writeJsonSettings } from '$lib/model/settings/json';
import { text } from '$lib/model/settings/setting';
import { fileSystemOf, projectPathOf } from '$lib/storage/runner';
import { inProjectHome } from '../forms/file-choice';
import { askForSettings } from '../forms/open-forms';
import type { OpenProject } from '../project/open-project.svelte';
import { askToConfirm } from '../ui/ask';
import { readJsonFile, writeJsonFile } from './json-file';
import { description, variableTable } from './kind';

const folder = { role: 'folder', variables: true, advanced: true } as const;

export const PROJECT_SCHEMA = {
  description,
  variables: variableTable('config/variables'),
  metadataFolder: text('metadataBaseFolder', { label: 'Metadata folder', ...folder }),
  dataSetFolder: text('dataSetsCsvFolder', { label: 'Data set folder', ...folder }),
  unitTestFolder: text('unitTestsBasePath', { label: 'Folder that unit tests start from', ...folder }),
};

export async function editProjectVariables(project: OpenProject): Promise<void> {
  const stored = await readJsonFile(project.files, PROJECT_CONFIG_FILE);
  const values = await askForSettings({
    title: 'Project variables',
    description: "Any setting can use them as ${NAME}. They come before an environment's.",
    scope: project.formScope,
    schema: PROJECT_SCHEMA,
    values: readJsonSettings(PROJECT_SCHEMA, stored?.value),
  });
  if (!values) return;
  await writeJsonFile(
    project.files,
    PROJECT_CONFIG_FILE,
    stored,
    jsonObject(writeJsonSettings(PROJECT_SCHEMA, stored?.value ?? {}, values)),
  );
  await project.readWorkspace();
}

/** With no name it makes a new one, and puts it in force. */
export async function editEnvironment(project: OpenProject, name: string): Promise<void> {
  const { environments, environment: inForce } = project.record;
  const [file = ''] = environments.find((other) => other.name === name)?.files ?? [];
  const pathOf = (written: string): string | undefined =>
    projectPathOf(
      fileSystemOf(project.record).resolve(new Variables(project.workspace.variables).resolve(written)),
    );
  const load = async (written: string) => {
    const stored = await readJsonFile(project.files, pathOf(written)!);
    // Hop reads both forms.
    const schema = { variables: variableTable(stored?.value.config ? 'config/variables' : 'variables') };
    return { stored, schema, ...readJsonSettings(schema, stored?.value) };
  };
  const shown = file ? (await load(file)).variables : [];
  const values = await askForSettings({
    title: name ? `Environment: ${name}` : 'New environment',
    scope: project.formScope,
    schema: {
      name: text('name', { label: 'Name' }),
      variables: variableTable('variables'),
      file: text('file', {
        label: 'File',
        role: 'file',
        variables: true,
        help: 'Empty makes one in the environments folder. A file that exists brings its own variables.',
      }),
    },
    values: { name, variables: shown, file },
    check: (draft) => {
      if (!/^[^/\\]+$/.test(draft.name)) return 'It needs a name, with no slash in it.';
      if (draft.file && !pathOf(draft.file)) return 'The file must be in the project.';
      const isTaken = draft.name !== name && environments.some((other) => other.name === draft.name);
      return isTaken ? 'Another environment has that name.' : undefined;
    },
  });
  if (!values) return;

  const chosen =
    values.file || inProjectHome(await project.files.freePath(`environments/${values.name}.json`));
  const { stored, schema, variables: own } = await load(chosen);
  const brought =
    chosen === file
      ? []
      : own.filter((variable) => !values.variables.some((typed) => typed.name === variable.name));
  const value = writeJsonSettings(schema, stored?.value, { variables: [...brought, ...values.variables] });
  await writeJsonFile(project.files, pathOf(chosen)!, stored, jsonObject(value));
  const edited: Environment = { name: values.name, files: [chosen] };
  await project.update({
    environments: name
      ? environments.map((other) => (other.name === name ? edited : other))
      : [...environments, edited],
    environment: !name || inForce === name ? edited.name : inForce,
  });
}

export async function deleteEnvironment(project: OpenProject, name: string): Promise<void> {
  const question = {
    title: `Delete ${name}?`,
    message: 'Its file of variables stays in the project.',
    action: 'Delete',
    danger: true,
  };
  if (!(await askToConfirm(question))) return;
  const { environments, environment } = project.record;
  await project.update({
    environments: environments.filter((other) => other.name !== name),
    environment: environment === name ? undefined : environment,
  });
}
