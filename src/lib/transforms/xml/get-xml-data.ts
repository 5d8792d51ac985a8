import { defineTransform } from '$lib/engine/plugin/transform';
import { fieldColumns } from '$lib/model/settings/common';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileCode2 } from 'lucide';
import {
  documentFields,
  documentGuesser,
  readingSettings,
  repeatColumn,
  sourceSettings,
  urlSetting,
  valueColumns,
} from '../documents/document-settings';
import { fileFieldSettings } from '../files/file-fields';
import { fileTable } from '../files/file-table';
import { encodingSetting } from '../text-settings';

const advanced = true;

const settings = {
  ...sourceSettings,
  sourceField: { ...sourceSettings.sourceField, key: 'XmlField' },
  isUrl: urlSetting,
  files: fileTable('file', { keys: { path: 'filename' }, when: { fromField: false } }),
  loop: text('loopxpath', {
    label: 'Loop XPath',
    help: 'Each node that it finds gives a row, as with /orders/order.',
    variables: true,
    required: true,
  }),
  fields: table('fields/field', {
    label: 'Fields',
    columns: {
      name: fieldColumns.name,
      path: text('xPath', {
        label: 'XPath',
        help: 'From the loop node: price, @id, ../date or count(line).',
        variables: true,
        formerly: ['xpath'],
      }),
      ...valueColumns,
      node: choice('element_type', {
        label: 'Reads',
        help: 'With Attribute, the last name needs no @.',
        options: { Node: 'Node', Attribute: 'Attribute' },
        aliases: { attribut: 'Attribute' },
        advanced,
      }),
      result: choice('result_type', {
        label: 'Result',
        options: { valueof: 'Its text', singlenode: 'Its XML' },
        aliases: { 'value of': 'valueof', 'single node': 'singlenode' },
        advanced,
      }),
      repeat: repeatColumn,
    },
  }),
  namespaces: flag('namespaceaware', {
    label: 'Match names in default namespaces',
    help: 'Without it, a name with no prefix does not find an element under xmlns="…".',
  }),
  prunePath: text('prunePath', {
    label: 'Prune path',
    help: 'For large files: each element at this plain path, such as /orders/order, is read and then dropped. An XPath cannot see what comes after it.',
    variables: true,
    advanced,
  }),
  encoding: {
    ...encodingSetting('encoding'),
    help: 'Where it is UTF-8 or empty and the file is not UTF-8, the encoding that the file declares is used.',
    initial: 'UTF-8',
    advanced,
  },
  ignoreComments: flag('ignorecomments', { label: 'Leave out comments', advanced }),
  tokens: flag('usetoken', {
    label: 'Use tokens',
    help: 'In an XPath, @_name- stands for the text of an earlier field of the row.',
    advanced,
  }),
  validates: flag('validating', {
    label: 'Validate against the schema',
    unsupported: "it takes Java's XML Schema validator, and reads the schema from outside the document",
    when: { validates: true },
    advanced,
  }),
  ...readingSettings,
  ...fileFieldSettings(),
};
export type XmlInputSettings = SettingsOf<typeof settings>;

export const getXmlData = defineTransform({
  type: 'getXMLData',
  name: 'Get data from XML',
  category: 'Input',
  tags: ['xpath', 'read', 'parse', 'xml input'],
  icon: FileCode2,
  help: 'Reads rows from XML in files or in a field. One XPath finds the rows, and one more finds each field.',
  settings,
  input: 'optional',
  errorHop: true,
  fields: documentFields,
  errorFields: ({ output }) => output,
  fromFile: documentGuesser<XmlInputSettings>(['.xml'], async (files, path, chosen) =>
    (await import('./get-xml-data-guess')).guessXml(files, path, chosen),
  ),
  run: async (context) => (await import('./get-xml-data-run')).readXml(context),
});
