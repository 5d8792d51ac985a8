import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Columns4 } from 'lucide';
import { nameFieldSetting } from '../files/file-table';
import { NAME_FIELD, nameFeeder, pickedColumns, withPicked } from './columnar-settings';

const settings = {
  nameField: nameFieldSetting('filename_field', { help: 'The incoming field that names the files to read.' }),
  sample: text('metadata_filename', {
    label: 'Sample file',
    help: 'Get fields looks at it. With no fields listed, a run reads the columns that it has.',
    role: 'file',
    variables: true,
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'A list, map or record is read as JSON.',
    columns: pickedColumns('target_field'),
  }),
  givesNullRow: flag('nulls_when_empty', {
    label: 'Give one row of nulls if there are no rows',
    advanced: true,
  }),
};
export type ParquetInputSettings = SettingsOf<typeof settings>;

const code = () => import('./parquet-input-run');

export const parquetInput = defineTransform({
  type: 'ParquetFileInput',
  name: 'Parquet file input',
  category: 'Input',
  tags: ['columnar', 'arrow', 'read', 'data lake'],
  icon: Columns4,
  help: 'Reads the Parquet files that incoming rows name, and adds their columns to those rows.',
  settings,
  fields: ({ input, settings }) => withPicked(input, settings.fields),
  discoverFields: async ({ input, settings, files }) =>
    settings.fields.length === 0 && settings.sample
      ? withPicked(input, await (await code()).columnsOf(files, settings.sample))
      : undefined,
  fromFile: {
    extensions: ['.parquet', '.parq', '.parquet.snappy', '.parquet.gz', '.parquet.zstd'],
    pathSetting: 'sample',
    feeders: (path, { nameField }) => [nameFeeder(path, nameField)],
    guess: async (files, path, chosen) => ({
      ...(!chosen && { nameField: NAME_FIELD }),
      fields: await (await code()).columnsOf(files, path),
    }),
  },
  run: async (context) => (await code()).readParquet(context),
});
