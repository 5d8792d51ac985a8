import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type FlagSetting, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { TableOfContents } from 'lucide';
import { connectionSetting, DATABASE, schemaSetting } from '$lib/formats/sql/settings';

function option(key: string, label: string, initial = false): FlagSetting {
  return flag(key, { label, initial, injectionKey: key.toUpperCase() });
}

function resultField(key: string, label: string, initial = ''): TextSetting {
  return text(key, { label, initial, role: 'new-field', variables: true, injectionKey: key.toUpperCase() });
}

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTIONNAME' }),
  isSchemaInField: option('dynamicSchema', "Take the schema's name from a field"),
  schema: schemaSetting('schemaname', {
    help: 'All, if left empty.',
    when: { isSchemaInField: false },
    injectionKey: 'SCHEMANAME',
  }),
  schemaField: text('schemaNameField', {
    label: "Field with the schema's name",
    role: 'input-field',
    required: true,
    when: { isSchemaInField: true },
    injectionKey: 'SCHEMANAMEFIELD',
  }),
  catalogs: option('includeCatalog', 'List catalogs'),
  schemas: option('includeSchema', 'List schemas'),
  tables: option('includeTable', 'List tables', true),
  views: option('includeView', 'List views', true),
  procedures: option('includeProcedure', 'List procedures', true),
  synonyms: option('includeSynonym', 'List synonyms', true),
  qualifies: option('addSchemaInOutput', 'Put the schema before each name'),
  nameField: resultField('tablenamefieldname', 'Field for the name', 'tableName'),
  kindField: resultField('objecttypefieldname', 'Field for the kind', 'type'),
  systemField: resultField('issystemobjectfieldname', "Field for whether it is the system's", 'isSystem'),
  sqlField: resultField('sqlcreationfieldname', 'Field for its CREATE statement'),
};
export type TableNamesSettings = SettingsOf<typeof settings>;

export const RESULT_FIELDS = ['nameField', 'kindField', 'systemField', 'sqlField'] as const;

export const getTableNames = defineTransform({
  type: 'GetTableNames',
  name: 'Get table names',
  category: DATABASE,
  tags: ['list', 'views', 'schemas', 'catalog', 'procedures'],
  icon: TableOfContents,
  help: 'Gives a row for each table, view or other object of a database. Names are quoted where SQL needs it.',
  settings,
  input: 'optional',
  fields({ settings, input }) {
    if (settings.isSchemaInField) requireField(input, settings.schemaField);
    const added = RESULT_FIELDS.filter((id) => settings[id]).map((id) =>
      id === 'systemField'
        ? makeField(settings[id], 'Boolean')
        : makeField(settings[id], 'String', { length: 500 }),
    );
    return appendFields(settings.isSchemaInField ? input : [], ...added);
  },
  run: async (context) => (await import('./get-table-names-run')).listObjects(context),
});
