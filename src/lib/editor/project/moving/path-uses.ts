// Every place where a project may name a path.
import { PROJECT_CONFIG_FILE } from '$lib/engine/project/project';
import { editFlow } from '$lib/model/flow/edit';
import { flowKindOf, type Flow } from '$lib/model/flow/flow';
import type { Schema, Settings, TextSetting } from '$lib/model/settings/setting';
import { applies } from '$lib/model/settings/values';
import { isBrowsable } from '../../forms/file-choice';
import { variableTable } from '../../metadata/kind';
import { kindOf } from '../../metadata/kinds';
import { metadataAt } from '../../metadata/paths';
import { PROJECT_SCHEMA } from '../../metadata/variables';
import { editEveryNode, editJsonSettings, editProjectFlow, type SettingsEdit } from '../bulk-edits';
import type { OpenProject } from '../open-project.svelte';
import type { PathRole, PathUse } from './proposals';

type PathEdit = (use: PathUse) => string;

/** Hop reads both forms. */
const ENVIRONMENT_SCHEMA = { plain: variableTable('variables'), nested: variableTable('config/variables') };
/** Environment files are not marked as such, and a larger JSON file is data. */
const MOST_ENVIRONMENT_BYTES = 100_000;
/** The elements in which a variable is set or a parameter is passed. */
const VALUE_KEYS = ['value', 'variable_value', 'input'];

/** Passes each through `edit`, and saves the files in which one has changed. */
export async function editPaths(project: OpenProject, edit: PathEdit): Promise<void> {
  for (const { path, kind, size } of await project.files.list()) {
    if (kind === 'folder') continue;
    if (flowKindOf(path)) await editProjectFlow(project, path, (flow) => editInFlow(flow, path, edit));
    const schema = jsonSchemaOf(project, path, size);
    if (schema) await editJsonSettings(project, path, schema, inSettings(path, edit));
  }
}

function jsonSchemaOf(project: OpenProject, path: string, size: number): Schema | undefined {
  if (path === PROJECT_CONFIG_FILE) return PROJECT_SCHEMA;
  const object = metadataAt(project, path);
  if (object) return kindOf(object.type)?.settings;
  return path.endsWith('.json') && size <= MOST_ENVIRONMENT_BYTES ? ENVIRONMENT_SCHEMA : undefined;
}

function editInFlow(flow: Flow, path: string, edit: PathEdit): Flow {
  const parameters = flow.parameters.map((parameter) => ({
    ...parameter,
    defaultValue: edit({
      written: parameter.defaultValue,
      role: 'value',
      where: path,
      variable: parameter.name,
    }),
  }));
  return editEveryNode(editFlow(flow, { parameters }), inSettings(path, edit));
}

function inSettings(file: string, edit: PathEdit): SettingsEdit {
  const inRow: SettingsEdit = (schema, values, node) => {
    const edited = { ...values };
    for (const [name, setting] of Object.entries(schema)) {
      if (setting.hidden || !applies(setting, values)) continue;
      if (setting.kind === 'table')
        edited[name] = (values[name] as Settings[]).map((row) => inRow(setting.columns, row, node));
      const role = setting.kind === 'text' && roleOf(setting);
      if (!role) continue;
      const variable =
        role === 'value' ? ((values.name ?? values.variable) as string | undefined) : undefined;
      edited[name] = edit({
        written: values[name] as string,
        role,
        where: node ? `${file} › ${node}` : file,
        variable,
      });
    }
    return edited;
  };
  return inRow;
}

function roleOf(setting: TextSetting): PathRole | undefined {
  if (isBrowsable(setting)) return setting.role as PathRole;
  return setting.variables && !setting.role && VALUE_KEYS.includes(setting.key) ? 'value' : undefined;
}
