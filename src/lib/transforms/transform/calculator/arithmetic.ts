import { isNull, type Column } from '$lib/data/column';
import { concatColumns, constantColumn, takeColumn } from '$lib/data/column-rows';
import { formatColumn } from '$lib/data/column-text';
import { Decimal } from '$lib/data/decimal';
import { ValueError } from '$lib/data/errors';
import { isNumeric, makeField, type Field, type ValueType } from '$lib/data/field';
import { joinTexts } from '../../text/measure-and-join';
import {
  columnAs,
  doublePlan,
  refuseType,
  valuePlan,
  type Calculation,
  type Plan,
  type Surroundings,
} from './calculation';
import { operate, type Operator } from './operators';

const MAX_REPEATED_LENGTH = 1 << 24;

interface Terms {
  readonly a: Column;
  readonly b: Column;
  readonly c: Column;
  op(left: Column | 100, operator: Operator, right: Column | 100): Column;
  root(column: Column): Column;
}

/** A's type, widened to hold the other numbers. Hop would round them to A's. */
function commonType(operands: readonly Field[]): ValueType {
  const types = operands.map(({ type }) => type);
  if (!isNumeric(types[0])) return types[0];
  return types.includes('BigNumber') ? 'BigNumber' : types.includes('Number') ? 'Number' : 'Integer';
}

/** By way of a double, even for a BigNumber. That of an Integer is rounded. */
function squareRoot(type: ValueType, column: Column, { report, target }: Surroundings): Column {
  const doubles = columnAs('Number', column, makeField(target.name, type), report);
  const roots = { ...doubles, values: (doubles.values as Float64Array).map(Math.sqrt) } as Column;
  return columnAs(type, roots, makeField(target.name, 'Number'), report);
}

function formulaPlan(type: ValueType, operands: readonly Field[], formula: (terms: Terms) => Column): Plan {
  if (!isNumeric(type)) refuseType(operands[0]);
  const hundred = type === 'Integer' ? 100n : type === 'Number' ? 100 : Decimal.fromBigInt(100n);
  return {
    type,
    compute(columns, surroundings) {
      const [a, b, c] = columns.map((column, index) =>
        columnAs(type, column, operands[index], surroundings.report),
      );
      const filled = (term: Column | 100): Column =>
        term === 100 ? constantColumn(type, hundred, a.length) : term;
      return formula({
        a,
        b,
        c,
        op: (left, operator, right) => operate(operator, type, filled(left), filled(right), surroundings),
        root: (column) => squareRoot(type, column, surroundings),
      });
    },
  };
}

type Special = (operands: readonly Field[]) => Plan | undefined;

/** `special` gives the plan for operands that are not numbers. */
function arithmetic(
  label: string,
  arity: number,
  formula: (terms: Terms) => Column,
  special?: Special,
): Calculation {
  return {
    label,
    arity,
    defaultType: 'Number',
    plan: (operands) => special?.(operands) ?? formulaPlan(commonType(operands), operands, formula),
  };
}

/** Strings are joined, and Booleans are true if any is. */
const sumOfOthers: Special = (operands) => {
  const { type } = operands[0];
  const reads = operands.map(() => type);
  if (type === 'String') {
    return {
      type,
      compute: (columns, { report }) =>
        joinTexts(columns.map((column, index) => formatColumn(column, operands[index], report))),
    };
  }
  return type === 'Boolean'
    ? valuePlan(type, operands, reads, (...flags: boolean[]) => flags.includes(true))
    : undefined;
};

function repeat(text: string, count: bigint): string {
  if (text.length * Number(count) > MAX_REPEATED_LENGTH)
    throw new ValueError(`The text is too long to repeat ${count} times`);
  return count < 0n ? text : text.repeat(Number(count));
}

/** A String times a number is repeated. */
const repeatedText: Special = (operands) => {
  if (operands[0].type === 'String') return valuePlan('String', operands, ['String', 'Integer'], repeat);
  if (operands[1].type !== 'String') return undefined;
  return valuePlan('String', operands, ['Integer', 'String'], (count: bigint, text: string) =>
    repeat(text, count),
  );
};

/** What is not a number counts as an Integer, so a date is its milliseconds. */
function onAnyType(label: string, operator: Operator): Calculation {
  const formula = ({ a, b, op }: Terms): Column => op(a, operator, b);
  return arithmetic(label, 2, formula, (operands) =>
    isNumeric(operands[0].type) ? undefined : formulaPlan('Integer', operands, formula),
  );
}

function firstNotNull(operands: readonly Field[]): Plan {
  const type = commonType(operands);
  return {
    type,
    compute(columns, { report }) {
      const a = columnAs(type, columns[0], operands[0], report);
      if (a.validity === null) return a;
      // B may be anything where it is not needed.
      const b = columnAs(
        type,
        columns[1],
        operands[1],
        (problem) => isNull(a, problem.row) && report(problem),
      );
      const rows = new Int32Array(a.length).map((_, row) => (isNull(a, row) ? a.length + row : row));
      return takeColumn(concatColumns([a, b]), rows);
    },
  };
}

function absolute(operands: readonly Field[]): Plan {
  const { type } = operands[0];
  if (type === 'Number') return doublePlan(type, operands, [type], Math.abs);
  if (type === 'Integer') return valuePlan(type, operands, [type], (a: bigint) => (a < 0n ? -a : a));
  return type === 'BigNumber'
    ? valuePlan(type, operands, [type], (a: Decimal) => a.abs())
    : refuseType(operands[0]);
}

export const ARITHMETIC = {
  ADD: arithmetic('A + B', 2, ({ a, b, op }) => op(a, '+', b), sumOfOthers),
  SUBTRACT: onAnyType('A − B', '-'),
  MULTIPLY: arithmetic('A × B', 2, ({ a, b, op }) => op(a, '*', b), repeatedText),
  DIVIDE: arithmetic('A ÷ B (whole, if both are Integers)', 2, ({ a, b, op }) => op(a, '/', b)),
  REMAINDER: onAnyType('Remainder of A ÷ B', '%'),
  ADD3: arithmetic('A + B + C', 3, ({ a, b, c, op }) => op(op(a, '+', b), '+', c), sumOfOthers),
  COMBINATION_1: arithmetic('A + B × C', 3, ({ a, b, c, op }) => op(a, '+', op(b, '*', c))),
  SQUARE: arithmetic('A × A', 1, ({ a, op }) => op(a, '*', a)),
  SQUARE_ROOT: arithmetic('Square root of A', 1, ({ a, root }) => root(a)),
  COMBINATION_2: arithmetic('Square root of A × A + B × B', 2, ({ a, b, op, root }) =>
    root(op(op(a, '*', a), '+', op(b, '*', b))),
  ),
  PERCENT_1: arithmetic('A as a percentage of B', 2, ({ a, b, op }) => op(op(100, '*', a), '/', b)),
  PERCENT_2: arithmetic('A less B percent', 2, ({ a, b, op }) => op(a, '-', op(op(a, '*', b), '/', 100))),
  PERCENT_3: arithmetic('A plus B percent', 2, ({ a, b, op }) => op(a, '+', op(op(a, '*', b), '/', 100))),
  ABS: { label: 'Absolute value of A', arity: 1, defaultType: 'Integer', plan: absolute },
  NVL: { label: 'A, or B where A is null', arity: 2, plan: firstNotNull },
} satisfies Record<string, Calculation>;
