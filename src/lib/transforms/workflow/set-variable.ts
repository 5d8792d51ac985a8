import type { Batch } from '$lib/data/batch';
import { textFormatter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { isNumeric, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { shownValue } from '$lib/engine/variables';
import { choice, flag, table, text } from '$lib/model/settings/setting';
import { Variable } from 'lucide';

const SCOPES = {
  JVM: 'system',
  PARENT_WORKFLOW: 'parent',
  GP_WORKFLOW: 'grandparent',
  ROOT_WORKFLOW: 'root',
} as const;

export const setVariable = defineTransform({
  type: 'SetVariable',
  name: 'Set variables',
  category: 'Workflow',
  tags: ['parameter', 'environment', 'export'],
  icon: Variable,
  help: 'Sets variables from the fields of a single row, for what the workflow runs next. This pipeline does not see them.',
  settings: {
    fields: table('fields/field', {
      label: 'Variables',
      columns: {
        field: text('field_name', { label: 'Field', role: 'input-field' }),
        variable: text('variable_name', { label: 'Variable', required: true, variables: true }),
        scope: choice('variable_type', {
          label: 'Valid in',
          options: {
            JVM: 'The whole run',
            PARENT_WORKFLOW: 'The parent',
            GP_WORKFLOW: 'The grandparent',
            ROOT_WORKFLOW: 'The root',
          },
          initial: 'ROOT_WORKFLOW',
          aliases: { parent_job: 'PARENT_WORKFLOW', gp_job: 'GP_WORKFLOW', root_job: 'ROOT_WORKFLOW' },
        }),
        fallback: text('default_value', {
          label: 'Default',
          help: 'For when no row comes.',
          variables: true,
        }),
      },
      rowForField: ({ name }) => ({ field: name, variable: name.toUpperCase() }),
    }),
    useMasks: flag('use_formatting', { label: 'Use the formats of numbers', initial: true }),
  },
  async run({ settings, input, output, pipeline, log }) {
    const first = await input.read();
    for (const { field, variable, scope, fallback } of settings.fields) {
      const value = first ? (textOf(first, field, settings.useMasks) ?? '') : fallback;
      await pipeline.setVariable(variable, value, SCOPES[scope]);
      log.basic(`Set variable ${variable} to value [${shownValue(variable, value)}]`);
    }
    if (!first) return;
    await output.write(first.slice(0, 1));
    if (first.length > 1 || (await input.read()))
      throw new UserError('It takes one row, but a second one came.');
  },
});

function textOf(batch: Batch, name: string, useMask: boolean): string | null {
  const index = requireField(batch.fields, name);
  const field = batch.fields[index];
  return textFormatter(useMask || !isNumeric(field.type) ? field : makeField(name, field.type))(
    batch.value(0, index),
  );
}
