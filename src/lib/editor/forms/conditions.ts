// Editing a condition. The builder sees every condition as a group, and a group of one is stored as that one.
import {
  emptyCondition,
  type Condition,
  type ConditionConstant,
  type ConditionFunction,
} from '$lib/data/condition';
import { findField, type Field, type ValueType } from '$lib/data/field';

export const FUNCTION_LABELS: Readonly<Record<ConditionFunction, string>> = {
  '=': '=',
  '<>': '≠',
  '<': '<',
  '<=': '≤',
  '>': '>',
  '>=': '≥',
  REGEXP: 'matches regex',
  'IS NULL': 'is null',
  'IS NOT NULL': 'is not null',
  'IN LIST': 'is in list',
  CONTAINS: 'contains',
  'STARTS WITH': 'starts with',
  'ENDS WITH': 'ends with',
  LIKE: 'is like',
  TRUE: 'always true',
};

const COMPARISONS: readonly ConditionFunction[] = ['=', '<>', '<', '<=', '>', '>='];
const MASKS: Partial<Record<ValueType, string>> = {
  Integer: '#',
  Number: '#.#',
  BigNumber: '#.#',
  Date: 'yyyy-MM-dd',
  Timestamp: 'yyyy-MM-dd HH:mm:ss',
};

export function hasRightSide({ function: test }: Condition): boolean {
  return test !== 'IS NULL' && test !== 'IS NOT NULL' && test !== 'TRUE';
}

export function asGroup(condition: Condition): Condition {
  return condition.children.length > 0 ? condition : { ...emptyCondition(), children: [condition] };
}

export function withMembers(group: Condition, members: readonly Condition[]): Condition {
  const children = members.map((member, index): Condition => {
    if (index === 0) return { ...member, operator: '-' };
    return member.operator === '-' ? { ...member, operator: 'AND' } : member;
  });
  return { ...group, children };
}

export function simplified(group: Condition): Condition {
  const [first = emptyCondition(), second] = group.children;
  return second || first.children.length > 0 ? group : { ...first, negated: first.negated !== group.negated };
}

export function constantOf(type: ValueType, text: string): ConditionConstant {
  return {
    name: 'constant',
    type,
    text,
    length: -1,
    precision: -1,
    isNull: text === '',
    mask: MASKS[type] ?? '',
  };
}

/** Its constant in the type that suits the field and the test. */
export function withFittingConstant(condition: Condition, fields: readonly Field[]): Condition {
  if (!hasRightSide(condition)) return { ...condition, rightField: '', constant: null };
  if (condition.rightField) return condition;
  const { constant, leftField } = condition;
  const type = COMPARISONS.includes(condition.function)
    ? fields[findField(fields, leftField)]?.type
    : 'String';
  if (constant && (!type || type === constant.type)) return condition;
  return { ...condition, constant: constantOf(type ?? 'String', constant?.text ?? '') };
}
