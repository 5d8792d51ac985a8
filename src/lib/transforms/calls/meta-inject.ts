import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Syringe } from 'lucide';
import { calledConfiguration, calledFile, expectedFields } from './called-file';
import { injectionAids } from './meta-inject-aids';

const executing = { when: { onlyInjects: false } };

export const injectionSettings = {
  file: calledFile('pipeline', { label: 'Template', injectionKey: 'FILE_NAME' }),
  runConfiguration: calledConfiguration('run_configuration', 'pipeline', {
    injectionKey: 'RUN_CONFIGURATION',
  }),
  mappings: table('mappings/mapping', {
    label: 'What to inject',
    help: "A column of a table takes a value from each row; any other setting takes the first row's. With no source, the last cell is the value itself.",
    columns: {
      target: text('target_transform_name', {
        label: 'Into transform',
        injectionKey: 'MAPPING_TARGET_TRANSFORM',
      }),
      key: text('target_attribute_key', { label: 'Setting', injectionKey: 'MAPPING_TARGET_FIELD' }),
      source: text('source_transform', {
        label: 'From transform',
        role: 'transform',
        injectionKey: 'MAPPING_SOURCE_TRANSFORM',
      }),
      field: text('source_field', { label: 'Field or value', injectionKey: 'MAPPING_SOURCE_FIELD' }),
      // The key alone says whether it is a column.
      isColumn: flag('target_detail', {
        label: 'Column',
        hidden: true,
        injectionKey: 'MAPPING_TARGET_DETAIL',
      }),
    },
  }),
  tapped: text('source_transform', {
    label: 'Give the rows of this transform of the template',
    injectionKey: 'SOURCE_TRANSFORM_NAME',
    ...executing,
  }),
  fields: table('source_output_fields/source_output_field', {
    label: 'Their fields',
    help: 'For the forms downstream. In a run, the rows keep the fields that they have.',
    ...executing,
    columns: {
      name: text('source_output_field_name', {
        label: 'Name',
        role: 'new-field',
        injectionKey: 'SOURCE_OUTPUT_NAME',
      }),
      type: valueType('source_output_field_type', { initial: 'String', injectionKey: 'SOURCE_OUTPUT_TYPE' }),
      length: integer('source_output_field_length', {
        label: 'Length',
        initial: -1,
        advanced: true,
        injectionKey: 'SOURCE_OUTPUT_LENGTH',
      }),
      precision: integer('source_output_field_precision', {
        label: 'Precision',
        initial: -1,
        advanced: true,
        injectionKey: 'SOURCE_OUTPUT_PRECISION',
      }),
    },
  }),
  savedFile: text('target_file', {
    label: 'Save the injected pipeline as',
    role: 'output-file',
    variables: true,
    advanced: true,
    injectionKey: 'TARGET_FILE',
  }),
  makesFolder: flag('create_parent_folder', {
    label: 'Make its folder',
    initial: true,
    advanced: true,
    injectionKey: 'CREATE_PARENT_FOLDER',
  }),
  onlyInjects: flag('no_execution', { label: 'Do not run it', advanced: true, injectionKey: 'NO_EXECUTION' }),
  allowsEmpty: flag('allow_empty_stream_on_execution', {
    label: 'Run it even if some sources give no rows',
    advanced: true,
    injectionKey: 'ALLOW_EMPTY_STREAM_ON_EXECUTION',
  }),
  streamSource: text('stream_source_transform', {
    label: 'Stream the rows of',
    role: 'transform',
    advanced: true,
    injectionKey: 'STREAMING_SOURCE_TRANSFORM',
    ...executing,
  }),
  streamTarget: text('stream_target_transform', {
    label: 'Into this transform of the template',
    advanced: true,
    injectionKey: 'STREAMING_TARGET_TRANSFORM',
    ...executing,
  }),
};

export type InjectionSettings = SettingsOf<typeof injectionSettings>;

export const metaInject = defineTransform({
  type: 'MetaInject',
  name: 'Metadata injection',
  category: 'Flow',
  tags: ['template', 'dynamic', 'mdi', 'etl'],
  icon: Syringe,
  help: 'Fills in the settings of a template pipeline from rows, and runs it.',
  settings: injectionSettings,
  input: 'apart',
  writes: true,
  aids: injectionAids(injectionSettings),
  fields: ({ settings }) => (settings.tapped ? expectedFields(settings.fields) : []),
  discoverFields: async ({ settings }) => (settings.tapped ? 'unknown' : undefined),
  run: async (context) => (await import('./meta-inject-run')).runInjection(context),
});
