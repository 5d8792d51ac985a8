import { UserError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { decimalScaleOf } from '$lib/formats/parquet/decimals';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileBox } from 'lucide';

const advanced = true;
const bytes = (key: string, label: string, initial: string, help = 'In bytes.') =>
  text(key, { label, help, initial, variables: true, advanced });

const settings = {
  path: text('filename_base', {
    label: 'File',
    help: 'The start of its name.',
    role: 'output-file',
    variables: true,
    required: true,
  }),
  extension: text('filename_ext', { label: 'Extension', help: 'parquet if left empty.', variables: true }),
  codec: choice('compression_codec', {
    label: 'Compression',
    options: {
      UNCOMPRESSED: 'None',
      SNAPPY: 'Snappy',
      GZIP: 'GZip',
      ZSTD: 'Zstandard',
      LZ4_RAW: 'LZ4',
      LZ4: "Hadoop's LZ4 (not supported)",
      BROTLI: 'Brotli (not supported)',
      LZO: 'LZO (not supported)',
    },
  }),
  addCopy: flag('filename_include_copy', { label: 'Add the copy number to the name', initial: true }),
  splits: flag('filename_include_split', { label: 'Split into numbered files', initial: true }),
  splitEvery: text('filename_split_size', {
    label: 'Rows in each file',
    initial: '1000000',
    variables: true,
    when: { splits: true },
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'With none listed, every field is written.',
    columns: {
      source: text('source_field', { label: 'Field', role: 'input-field', required: true }),
      name: text('target_field', { label: 'Name in the file', help: "The field's own if left empty." }),
    },
    rowForField: ({ name }) => ({ source: name, name }),
  }),
  addDate: flag('filename_include_date', { label: 'Add the date to the name', advanced }),
  addTime: flag('filename_include_time', { label: 'Add the time to the name', advanced }),
  ownDateMask: flag('filename_include_datetime', { label: 'Add the date in a format of your own', advanced }),
  dateMask: text('filename_datetime_format', {
    label: 'Date format',
    initial: 'yyyyMMdd-HHmmss',
    role: 'date-or-number-mask',
    variables: true,
    when: { ownDateMask: true },
    advanced,
  }),
  codecFirst: flag('filename_compression_before_extension', {
    label: 'Name the compression before the extension',
    help: 'As in a.snappy.parquet, and not a.parquet.snappy.',
    initial: true,
    advanced,
  }),
  makeFolder: flag('filename_create_parent_folders', { label: 'Create the folder', initial: true, advanced }),
  groupSize: bytes(
    'row_group_size',
    'Row group size',
    '268435456',
    'In bytes. It is kept between 1 and 8 MB.',
  ),
  pageSize: bytes('data_page_size', 'Page size', '8192'),
  dictionarySize: bytes('dictionary_page_size', 'Dictionary size', '1048576'),
  // The values are the same in both. Pages are always of version 2.
  version: text('version', { label: 'Version', initial: '2.0', hidden: true }),
};
export type ParquetOutputSettings = SettingsOf<typeof settings>;

export const parquetOutput = defineTransform({
  type: 'ParquetFileOutput',
  name: 'Parquet file output',
  category: 'Output',
  tags: ['columnar', 'arrow', 'write', 'export', 'data lake'],
  icon: FileBox,
  help: 'Writes rows to Parquet files, and passes them on. With no rows it writes no file.',
  settings,
  writes: true,
  caveats: ({ fields }, input) =>
    input
      .filter(({ name }) => fields.length === 0 || fields.some(({ source }) => source === name))
      .flatMap((field) => {
        if (field.type === 'Timestamp')
          return `'${field.name}' is written to the microsecond. Hop writes milliseconds.`;
        return decimalScaleOf(field) === undefined
          ? []
          : `'${field.name}' is written as a decimal. Hop writes text.`;
      }),
  fields({ settings, input }) {
    if (['LZ4', 'BROTLI', 'LZO'].includes(settings.codec))
      throw new UserError(
        `The setting 'Compression' (compression_codec) cannot be ${settings.codec}. Choose another.`,
      );
    writtenFields(settings, input);
    return input;
  },
  run: async (context) => (await import('./parquet-output-run')).writeParquet(context),
});

export function writtenFields(
  { fields }: ParquetOutputSettings,
  input: readonly Field[],
): { index: number; field: Field }[] {
  const listed = fields.length > 0 ? fields : input.map(({ name }) => ({ source: name, name }));
  const names = new Set<string>();
  return listed.map(({ source, name }) => {
    const index = requireField(input, source);
    const field = { ...input[index], name: name || source };
    if (names.has(field.name)) throw new UserError(`Two columns would have the name '${field.name}'.`);
    names.add(field.name);
    return { index, field };
  });
}
