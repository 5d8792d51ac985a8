import { UserError } from '$lib/data/errors';
import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { shownValue } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { parseProperties } from '$lib/formats/properties';
import { choice, flag, table, text } from '$lib/model/settings/setting';
import { decodeTextFile } from '$lib/model/text-file';
import { Variable } from 'lucide';

const SCOPES = {
  JVM: 'system',
  CURRENT_WORKFLOW: 'current',
  PARENT_WORKFLOW: 'parent',
  ROOT_WORKFLOW: 'root',
} as const;

const scopeOptions = {
  options: {
    JVM: 'The whole run',
    CURRENT_WORKFLOW: 'This workflow',
    PARENT_WORKFLOW: 'The parent workflow',
    ROOT_WORKFLOW: 'The root workflow',
  },
  initial: 'CURRENT_WORKFLOW',
  aliases: { current_job: 'CURRENT_WORKFLOW', parent_job: 'PARENT_WORKFLOW', root_job: 'ROOT_WORKFLOW' },
} as const;

export const setVariables = defineAction({
  type: 'SET_VARIABLES',
  name: 'Set variables',
  category: 'Utility',
  tags: ['parameter', 'properties', 'environment'],
  icon: Variable,
  help: 'Sets variables for the actions that follow, from a list or from a properties file.',
  settings: {
    variables: table('fields/field', {
      label: 'Variables',
      columns: {
        name: text('variable_name', { label: 'Name' }),
        value: text('variable_value', { label: 'Value' }),
        scope: choice('variable_type', { label: 'Valid in', ...scopeOptions }),
      },
    }),
    substitute: flag('replacevars', { label: 'Replace variables in names and values', initial: true }),
    file: text('filename', { label: 'Properties file', role: 'file', variables: true }),
    fileScope: choice('file_variable_type', { label: "The file's variables are valid in", ...scopeOptions }),
  },
  async run({ settings, variables, files, previous, log, setVariable }) {
    const fromFile = settings.file
      ? await loadFile(files, settings.file, (bytes) => parseProperties(decodeTextFile(bytes).text))
      : [];
    const entries = [
      ...fromFile.map(([name, value]) => ({ name, value, scope: settings.fileScope })),
      ...settings.variables,
    ];
    for (const entry of entries) {
      const [name, value] = [entry.name, entry.value].map((text) =>
        settings.substitute ? variables.resolve(text) : text,
      );
      if (!setVariable(name, value, SCOPES[entry.scope]))
        throw new UserError(`There is no parent workflow in which to set ${name}.`);
      log.detailed(`Set variable ${name} to value [${shownValue(name, value)}]`);
    }
    return succeeded(previous);
  },
});
