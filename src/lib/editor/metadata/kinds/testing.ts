import { TYPE_IDS } from '$lib/data/field';
import { connectionSetting } from '$lib/formats/sql/settings';
import { choice, integer, table, text, type Setting } from '$lib/model/settings/setting';
import { FlaskConical, Table2 } from 'lucide';
import { description, metadataName, pipelineFile, type MetadataKind } from '../kind';

const TYPES_BY_ID = Object.fromEntries(Object.entries(TYPE_IDS).map(([name, id]) => [id, name]));

export const dataSet: MetadataKind = {
  type: 'dataset',
  noun: 'data set',
  icon: Table2,
  help: 'A CSV file with a header line, as the input or the expected output of a unit test.',
  settings: {
    description,
    file: text('base_filename', { label: 'File name', variables: true }),
    folder: text('folder_name', {
      label: 'Folder',
      role: 'folder',
      variables: true,
      help: "Empty means the project's data set folder.",
    }),
    fields: table('dataset_fields', {
      label: 'Fields',
      columns: {
        name: text('field_name', { label: 'Name' }),
        type: choice('field_type', { label: 'Type', options: TYPES_BY_ID, initial: `${TYPE_IDS.String}` }),
        mask: text('field_format', { label: 'Format', role: 'date-or-number-mask' }),
        length: integer('field_length', { label: 'Length', absent: -1, advanced: true }),
        precision: integer('field_precision', { label: 'Precision', absent: -1, advanced: true }),
        comment: text('field_comment', { label: 'Comment', advanced: true }),
      },
    }),
  },
};

function dataSetUses(key: string, label: string): Setting {
  return table(key, {
    label,
    columns: {
      transform: text('transform_name', { label: 'Transform' }),
      dataSet: metadataName('data_set_name', 'Data set', 'dataset'),
      mappings: table('field_mappings', {
        label: 'Field mappings',
        columns: {
          transformField: text('transform_field', { label: "Transform's field" }),
          setField: text('data_set_field', { label: "Data set's field" }),
        },
      }),
      order: table('field_order', {
        label: 'Sort order',
        columns: { name: text('', { label: "Data set's field" }) },
      }),
    },
  });
}

export const unitTest: MetadataKind = {
  type: 'unit-test',
  noun: 'unit test',
  icon: FlaskConical,
  help: 'Runs a pipeline on input data sets, and compares its rows with golden ones.',
  settings: {
    description,
    pipeline: pipelineFile('pipeline_filename', 'Pipeline'),
    inputs: dataSetUses('input_data_sets', 'Input data sets'),
    golden: dataSetUses('golden_data_sets', 'Golden data sets'),
    tweaks: table('trans_test_tweaks', {
      label: 'Tweaks',
      advanced: true,
      columns: {
        transform: text('transformName', { label: 'Transform' }),
        tweak: choice('tweak', {
          label: 'Tweak',
          options: { BYPASS_TRANSFORM: 'Bypass', REMOVE_TRANSFORM: 'Remove', NONE: 'None' },
        }),
      },
    }),
    variables: table('variableValues', {
      label: 'Variables',
      advanced: true,
      columns: {
        name: text('key', { label: 'Name' }),
        value: text('value', { label: 'Value', variables: true }),
      },
    }),
    replacements: table('database_replacements', {
      label: 'Database connections to replace',
      advanced: true,
      columns: {
        original: connectionSetting('original_connection'),
        replacement: connectionSetting('replacement_connection', { label: 'Use instead' }),
      },
    }),
    basePath: text('basePath', {
      label: 'Folder that a relative pipeline path starts from',
      advanced: true,
      variables: true,
    }),
    testType: choice('test_type', {
      label: 'Purpose',
      advanced: true,
      options: { UNIT_TEST: 'Unit test', DEVELOPMENT: 'Development' },
    }),
  },
};
