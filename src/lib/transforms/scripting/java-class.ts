import { UserError } from '$lib/data/errors';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { choice, flag, integer, table, text } from '$lib/model/settings/setting';
import { FileCode } from 'lucide';
import { javaVersion } from './java-settings';

function refuse(): never {
  throw new UserError(
    'User defined Java class (UserDefinedJavaClass) is not supported, because compiling a class needs a Java virtual machine. ' +
      'Use JavaScript, Formula or User defined Java expression, or run the pipeline on a Hop Server.',
  );
}

function streams(kind: 'info' | 'target', label: string) {
  const prefix = kind.toUpperCase();
  return table(`${kind}_transforms/${kind}_transform`, {
    label,
    advanced: true,
    columns: {
      tag: text('transform_tag', { label: 'Tag', injectionKey: `${prefix}_TAG` }),
      transform: text('transform_name', {
        label: 'Transform',
        role: 'transform',
        injectionKey: `${prefix}_TRANSFORM_NAME`,
      }),
      description: text('transform_description', {
        label: 'Description',
        injectionKey: `${prefix}_DESCRIPTION`,
      }),
    },
  });
}

/** It can be edited, for a run on a Hop Server, but never runs here. */
export const javaClass = defineTransform({
  type: 'UserDefinedJavaClass',
  name: 'User defined Java class',
  category: 'Scripting',
  tags: ['janino', 'code', 'udjc'],
  icon: FileCode,
  help: 'Runs a Java class of your own, on a Hop Server only: Sluice has no Java to compile it with.',
  input: 'optional',
  errorHop: true,
  settings: {
    classes: table('definitions/definition', {
      label: 'Classes',
      columns: {
        kind: choice('class_type', {
          label: 'Kind',
          options: { TRANSFORM_CLASS: 'The transform', NORMAL_CLASS: 'Other class' },
          injectionKey: 'CLASS_TYPE',
        }),
        name: text('class_name', { label: 'Class name', initial: 'Processor', injectionKey: 'CLASS_NAME' }),
        source: text('class_source', {
          label: 'Source',
          role: 'code',
          of: 'java-class',
          injectionKey: 'CLASS_SOURCE',
        }),
      },
    }),
    fields: table('fields/field', {
      label: 'Output fields',
      columns: {
        name: text('field_name', { label: 'Name', role: 'new-field', injectionKey: 'FIELD_NAME' }),
        type: valueType('field_type', { initial: 'String', injectionKey: 'FIELD_TYPE' }),
        length: integer('field_length', {
          label: 'Length',
          initial: -1,
          advanced: true,
          injectionKey: 'FIELD_LENGTH',
        }),
        precision: integer('field_precision', {
          label: 'Precision',
          initial: -1,
          advanced: true,
          injectionKey: 'FIELD_PRECISION',
        }),
      },
    }),
    dropsInput: flag('clear_result_fields', {
      label: 'Drop the incoming fields',
      injectionKey: 'CLEAR_RESULT_FIELDS',
    }),
    infos: streams('info', 'Info transforms'),
    targets: streams('target', 'Target transforms'),
    parameters: table('usage_parameters/usage_parameter', {
      label: 'Parameters',
      advanced: true,
      columns: {
        tag: text('parameter_tag', { label: 'Tag', injectionKey: 'TAG' }),
        value: text('parameter_value', { label: 'Value', injectionKey: 'VALUE' }),
        description: text('parameter_description', { label: 'Description', injectionKey: 'DESCRIPTION' }),
      },
    }),
    javaVersion,
  },
  fields: refuse,
  run: refuse,
});
