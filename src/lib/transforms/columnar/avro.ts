import { appendFields, makeField, requireField } from '$lib/data/field';
import { UserError } from '$lib/data/errors';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileArchive, PackageOpen } from 'lucide';
import { nameFieldSetting } from '../files/file-table';
import { NAME_FIELD, nameFeeder, pickedColumns, withPicked } from './columnar-settings';

const code = () => import('./avro-run');

const inputSettings = {
  nameField: nameFieldSetting('data_filename_field', {
    help: 'The incoming field that names the files to read.',
    variables: true,
  }),
  record: text('output_field', {
    label: 'Record field',
    role: 'new-field',
    initial: 'avro',
    required: true,
    variables: true,
  }),
  limit: text('rows_limit', {
    label: 'Most rows',
    help: 'Of all files together. Empty reads them all.',
    variables: true,
  }),
};
export type AvroInputSettings = SettingsOf<typeof inputSettings>;

export const avroInput = defineTransform({
  type: 'AvroFileInput',
  name: 'Avro file input',
  category: 'Input',
  tags: ['records', 'read', 'kafka', 'hadoop'],
  icon: FileArchive,
  help: 'Reads the Avro files that incoming rows name, and gives each record in one field, for Avro decode.',
  settings: inputSettings,
  fields: ({ input, settings }) => appendFields(input, makeField(settings.record, 'Avro Record')),
  run: async (context) => (await code()).readAvro(context),
});

const decodeSettings = {
  record: text('source_field', {
    label: 'Record field',
    role: 'input-field',
    initial: 'avro',
    required: true,
    variables: true,
  }),
  sample: text('sample_filename', {
    label: 'Sample file',
    help: 'Get fields looks at it. A run does not, and Hop passes over it.',
    role: 'file',
    variables: true,
    injectionKey: false,
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'Give an array, map or record the type JSON. As a String it looks as Java prints it.',
    columns: {
      ...pickedColumns('target_field_name'),
      avroType: text('source_avro_type', { label: 'Avro type', hidden: true }),
    },
  }),
  // Whatever these say, Hop keeps the record and fails on a field that it lacks.
  removesRecord: flag('remove_source_field', { label: 'Remove the record', initial: true, hidden: true }),
  ignoresMissing: flag('ignore_missing', { label: 'Ignore missing fields', initial: true, hidden: true }),
};
export type AvroDecodeSettings = SettingsOf<typeof decodeSettings>;

export const avroDecode = defineTransform({
  type: 'AvroDecode',
  name: 'Avro decode',
  category: 'Transform',
  tags: ['record', 'unpack', 'fields'],
  icon: PackageOpen,
  help: 'Adds the values of an Avro record to its row as fields.',
  settings: decodeSettings,
  fields({ input, settings }) {
    const { name, type } = input[requireField(input, settings.record)];
    if (type !== 'Avro Record')
      throw new UserError(`The field '${name}' has the type ${type}, not Avro Record.`);
    return withPicked(input, settings.fields);
  },
  fromFile: {
    extensions: ['.avro'],
    pathSetting: 'sample',
    feeders: (path, { record }) => [
      nameFeeder(path, NAME_FIELD),
      {
        type: avroInput.type,
        name: avroInput.name,
        settings: { nameField: NAME_FIELD, ...(record && { record }) },
      },
    ],
    guess: async (files, path) => ({ fields: await (await code()).fieldsOf(files, path) }),
  },
  run: async (context) => (await code()).decodeAvro(context),
});
