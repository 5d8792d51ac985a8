// The comparisons of a JSONPath filter.
import { Decimal } from '$lib/data/decimal';
import { JavaRegex } from '$lib/data/java-regex';
import { isNumber, JsonNumber, PLAIN_STYLE, printJson, type Json } from './value';

type Side = Json | JavaRegex;
type Operator = (left: Side, right: Side) => boolean;

const NUMERAL = /^[+-]?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;

function decimalOf(side: Side): Decimal | undefined {
  const text = side instanceof JsonNumber ? side.text : typeof side === 'object' ? '' : String(side);
  return NUMERAL.test(text) ? Decimal.parse(text) : undefined;
}

/** NaN where the two have no order. */
function order(left: Side, right: Side): number {
  if (typeof left === 'string' && typeof right === 'string') return left < right ? -1 : Number(left > right);
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  if (!isNumber(left as Json) || !isNumber(right as Json)) return NaN;
  const [a, b] = [decimalOf(left), decimalOf(right)];
  return a && b ? a.compare(b) : Math.sign(Number(left) - Number(right));
}

/** A number equals the text that spells it. */
function equal(left: Side, right: Side): boolean {
  if (left === right) return true;
  if (isNumber(left as Json) || isNumber(right as Json)) {
    const [a, b] = [decimalOf(left), decimalOf(right)];
    return a !== undefined && b !== undefined && a.compare(b) === 0;
  }
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && left.every((item, at) => equal(item, right[at]));
  if (!(left instanceof Map && right instanceof Map) || left.size !== right.size) return false;
  return [...left].every(([key, member]) => right.has(key) && equal(member, right.get(key)!));
}

function identical(left: Side, right: Side): boolean {
  return (typeof left === 'string') === (typeof right === 'string') && equal(left, right);
}

function isIn(item: Side, list: Side): boolean {
  return Array.isArray(list) && list.some((one) => equal(item, one));
}

function sizeOf(side: Side): number | undefined {
  return typeof side === 'string' || Array.isArray(side)
    ? side.length
    : side instanceof Map
      ? side.size
      : undefined;
}

function matches(side: Side, pattern: Side): boolean {
  if (side instanceof JavaRegex) return !(pattern instanceof JavaRegex) && matches(pattern, side);
  if (!(pattern instanceof JavaRegex)) return false;
  if (Array.isArray(side)) return side.some((item) => matches(item, pattern));
  if (side === null || side instanceof Map) return pattern.matches('');
  return pattern.matches(typeof side === 'string' ? side : printJson(side, PLAIN_STYLE));
}

function ofLists(test: (left: Json[], right: Json[]) => boolean): Operator {
  return (left, right) => Array.isArray(left) && Array.isArray(right) && test(left, right);
}

export const OPERATORS: Readonly<Record<string, Operator>> = {
  '==': equal,
  '!=': (left, right) => !equal(left, right),
  '===': identical,
  '!==': (left, right) => !identical(left, right),
  '<': (left, right) => order(left, right) < 0,
  '<=': (left, right) => order(left, right) <= 0,
  '>': (left, right) => order(left, right) > 0,
  '>=': (left, right) => order(left, right) >= 0,
  '=~': matches,
  in: isIn,
  nin: (left, right) => !isIn(left, right),
  contains: (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? left.includes(right) : isIn(right, left),
  all: ofLists((left, right) => right.every((item) => isIn(item, left))),
  subsetof: ofLists((left, right) => left.every((item) => isIn(item, right))),
  anyof: ofLists((left, right) => left.some((item) => isIn(item, right))),
  noneof: ofLists((left, right) => !left.some((item) => isIn(item, right))),
  size: (left, right) => sizeOf(left) === right,
  empty: (left, right) => sizeOf(left) !== undefined && (sizeOf(left) === 0) === right,
};
