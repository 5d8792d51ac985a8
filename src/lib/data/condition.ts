import type { ValueType } from './field';

export const CONDITION_FUNCTIONS = [
  '=',
  '<>',
  '<',
  '<=',
  '>',
  '>=',
  'REGEXP',
  'IS NULL',
  'IS NOT NULL',
  'IN LIST',
  'CONTAINS',
  'STARTS WITH',
  'ENDS WITH',
  'LIKE',
  'TRUE',
] as const;
export type ConditionFunction = (typeof CONDITION_FUNCTIONS)[number];

export const CONDITION_OPERATORS = ['-', 'OR', 'AND', 'NOT', 'OR NOT', 'AND NOT', 'XOR'] as const;
export type ConditionOperator = (typeof CONDITION_OPERATORS)[number];

/** A constant on the right of a comparison, as text with the mask that reads it. */
export interface ConditionConstant {
  name: string;
  type: ValueType;
  text: string;
  length: number;
  precision: number;
  isNull: boolean;
  mask: string;
}

/** One comparison or, where it has children, those joined from left to right with no precedence. */
export interface Condition {
  negated: boolean;
  /** How it joins the conditions before it. */
  operator: ConditionOperator;
  leftField: string;
  function: ConditionFunction;
  /** When empty, `constant` is the right side. */
  rightField: string;
  constant: ConditionConstant | null;
  children: Condition[];
}

export function emptyCondition(): Condition {
  return {
    negated: false,
    operator: '-',
    leftField: '',
    function: '=',
    rightField: '',
    constant: null,
    children: [],
  };
}
