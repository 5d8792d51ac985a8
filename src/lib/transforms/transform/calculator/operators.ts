// The five operators, on two columns of one type.
import {
  allocateColumn,
  getInt64,
  int64AsNumber,
  isNull,
  setInt64,
  setInt64FromNumber,
  setNull,
  type Column,
} from '$lib/data/column';
import { QUOTIENT_DIGITS, type Decimal } from '$lib/data/decimal';
import { ValueError } from '$lib/data/errors';
import type { Field, ValueType } from '$lib/data/field';
import { mapValues, reportFault, sharedValidity, type Surroundings } from './calculation';

export type Operator = '+' | '-' | '*' | '/' | '%';

function onDoubles(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '%':
      return a % b;
  }
}

const ON_BIGINTS: Record<Operator, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

/** A precision is the number of decimals. 0 counts only beside a length, since it is also what a new line has. */
function quotient(a: Decimal, b: Decimal, { type, length, precision }: Field): Decimal {
  if (type !== 'BigNumber' || precision < 0 || (precision === 0 && length <= 0)) return a.divide(b);
  const digits = a.precision + b.precision + Math.abs(a.scale - b.scale) + precision + QUOTIENT_DIGITS;
  return a.divide(b, digits).rescale(precision);
}

const ON_DECIMALS: Record<Operator, (a: Decimal, b: Decimal, target: Field) => Decimal> = {
  '+': (a, b) => a.add(b),
  '-': (a, b) => a.subtract(b),
  '*': (a, b) => a.multiply(b),
  '/': quotient,
  '%': (a, b) => a.remainder(b),
};

type DoublesLoop = (a: Float64Array, b: Float64Array, to: Float64Array) => void;

// A loop each, since choosing the operator at every row would take most of the time.
const DOUBLES_LOOPS: Record<Operator, DoublesLoop> = {
  '+': (a, b, to) => {
    for (let row = 0; row < to.length; row++) to[row] = a[row] + b[row];
  },
  '-': (a, b, to) => {
    for (let row = 0; row < to.length; row++) to[row] = a[row] - b[row];
  },
  '*': (a, b, to) => {
    for (let row = 0; row < to.length; row++) to[row] = a[row] * b[row];
  },
  '/': (a, b, to) => {
    for (let row = 0; row < to.length; row++) to[row] = a[row] / b[row];
  },
  '%': (a, b, to) => {
    for (let row = 0; row < to.length; row++) to[row] = a[row] % b[row];
  },
};

function operateOnDoubles(
  operator: Operator,
  a: Float64Array,
  b: Float64Array,
  validity: Uint8Array | null,
): Column {
  const values = new Float64Array(a.length);
  DOUBLES_LOOPS[operator](a, b, values);
  return { layout: 'float64', length: values.length, validity, values };
}

function operateOnIntegers(
  operator: Operator,
  left: Column,
  right: Column,
  surroundings: Surroundings,
): Column {
  const [a, b] = [left.values as Int32Array, right.values as Int32Array];
  const result = allocateColumn('int64', left.length);
  result.validity = sharedValidity([left, right]);
  const divides = operator === '/' || operator === '%';
  for (let row = 0; row < result.length; row++) {
    if (isNull(result, row)) continue;
    const x = int64AsNumber(a, row);
    const y = int64AsNumber(b, row);
    const near = Math.trunc(onDoubles(operator, x, y));
    if (divides && y === 0) {
      reportFault(new ValueError('Division by zero'), row, surroundings);
      setNull(result, row);
    } else if (Math.max(Math.abs(x), Math.abs(y), Math.abs(near)) <= Number.MAX_SAFE_INTEGER) {
      setInt64FromNumber(result.values, row, near);
    } else {
      setInt64(result.values, row, ON_BIGINTS[operator](getInt64(a, row), getInt64(b, row)));
    }
  }
  return result;
}

/** `type` is Integer, Number or BigNumber. Integers wrap past 64 bits, as in Java. */
export function operate(
  operator: Operator,
  type: ValueType,
  a: Column,
  b: Column,
  surroundings: Surroundings,
): Column {
  if (type === 'Integer') return operateOnIntegers(operator, a, b, surroundings);
  if (type === 'Number') {
    return operateOnDoubles(
      operator,
      a.values as Float64Array,
      b.values as Float64Array,
      sharedValidity([a, b]),
    );
  }
  const compute = (x: Decimal, y: Decimal): Decimal => ON_DECIMALS[operator](x, y, surroundings.target);
  return mapValues(
    type,
    [
      [a, type],
      [b, type],
    ],
    surroundings,
    compute,
  );
}
