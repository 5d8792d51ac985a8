import { requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { SquareDashedBottomCode } from 'lucide';
import { outputEncoding, outputFileSettings, stampSettings } from '../documents/output-settings';
import { elementColumns, elementFor, requireXmlName, splitSettings } from './xml-settings';

const settings = {
  ...outputFileSettings,
  extension: { ...outputFileSettings.extension, initial: 'xml' },
  root: text('xml_main_element', {
    label: 'Outer element',
    initial: 'Rows',
    required: true,
    injectionKey: 'MAIN_ELEMENT',
  }),
  row: text('xml_repeat_element', {
    label: 'Element of a row',
    initial: 'Row',
    required: true,
    injectionKey: 'REPEAT_ELEMENT',
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'With none listed, every field is written in the format that it arrives with.',
    rowForField: elementFor,
    columns: {
      ...elementColumns,
      kind: choice('content_type', {
        label: 'As',
        options: { Element: 'Element', Attribute: 'Attribute' },
        injectionKey: 'OUTPUT_CONTENT_TYPE',
      }),
      // Hop does not write it.
      nullText: text('nullif', { label: 'For null', hidden: true, injectionKey: 'OUTPUT_NULL' }),
    },
  }),
  omitNulls: flag('file/omit_null_values', {
    label: 'Leave out the elements of nulls',
    injectionKey: 'OMIT_NULL_VALUES',
  }),
  namespace: text('name_space', {
    label: 'Namespace',
    variables: true,
    advanced: true,
    injectionKey: 'NAMESPACE',
  }),
  encoding: outputEncoding,
  ...splitSettings,
  ...stampSettings,
};
export type XmlOutputSettings = SettingsOf<typeof settings>;

export const xmlOutput = defineTransform({
  type: 'XMLOutput',
  name: 'XML output',
  category: 'Output',
  tags: ['write', 'save', 'export'],
  icon: SquareDashedBottomCode,
  help: 'Writes rows to an XML file, an element for each, and passes them on.',
  settings,
  writes: true,
  fields({ settings, input }) {
    const listed = settings.fields.map(({ element, name }) => element || name);
    for (const name of [
      settings.root,
      settings.row,
      ...(listed.length > 0 ? listed : input.map(({ name }) => name)),
    ])
      requireXmlName(name);
    const fields: Field[] = [...input];
    // As in Hop, the lengths stay with the fields.
    for (const { name, length, precision } of settings.fields) {
      const index = requireField(input, name);
      fields[index] = { ...input[index], length, precision: input[index].type === 'Integer' ? 0 : precision };
    }
    return fields;
  },
  run: async (context) => (await import('./xml-output-run')).writeXml(context),
});
