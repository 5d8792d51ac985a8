// Java's operators. Each gives undefined for types that it does not apply to.
import { ValueError } from '$lib/data/errors';
import { wrapInteger } from '$lib/data/integer';
import {
  areEqual,
  boxed,
  converted,
  isArithmetic,
  isPrimitive,
  isSubclass,
  promoted,
  textOf,
  unboxed,
  type JavaType,
  type JavaValue,
  type Typed,
} from './types';

type Operation = (a: JavaValue, b: JavaValue) => JavaValue;

export function divisor<T extends number | bigint>(value: T): T {
  if (!value) throw new ValueError('Division by zero');
  return value;
}

const ARITHMETIC: Readonly<Record<string, Operation>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
const BITWISE: Readonly<Record<string, Operation>> = {
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};
const COMPARISONS: Readonly<Record<string, Operation>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const SHIFTS: Readonly<Record<JavaType, Readonly<Record<string, Operation>>>> = {
  int: { '<<': (a, b) => a << b, '>>': (a, b) => a >> b, '>>>': (a, b) => (a >>> b) | 0 },
  long: {
    '<<': (a, b) => wrapInteger(a << BigInt(b & 63)),
    '>>': (a, b) => a >> BigInt(b & 63),
    '>>>': (a, b) => wrapInteger(BigInt.asUintN(64, a) >> BigInt(b & 63)),
  },
};

function arithmetic(mark: string, type: JavaType): Operation | undefined {
  const plain = ARITHMETIC[mark];
  if (type === 'double') return plain;
  if (type === 'float') return plain && ((a, b) => Math.fround(plain(a, b)));
  if (!plain) return BITWISE[mark];
  const whole: Operation = mark === '/' || mark === '%' ? (a, b) => plain(a, divisor(b)) : plain;
  if (type === 'long') return (a, b) => wrapInteger(whole(a, b));
  return mark === '*' ? Math.imul : (a, b) => whole(a, b) | 0;
}

function applied(
  type: JavaType,
  operate: Operation | undefined,
  { value: a }: Typed,
  { value: b }: Typed,
): Typed | undefined {
  return operate && { type, value: (row) => operate(a(row), b(row)) };
}

function logical(mark: string, left: Typed, right: Typed): Typed | undefined {
  const [a, b] = [converted(left, 'boolean'), converted(right, 'boolean')];
  if (mark === '&&') return { type: 'boolean', value: (row) => a.value(row) && b.value(row) };
  if (mark === '||') return { type: 'boolean', value: (row) => a.value(row) || b.value(row) };
  const operate = BITWISE[mark] ?? (mark.endsWith('=') && !/[<>]/.test(mark) ? COMPARISONS[mark] : undefined);
  return applied('boolean', operate && ((x, y) => Boolean(operate(x, y))), a, b);
}

export function binary(mark: string, left: Typed, right: Typed): Typed | undefined {
  const types = [left.type, right.type];
  if (mark === '+' && types.includes('String'))
    return applied('String', (a, b) => textOf(a, left.type) + textOf(b, right.type), left, right);
  if ((mark === '==' || mark === '!=') && (types.includes('null') || !types.some(isPrimitive))) {
    // Java asks whether they are one object, which says nothing about a row. So it is their values that are compared.
    const isPlain = types.includes('null') || types.every((type) => type === 'String');
    if (isPlain) return applied('boolean', COMPARISONS[mark], left, right);
    return applied(
      'boolean',
      (a, b) => areEqual(a, b) === (mark === '=='),
      converted(left, 'Object'),
      converted(right, 'Object'),
    );
  }
  if (types.every((type) => unboxed(type) === 'boolean')) return logical(mark, left, right);
  if (!types.every(isArithmetic)) return undefined;
  if (/^(<<|>>)/.test(mark)) {
    const type = promoted(left.type);
    return applied(
      type,
      SHIFTS[promoted(...types)] && SHIFTS[type][mark],
      converted(left, type),
      converted(right, 'int'),
    );
  }
  const type = promoted(...types);
  const operands = [converted(left, type), converted(right, type)] as const;
  return mark in COMPARISONS
    ? applied('boolean', COMPARISONS[mark], ...operands)
    : applied(type, arithmetic(mark, type), ...operands);
}

export function unary(mark: string, operand: Typed): Typed | undefined {
  if (mark === '!') return binary('^', operand, { type: 'boolean', value: () => true });
  if (!isArithmetic(operand.type)) return undefined;
  return binary(mark === '~' ? '^' : '*', operand, { type: 'int', value: () => (mark === '+' ? 1 : -1) });
}

function commonType(a: JavaType, b: JavaType): JavaType {
  if (a === b) return a;
  if (a === 'null' || b === 'null') return boxed(a === 'null' ? b : a);
  if (unboxed(a) === unboxed(b)) return unboxed(a);
  if (isArithmetic(a) && isArithmetic(b)) return promoted(a, b);
  return isSubclass(a, b) ? b : isSubclass(b, a) ? a : 'Object';
}

export function conditional(test: Typed, yes: Typed, no: Typed): Typed | undefined {
  if (unboxed(test.type) !== 'boolean') return undefined;
  const type = commonType(yes.type, no.type);
  const [holds, a, b] = [
    converted(test, 'boolean').value,
    converted(yes, type).value,
    converted(no, type).value,
  ];
  return { type, value: (row) => (holds(row) ? a(row) : b(row)) };
}

export function cast(type: JavaType, operand: Typed): Typed | undefined {
  const from = operand.type;
  const isAllowed =
    (isPrimitive(type) && isArithmetic(type) && isArithmetic(from)) ||
    (from === 'null'
      ? !isPrimitive(type)
      : isSubclass(boxed(from), boxed(type)) || isSubclass(boxed(type), from));
  if (from === 'Date' && type === 'Timestamp') return converted(converted(operand, 'Object'), type);
  return isAllowed ? converted(operand, type) : undefined;
}
