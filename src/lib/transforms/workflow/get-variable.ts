import type { Batch } from '$lib/data/batch';
import { appendFields, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { fieldColumns, trimType, withInjectionKeys } from '$lib/model/settings/common';
import { table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Braces } from 'lucide';
import { parseConstant, repeater, typedField } from '../constants';

const { name, ...format } = fieldColumns;

const columns = withInjectionKeys(
  {
    name,
    value: text('variable', {
      label: 'Variable',
      help: 'Any text, such as ${FOLDER}/in.csv.',
      variables: true,
    }),
    ...format,
    trim: trimType('trim_type', { advanced: true }),
  },
  {
    name: 'FIELDNAME',
    value: 'VARIABLE',
    type: 'FIELDTYPE',
    mask: 'FIELDFORMAT',
    length: 'FIELDLENGTH',
    precision: 'FIELDPRECISION',
    currency: 'CURRENCY',
    decimal: 'DECIMAL',
    grouping: 'GROUP',
    trim: 'TRIMTYPE',
  },
);

export const getVariable = defineTransform({
  type: 'GetVariable',
  name: 'Get variables',
  category: 'Workflow',
  tags: ['parameter', 'environment', 'property'],
  icon: Braces,
  help: 'Puts variables and parameters into fields: on every incoming row or, with no incoming hop, on one new row.',
  settings: { fields: table('fields/field', { label: 'Fields', columns }) },
  input: 'optional',
  fields: ({ settings, input }) => appendFields(input, ...settings.fields.map(fieldOf)),
  run(context) {
    const { settings, input, output, outputFields } = context;
    const added = outputFields.slice(input.fields.length);
    let repeat: ReturnType<typeof repeater> | undefined;
    // A value that does not parse matters only once a row needs it.
    const values = (rows: number): Batch =>
      (repeat ??= repeater(
        added,
        added.map((field, index) => valueOf(field, settings.fields[index].value)),
      ))(rows);
    if (input.connected)
      return mapBatches(context, (batch) => batch.append(outputFields, ...values(batch.length).stored));
    context.count('read', 1);
    return output.write(values(1));
  },
});

function valueOf(field: Field, text: string): Value {
  return field.type === 'String' && text === '' ? '' : parseConstant(field, text);
}

function fieldOf(row: SettingsOf<typeof columns>): Field {
  return { ...typedField(row), trim: row.trim };
}
