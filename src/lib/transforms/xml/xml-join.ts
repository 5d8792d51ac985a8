import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { BetweenHorizontalEnd } from 'lucide';
import { outputEncoding } from '../documents/output-settings';
import { streamPort } from '../list-settings';

const field = { role: 'input-field', required: true, variables: true } as const;

const settings = withInjectionKeys(
  {
    target: streamPort('targetXmlTransform', { label: 'Transform with the document', port: 'Document' }),
    targetField: text('targetXmlField', { label: 'Field with the document', of: 'target', ...field }),
    source: streamPort('sourceXmlTransform', { label: 'Transform with the parts', port: 'Parts' }),
    sourceField: text('sourceXmlField', { label: 'Field with a part', of: 'source', ...field }),
    path: text('targetXPath', {
      label: 'XPath',
      help: 'Each part goes at the end of the first element that it finds.',
      variables: true,
      required: true,
    }),
    isComplex: flag('complexJoin', { label: 'Put a field of each part in place of ? in the XPath' }),
    compareField: text('joinCompareField', {
      label: 'Field for ?',
      of: 'source',
      when: { isComplex: true },
      ...field,
    }),
    result: text('valueXmlField', { label: 'New field', role: 'new-field', required: true, variables: true }),
    omitHeader: flag('omitXmlHeader', {
      label: 'Leave out the XML declaration',
      formerly: ['omitXMLHeader'],
    }),
    omitNulls: flag('omitNullValues', { label: 'Leave out empty elements' }),
    encoding: outputEncoding,
  },
  {
    target: 'TARGET_XML_TRANSFORM',
    targetField: 'TARGET_XML_FIELD',
    source: 'SOURCE_XML_TRANSFORM',
    sourceField: 'SOURCE_XML_FIELD',
    path: 'TARGET_XPATH',
    isComplex: 'COMPLEX_JOIN',
    compareField: 'JOIN_COMPARE_FIELD',
    result: 'VALUE_XML_FIELD',
    omitHeader: 'OMIT_XML_HEADER',
    omitNulls: 'OMIT_NULL_VALUES',
    encoding: 'ENCODING',
  },
);
export type XmlJoinSettings = SettingsOf<typeof settings>;

export const xmlJoin = defineTransform({
  type: 'XMLJoin',
  name: 'XML join',
  category: 'Joins',
  tags: ['nest', 'insert', 'merge', 'xpath'],
  icon: BetweenHorizontalEnd,
  help: 'Puts the XML of many rows into the document of one row, and gives that row with the result.',
  settings,
  input: 'none',
  fields({ settings, fieldsOf }) {
    const [target, source] = [fieldsOf(settings.target), fieldsOf(settings.source)];
    requireField(target, settings.targetField);
    requireField(source, settings.sourceField);
    if (settings.isComplex) requireField(source, settings.compareField);
    return appendFields(target, makeField(settings.result, 'String'));
  },
  run: async (context) => (await import('./xml-join-run')).joinXml(context),
});
