import type { Batch } from './batch';
import { columnFromValues, textAt } from './cells';
import type { Column } from './column';
import { convertColumn } from './column-text';
import { comparedAs } from './compare';
import type { Condition, ConditionConstant, ConditionFunction, ConditionOperator } from './condition';
import { conditionTexts, TEXT_FUNCTIONS, textTester, type TextFunction } from './condition-text';
import { textParser } from './convert';
import { throwProblem, UserError, type ReportProblem } from './errors';
import { makeField, requireField, type Field } from './field';
import { compareColumns, nullFlags } from './kernels/compare-columns';
import { simdTestOrder } from './simd/rows';

/** 1 for each row that meets the condition, and otherwise 0. A value that cannot be converted goes to `report`. */
export type BatchTest = (batch: Batch, report?: ReportProblem) => Uint8Array;

type Test = (batch: Batch, report: ReportProblem) => Uint8Array;

/** One side of a comparison: a field of the batch, or a constant as a column of one row. */
type Operand = { readonly field: Field } & ({ readonly index: number } | { readonly constant: Column });

/** The result where the left side is less, equal and greater. */
const OUTCOMES: Partial<Record<ConditionFunction, readonly number[]>> = {
  '=': [0, 1, 0],
  '<>': [1, 0, 1],
  '<': [1, 0, 0],
  '<=': [1, 1, 0],
  '>': [0, 0, 1],
  '>=': [0, 1, 1],
};

/** The result for 00, 01, 10 and 11. Hop passes over a condition that is joined by `-` or NOT. */
const TRUTH_TABLES: Record<ConditionOperator, readonly number[]> = {
  AND: [0, 0, 0, 1],
  OR: [0, 1, 1, 1],
  XOR: [0, 1, 1, 0],
  'AND NOT': [0, 0, 1, 0],
  'OR NOT': [1, 0, 1, 1],
  NOT: [0, 0, 1, 1],
  '-': [0, 0, 1, 1],
};

function inverted(flags: Uint8Array): Uint8Array {
  for (let row = 0; row < flags.length; row++) flags[row] ^= 1;
  return flags;
}

function fieldOperand(fields: readonly Field[], name: string): Operand & { index: number } {
  const index = requireField(fields, name);
  return { field: fields[index], index };
}

function constantOperand({ type, text, length, precision, mask, isNull }: ConditionConstant): Operand {
  const field = makeField('constant', type, { mask, length, precision });
  // With a length and no mask, a number is written with a space before it.
  const parse = textParser(mask === '' ? { ...field, trim: 'both' } : field);
  return {
    field,
    constant: columnFromValues(type, [isNull ? null : type === 'String' ? text : parse(text)]),
  };
}

function rightOperand(condition: Condition, fields: readonly Field[]): Operand {
  const { leftField, rightField, constant } = condition;
  if (rightField !== '') return fieldOperand(fields, rightField);
  if (constant && constant.type !== 'None') return constantOperand(constant);
  throw new UserError(
    `The condition '${leftField} ${condition.function}' needs a value or a field on its right.`,
  );
}

/** A constant is prepared once, so that a fault in it shows before any row moves. */
function prepared<C extends Column>(
  operand: Operand,
  prepare: (column: Column, field: Field, report: ReportProblem) => C,
): (batch: Batch, report: ReportProblem) => C {
  if ('index' in operand)
    return (batch, report) => prepare(batch.column(operand.index), operand.field, report);
  const constant = prepare(operand.constant, operand.field, throwProblem);
  return () => constant;
}

function orderTest(left: Operand, right: Operand, name: ConditionFunction): Test {
  const common = comparedAs(left.field, right.field);
  const [leftOf, rightOf] = [left, right].map((operand) =>
    prepared(operand, (column, field, report) =>
      field.type === common.type ? column : convertColumn(column, field, common, report),
    ),
  );
  const outcomes = OUTCOMES[name]!;
  // A null sorts first, yet is not less than anything.
  const nullFails = name === '<' || name === '<=';
  return (batch, report) => {
    const [column, other] = [leftOf(batch, report), rightOf(batch, report)];
    const whole = simdTestOrder(column, other, outcomes, nullFails);
    if (whole) return whole;
    const orders = compareColumns(column, other, common);
    const flags = nullFails ? nullFlags(column, common.type === 'String') : new Uint8Array(batch.length);
    for (let row = 0; row < flags.length; row++) flags[row] = outcomes[orders[row] + 1] & ~flags[row];
    return flags;
  };
}

function textTest(left: Operand, right: Operand, textFunction: TextFunction): Test {
  const [leftOf, rightOf] = [left, right].map((operand) => prepared(operand, conditionTexts));
  // Compiled here only so that a bad pattern stops the run before it starts.
  if ('constant' in right)
    textFunction.compile(textAt(conditionTexts(right.constant, right.field, throwProblem), 0) ?? '');
  const test = textTester(textFunction);
  return (batch, report) => test(leftOf(batch, report), rightOf(batch, report));
}

function comparisonTest(condition: Condition, fields: readonly Field[]): Test {
  const name = condition.function;
  if (name === 'TRUE') return ({ length }) => new Uint8Array(length).fill(1);
  const left = fieldOperand(fields, condition.leftField);
  const nulls = (batch: Batch): Uint8Array =>
    nullFlags(batch.column(left.index), left.field.type === 'String');
  if (name === 'IS NULL') return nulls;
  if (name === 'IS NOT NULL') return (batch) => inverted(nulls(batch));
  const right = rightOperand(condition, fields);
  const textFunction = TEXT_FUNCTIONS[name];
  return textFunction ? textTest(left, right, textFunction) : orderTest(left, right, name);
}

function groupTest(children: readonly Condition[], fields: readonly Field[]): Test {
  const tests = children.map((child) => conditionTest(child, fields));
  return (batch, report) => {
    const flags = tests[0](batch, report);
    for (let index = 1; index < tests.length; index++) {
      const next = tests[index](batch, report);
      const truth = TRUTH_TABLES[children[index].operator];
      for (let row = 0; row < flags.length; row++) flags[row] = truth[2 * flags[row] + next[row]];
    }
    return flags;
  };
}

function conditionTest(condition: Condition, fields: readonly Field[]): Test {
  const { children, leftField, negated } = condition;
  // To Hop, a comparison that was never filled in is false, negated or not.
  if (children.length === 0 && leftField === '' && condition.function !== 'TRUE') {
    return ({ length }) => new Uint8Array(length);
  }
  const test = children.length > 0 ? groupTest(children, fields) : comparisonTest(condition, fields);
  return negated ? (batch, report) => inverted(test(batch, report)) : test;
}

/** Throws `UserError` for an unknown field, or a constant or pattern that cannot be read. */
export function compileCondition(condition: Condition, fields: readonly Field[]): BatchTest {
  const test = conditionTest(condition, fields);
  return (batch, report = throwProblem) => test(batch, report);
}
