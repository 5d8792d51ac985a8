import { appendFields, makeField, requireField, type ValueType } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileScan } from 'lucide';
import { nameFieldSetting, namesFromFieldSetting } from '../files/file-table';
import { SEPARATORS } from '../text-settings';

const candidates = (key: string, label: string, initial: readonly string[]) => ({
  ...table(key, {
    label,
    columns: { text: text('candidate', { label: 'Character', variables: true, suggestions: initial }) },
  }),
  initial: initial.map((one) => ({ text: one })),
});

const settings = {
  fromField: namesFromFieldSetting('filenameInField'),
  pathField: nameFieldSetting('fileNameField', { when: { fromField: true } }),
  path: text('fileName', {
    label: 'File',
    role: 'file',
    variables: true,
    required: true,
    when: { fromField: false },
  }),
  limit: text('limitRows', {
    label: 'Rows to look at',
    help: '0 is all of them.',
    initial: '10000',
    variables: true,
  }),
  fallbackEncoding: text('defaultCharset', {
    label: 'Encoding, if not Unicode',
    role: 'encoding',
    absent: 'ISO-8859-1',
    variables: true,
  }),
  separators: candidates('delimiterCandidate', 'Separators to try', SEPARATORS),
  enclosures: candidates('enclosureCandidate', 'Enclosures to try', ['"', "'"]),
};
export type FileMetadataSettings = SettingsOf<typeof settings>;

const FIELDS: Readonly<Record<string, ValueType>> = {
  charset: 'String',
  delimiter: 'String',
  enclosure: 'String',
  field_count: 'Integer',
  skip_header_lines: 'Integer',
  skip_footer_lines: 'Integer',
  header_line_present: 'Boolean',
  name: 'String',
  type: 'String',
  length: 'Integer',
  precision: 'Integer',
  mask: 'String',
  decimal_symbol: 'String',
  grouping_symbol: 'String',
};

export const fileMetadata = defineTransform({
  type: 'FileMetadataPlugin',
  name: 'File metadata',
  category: 'Transform',
  tags: ['csv', 'layout', 'detect', 'sniff', 'schema', 'injection'],
  icon: FileScan,
  help: 'Works out the layout of a delimited file, and gives a row for each of its fields, ready for metadata injection.',
  settings,
  input: 'optional',
  fields({ settings, input }) {
    if (settings.fromField) requireField(input, settings.pathField);
    return appendFields(input, ...Object.entries(FIELDS).map(([name, type]) => makeField(name, type)));
  },
  run: async (context) => (await import('./file-metadata-run')).describeFiles(context),
});
