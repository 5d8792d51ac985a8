import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { flag, text, type FlagSetting, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { SquareChevronRight } from 'lucide';
import { addToResultSetting } from '../files/file-table';
import { counterField } from '../list-settings';
import { encodingSetting } from '../text-settings';

const advanced = true;

/** In the order of the fields: the label, the field's first name, whether it is on at first, and the length of a text. */
const FACTS = {
  Filename: ['file name', 'xml_filename', false, 256],
  RowNumber: ['row number', 'xml_row_number', false],
  DataTypeNumeric: ['number of the kind', 'xml_data_type_numeric', false],
  DataTypeDescription: ['kind', 'xml_data_type_description', true, 25],
  XmlLocationLine: ['line', 'xml_location_line', false],
  XmlLocationColumn: ['column', 'xml_location_column', false],
  XmlElementID: ['number of the element', 'xml_element_id', true],
  XmlParentElementID: ['number of the parent', 'xml_parent_element_id', true],
  XmlElementLevel: ['level', 'xml_element_level', true],
  XmlPath: ['path', 'xml_path', true, 'chosen'],
  XmlParentPath: ['path of the parent', 'xml_parent_path', true, 'chosen'],
  XmlDataName: ['name', 'xml_data_name', true, 'chosen'],
  XmlDataValue: ['value', 'xml_data_value', true, 'chosen'],
} as const;

export type Fact = keyof typeof FACTS;

const factSettings = Object.fromEntries(
  Object.entries(FACTS).flatMap(([fact, [label, name, initial]]) => [
    [`has${fact}`, flag(`include${fact}Field`, { label: `Add the ${label}`, initial, advanced })],
    [
      fact,
      text(`${fact[0].toLowerCase()}${fact.slice(1)}Field`, {
        label: `Field for the ${label}`,
        role: 'new-field',
        absent: name,
        variables: true,
        when: { [`has${fact}`]: true },
        advanced,
      }),
    ],
  ]),
) as Record<`has${Fact}`, FlagSetting> & Record<Fact, TextSetting>;

const settings = {
  fromField: flag('sourceFromInput', { label: 'Read the XML from a field of the incoming rows' }),
  sourceField: text('sourceFieldName', {
    label: 'Source field',
    role: 'input-field',
    required: true,
    when: { fromField: true },
  }),
  path: text('filename', {
    label: 'File',
    help: 'With an incoming hop, the name of the field that holds file names.',
    role: 'file',
    variables: true,
    required: true,
    when: { fromField: false },
  }),
  trims: flag('enableTrim', { label: 'Trim text, and leave out what is blank', initial: true }),
  namespaces: flag('enableNamespaces', { label: 'Keep prefixes, and give a row for each xmlns' }),
  skip: text('nrRowsToSkip', {
    label: 'Rows to skip',
    help: 'In each document.',
    initial: '0',
    variables: true,
  }),
  limit: text('rowLimit', { label: 'Row limit', help: '0 reads all.', initial: '0', variables: true }),
  encoding: { ...encodingSetting('encoding'), initial: 'UTF-8', advanced },
  textLength: text('defaultStringLen', {
    label: 'Length of text fields',
    initial: '1024',
    variables: true,
    advanced,
  }),
  addToResult: addToResultSetting('addResultFile'),
  ...factSettings,
};
export type XmlStreamSettings = SettingsOf<typeof settings>;

export function chosenFacts(settings: XmlStreamSettings): Fact[] {
  return (Object.keys(FACTS) as Fact[]).filter((fact) => settings[`has${fact}`]);
}

export const xmlInputStream = defineTransform({
  type: 'XMLInputStream',
  name: 'XML input stream',
  category: 'Input',
  tags: ['stax', 'sax', 'events', 'large', 'read'],
  icon: SquareChevronRight,
  help: 'Reads XML of any size as a row for each start, attribute, text and end, with its place in the tree.',
  settings,
  input: 'optional',
  caveats: (settings) =>
    chosenFacts(settings)
      .filter((fact) => /^Xml(?!Location)/.test(fact) && settings[fact] !== FACTS[fact][1])
      .map((fact) => `Hop names '${settings[fact]}' ${FACTS[fact][1]}, and leaves it null.`),
  fields: outputFields,
  fromFile: { extensions: [], pathSetting: 'path', guess: async () => ({}) },
  run: async (context) => (await import('./xml-input-stream-run')).streamXml(context),
});

function outputFields({ settings, input }: FieldsContext<XmlStreamSettings>): Field[] {
  if (settings.fromField) requireField(input, settings.sourceField);
  const chosenLength = wholeNumber(settings.textLength, 'Length of text fields', 1024);
  const added = chosenFacts(settings).map((fact) => {
    const [, usualName, , length] = FACTS[fact];
    const name = settings[fact] || usualName;
    return length
      ? makeField(name, 'String', { length: length === 'chosen' ? chosenLength : length })
      : counterField(name);
  });
  return appendFields(input, ...added);
}
