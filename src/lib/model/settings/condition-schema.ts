// A condition's XML, as a schema that nests in itself.
import {
  CONDITION_FUNCTIONS,
  CONDITION_OPERATORS,
  type Condition,
  type ConditionConstant,
} from '$lib/data/condition';
import { valueType } from './common';
import { choice, flag, integer, optionsOf, table, text, type Setting, type Settings } from './setting';

export const CONDITION_SCHEMA: Record<string, Setting> = {
  negated: flag('negated', { label: 'Not' }),
  operator: choice('operator', { label: 'Operator', options: optionsOf(CONDITION_OPERATORS) }),
  leftField: text('leftvalue', { label: 'Field' }),
  function: choice('function', { label: 'Comparison', options: optionsOf(CONDITION_FUNCTIONS) }),
  rightField: text('rightvalue', { label: 'Other field' }),
  // A table of at most one row, because the element is absent where there is no constant.
  constant: table('value', {
    label: 'Value',
    columns: {
      name: text('name', { label: 'Name' }),
      type: valueType('type'),
      text: text('text', { label: 'Value' }),
      length: integer('length', { label: 'Length', absent: -1 }),
      precision: integer('precision', { label: 'Precision', absent: -1 }),
      isNull: flag('isnull', { label: 'Null' }),
      mask: text('mask', { label: 'Format' }),
    },
  }),
};
CONDITION_SCHEMA.children = table('conditions/condition', { label: 'Conditions', columns: CONDITION_SCHEMA });

export function conditionFromSettings(values: Settings): Condition {
  return {
    ...(values as unknown as Condition),
    constant: (values.constant as ConditionConstant[])[0] ?? null,
    children: (values.children as Settings[]).map(conditionFromSettings),
  };
}

export function conditionToSettings(condition: Condition): Settings {
  return {
    ...condition,
    constant: condition.constant ? [condition.constant] : [],
    children: condition.children.map(conditionToSettings),
  };
}
