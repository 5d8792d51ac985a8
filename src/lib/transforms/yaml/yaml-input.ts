import { defineTransform } from '$lib/engine/plugin/transform';
import { fieldColumns } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { IndentIncrease } from 'lucide';
import {
  documentFields,
  documentGuesser,
  readingSettings,
  sourceSettings,
  valueColumns,
} from '../documents/document-settings';
import { fileTable } from '../files/file-table';
import { encodingSetting } from '../text-settings';

const settings = {
  ...sourceSettings,
  sourceField: { ...sourceSettings.sourceField, key: 'YamlField' },
  files: fileTable('files/file', { keys: { path: 'filename' }, when: { fromField: false } }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'A key is a name or a JSONPath, such as server.port or items[*].id. A list gives a row for each item.',
    columns: { name: fieldColumns.name, path: text('path', { label: 'Key' }), ...valueColumns },
  }),
  encoding: { ...encodingSetting('encoding'), advanced: true },
  ...readingSettings,
  validates: flag('validating', { label: 'Validate', hidden: true }),
};
export type YamlInputSettings = SettingsOf<typeof settings>;

export const yamlInput = defineTransform({
  type: 'YamlInput',
  name: 'YAML input',
  category: 'Input',
  tags: ['yml', 'read', 'parse', 'configuration'],
  icon: IndentIncrease,
  help: 'Reads rows from YAML in files or in a field: from each document, or from each item of one that is a list.',
  settings,
  input: 'optional',
  errorHop: true,
  caveats: () => ['Of a document that is a list of maps, Hop reads the first alone.'],
  fields: documentFields,
  fromFile: documentGuesser<YamlInputSettings>(['.yaml', '.yml'], async (files, path, chosen) =>
    (await import('./yaml-input-run')).guessYaml(files, path, chosen),
  ),
  run: async (context) => (await import('./yaml-input-run')).readYaml(context),
});
