import { UserError } from '$lib/data/errors';
import { appendFields, findField, isNumeric, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { choice, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { TableColumnsSplit } from 'lucide';
import { fieldList, indexesOf } from '../list-settings';

const AGGREGATES = {
  '-': 'Last',
  SUM: 'Sum',
  AVERAGE: 'Average',
  MIN: 'Minimum',
  MAX: 'Maximum',
  COUNT_ALL: 'Number of rows',
  CONCAT_COMMA: 'Joined by commas',
};
const advanced = true;

const targetColumns = {
  name: text('target_name', {
    label: 'New field',
    role: 'new-field',
    injectionKey: 'TARGET_NAME',
  }),
  key: text('key_value', { label: 'Where the key is', variables: true, injectionKey: 'KEY_VALUE' }),
  source: text('field_name', {
    label: 'Value from',
    role: 'input-field',
    required: true,
    injectionKey: 'NAME',
  }),
  type: valueType('target_type', { initial: 'String', injectionKey: 'TARGET_TYPE' }),
  aggregate: choice('target_aggregation_type', {
    label: 'Of several',
    options: AGGREGATES,
    aliases: Object.fromEntries(
      Object.keys(AGGREGATES).map((code) => [
        `type_aggr_${code === '-' ? 'none' : code.toLowerCase()}`,
        code,
      ]),
    ) as Record<string, keyof typeof AGGREGATES>,
    injectionKey: 'TARGET_AGGREGATION',
  }),
  mask: text('target_format', {
    label: 'Format',
    help: 'For reading text as a date, or as a number whose symbols are given.',
    role: 'date-or-number-mask',
    advanced,
    injectionKey: 'TARGET_FORMAT',
  }),
  length: integer('target_length', { label: 'Length', initial: -1, advanced, injectionKey: 'TARGET_LENGTH' }),
  precision: integer('target_precision', {
    label: 'Precision',
    initial: -1,
    advanced,
    injectionKey: 'TARGET_PRECISION',
  }),
  decimal: text('target_decimal_symbol', { label: 'Decimal', advanced, injectionKey: 'TARGET_DECIMAL' }),
  grouping: text('target_grouping_symbol', { label: 'Grouping', advanced, injectionKey: 'TARGET_GROUP' }),
  currency: text('target_currency_symbol', { label: 'Currency', advanced, injectionKey: 'TARGET_CURRENCY' }),
  // Hop 2.19 does nothing with it.
  nullIf: text('target_null_string', { label: 'Null if', hidden: true }),
};
export type Target = SettingsOf<typeof targetColumns>;

const settings = {
  keyField: text('key_field', {
    label: 'Key field',
    help: "Its value says which new field a row's value goes into.",
    role: 'input-field',
    required: true,
  }),
  groups: fieldList('group/field', {
    label: 'Group by',
    help: 'Each run of rows that agree in these becomes one row, so sort by them first. With none, all rows become one.',
  }),
  targets: table('fields/field', {
    label: 'New fields',
    help: "The key field and the value fields are removed. The others keep the values of a group's last row.",
    columns: targetColumns,
  }),
};
export type DenormaliserSettings = SettingsOf<typeof settings>;

export const denormaliser = defineTransform({
  type: 'Denormaliser',
  name: 'Row denormaliser',
  category: 'Transform',
  tags: ['pivot', 'denormalizer', 'rows to columns', 'crosstab', 'transpose'],
  icon: TableColumnsSplit,
  help: 'Turns rows of keys and values into fields, with one row for each group.',
  settings,
  caveats: ({ targets }, input) => [...new Set(targets.flatMap((target) => caveatsOf(target, input)))],
  fields({ settings, input }) {
    indexesOf(input, settings.groups);
    const kept = keptIndexes(input, settings).map((index) => input[index]);
    return appendFields(kept, ...settings.targets.map((target) => targetField(target, input)));
  },
  neededOrders: ({ groups }) => [{ keys: groups, onlyGrouped: true }],
  run: async (context) => (await import('./denormaliser-run')).denormalise(context),
});

export function keptIndexes(input: readonly Field[], { keyField, targets }: DenormaliserSettings): number[] {
  const used = [keyField, ...targets.map(({ source }) => source)].map((name) => requireField(input, name));
  if (used.lastIndexOf(used[0]) > 0)
    throw new UserError(`The key field '${keyField}' cannot give values too.`);
  return [...input.keys()].filter((index) => !used.includes(index));
}

function targetField(
  { name, source, aggregate, length, precision, type }: Target,
  input: readonly Field[],
): Field {
  if (type === 'None') type = input[requireField(input, source)].type;
  const fits = {
    SUM: isNumeric(type) || type === 'String',
    AVERAGE: isNumeric(type),
    CONCAT_COMMA: type === 'String',
  };
  if (fits[aggregate as keyof typeof fits] === false)
    throw new UserError(`The field '${name}' cannot be of the type ${type} with '${AGGREGATES[aggregate]}'.`);
  return makeField(name, type, isNumeric(type) && type !== 'Integer' ? { length, precision } : { length });
}

function caveatsOf(
  { source, type, aggregate, decimal, grouping }: Target,
  input: readonly Field[],
): string[] {
  const readsNumbers = isNumeric(type) && input[findField(input, source)]?.type === 'String';
  return [
    aggregate === 'CONCAT_COMMA' && "Hop joins a null as the word 'null'. Here it is left out.",
    readsNumbers && !!(decimal || grouping) && "Hop ignores a new field's decimal and grouping symbols.",
    readsNumbers && /^M/.test(aggregate) && 'Hop finds a minimum or maximum by comparing the values as text.',
  ].filter((caveat) => caveat !== false);
}
