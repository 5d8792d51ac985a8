import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Tags } from 'lucide';
import { outputEncoding, requireFields } from '../documents/output-settings';
import { elementColumns as shared, elementFor, requireXmlName } from './xml-settings';

const settings = {
  result: text('valueName', {
    label: 'New field',
    role: 'new-field',
    initial: 'xmlvaluename',
    required: true,
    injectionKey: 'VALUE_NAME',
  }),
  root: text('xml_repeat_element', {
    label: 'Outer element',
    initial: 'Row',
    required: true,
    injectionKey: 'ROOT_NODE',
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: "A field with the outer element's name gives its text. A number with no format is written as #,##0.###.",
    rowForField: elementFor,
    columns: {
      ...shared,
      name: { ...shared.name, injectionKey: 'OUTPUT_FIELD_NAME' },
      element: { ...shared.element, injectionKey: 'OUTPUT_ELEMENT_NAME' },
      length: { ...shared.length, hidden: true },
      precision: { ...shared.precision, hidden: true },
      currency: { ...shared.currency, injectionKey: 'OUTPUT_CURRENCY_SYMBOL' },
      decimal: { ...shared.decimal, injectionKey: 'OUTPUT_DECIMAL_SYMBOL' },
      grouping: { ...shared.grouping, injectionKey: 'OUTPUT_GROUPING_SYMBOL' },
      isAttribute: flag('attribute', { label: 'Attribute', injectionKey: 'OUTPUT_ATTRIBUTE' }),
      parent: text('attributeParentName', {
        label: 'Attribute of',
        help: 'An element listed above it. The outer one if left empty.',
        injectionKey: 'OUTPUT_ATTRIBUTE_PARENT_NAME',
      }),
      nullText: text('nullif', { label: 'For null', advanced: true, injectionKey: 'OUTPUT_NULL_STRING' }),
    },
  }),
  omitHeader: flag('file/omitXMLheader', {
    label: 'Leave out the XML declaration',
    initial: true,
    injectionKey: 'OMIT_XML_HEADER',
  }),
  omitNulls: flag('file/omitNullValues', { label: 'Leave out nulls', injectionKey: 'OMIT_NULL_VALUES' }),
  encoding: { ...outputEncoding, help: 'A character that it lacks is written as a reference.' },
};
export type AddXmlSettings = SettingsOf<typeof settings>;

export const addXml = defineTransform({
  type: 'AddXML',
  name: 'Add XML',
  category: 'Transform',
  tags: ['element', 'attribute', 'encode', 'fragment'],
  icon: Tags,
  help: 'Adds a field that holds some fields of the row as XML.',
  settings,
  fields({ settings, input }) {
    for (const name of [settings.root, ...settings.fields.map(({ element, name }) => element || name)])
      requireXmlName(name);
    return appendFields(requireFields(input, settings.fields), makeField(settings.result, 'String'));
  },
  run: async (context) => (await import('./add-xml-run')).addXmlField(context),
});
