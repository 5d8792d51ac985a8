import { Decimal } from '$lib/data/decimal';
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table } from '$lib/model/settings/setting';
import { Pi } from 'lucide';
import { constantColumns, constantFields, constantValues, parseConstant, repeater } from '../constants';

export const constant = defineTransform({
  type: 'Constant',
  name: 'Add constants',
  category: 'Transform',
  tags: ['fixed', 'value', 'literal', 'new field'],
  icon: Pi,
  help: 'Adds fields that have the same value in every row.',
  settings: { fields: table('fields/field', { label: 'Fields', columns: constantColumns }) },
  fields: ({ settings, input }) =>
    appendFields(input, ...constantFields(settings.fields).map(withoutSymbols)),
  run(context) {
    const { fields } = context.settings;
    const repeat = repeater(constantFields(fields), constantValues(fields, parseAsHopDoes));
    return mapBatches(context, (batch) => batch.append(context.outputFields, ...repeat(batch.length).stored));
  },
});

// The symbols read the constant, and have no say in how it is printed later.
function withoutSymbols({ name, type, length, precision, mask }: Field): Field {
  return makeField(name, type, { length, precision, mask });
}

/** Hop reads these constants by other rules than any other text: plain forms first, and leniently. */
function parseAsHopDoes(field: Field, text: string): Value {
  if (text === '') return null;
  if (field.type === 'Boolean') return /^(y|true)$/i.test(text);
  if (field.type === 'BigNumber' && /^[+-]?\d*\.?\d+(e[+-]?\d+)?$/i.test(text)) return Decimal.parse(text);
  const isPlain =
    field.type === 'Integer'
      ? /^[+-]?\d+$/.test(text)
      : field.type === 'Timestamp' && /^\d{4}-\d+-\d+ /.test(text);
  if (isPlain) return parseConstant(makeField(field.name, field.type), text.replace(/^\+/, ''));
  if (field.type === 'Integer' && !field.mask)
    throw new UserError(`Field '${field.name}': '${text}' is not a whole number.`);
  return parseConstant({ ...field, lenientNumber: field.type === 'Number', lenientDate: true }, text);
}
