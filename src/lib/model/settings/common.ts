// Settings that many transforms share.
import { makeField, TYPE_IDS, VALUE_TYPES, type Field, type Trim, type ValueType } from '$lib/data/field';
import {
  choice,
  integer,
  optionsOf,
  text,
  type ChoiceSetting,
  type SettingInfo,
  type SettingsOf,
} from './setting';

const TYPE_ALIASES = Object.fromEntries([
  ['-', 'None'],
  ...VALUE_TYPES.map((type) => [`${TYPE_IDS[type]}`, type]),
]);

export function valueType(
  key: string,
  options: Partial<SettingInfo> & { initial?: ValueType } = {},
): ChoiceSetting<ValueType> {
  return choice(key, { label: 'Type', options: optionsOf(VALUE_TYPES), aliases: TYPE_ALIASES, ...options });
}

export function trimType(key: string, options: Partial<SettingInfo> = {}): ChoiceSetting<Trim> {
  return choice(key, {
    label: 'Trim',
    options: { none: 'None', left: 'Left', right: 'Right', both: 'Both' },
    ...options,
  });
}

/** The table columns that describe a field, under the element names that most transforms use. */
export const fieldColumns = {
  name: text('name', { label: 'Name', role: 'new-field' }),
  type: valueType('type', { initial: 'String' }),
  mask: text('format', { label: 'Format', role: 'date-or-number-mask' }),
  length: integer('length', { label: 'Length', initial: -1, advanced: true }),
  precision: integer('precision', { label: 'Precision', initial: -1, advanced: true }),
  currency: text('currency', { label: 'Currency', advanced: true }),
  decimal: text('decimal', { label: 'Decimal', advanced: true }),
  grouping: text('group', { label: 'Grouping', advanced: true }),
};

export function fieldFromColumns(row: SettingsOf<typeof fieldColumns>): Field {
  const { name, type, mask, length, precision, currency, decimal, grouping } = row;
  const hasNoDecimals = type === 'Integer' || type === 'Binary';
  return makeField(name, type, {
    mask,
    length,
    precision: hasNoDecimals ? 0 : precision,
    currency,
    decimal,
    grouping,
  });
}

/** The same settings with Hop's metadata injection keys. */
export function withInjectionKeys<S extends Record<string, SettingInfo>>(
  schema: S,
  keys: Partial<Record<keyof S, string>>,
): S {
  const entries = Object.entries(schema).map(([name, setting]) => [
    name,
    { ...setting, injectionKey: keys[name] },
  ]);
  return Object.fromEntries(entries) as S;
}
