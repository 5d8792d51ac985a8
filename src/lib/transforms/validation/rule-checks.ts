// What one rule of Data validator tests, in Hop's order and with its codes.
import { comparedAs, isNullValue, valueComparator } from '$lib/data/compare';
import { valueConverter } from '$lib/data/convert';
import { isNumeric, makeField, type Field } from '$lib/data/field';
import { JavaRegex } from '$lib/data/java-regex';
import type { Value } from '$lib/data/value';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { parseConstant } from '../constants';
import type { Rule } from './validator';

export interface Check {
  readonly code: string;
  /** Follows the value in a sentence. */
  readonly fault: string;
  /** `text` is the value as it prints. */
  fails(value: Value, text: string): boolean;
}

export interface AllowedValues {
  readonly field: Field;
  readonly values: readonly Value[];
}

/** `read` is the allowed values, if they come from another transform. */
export function checksOf(rule: Rule, field: Field, read?: AllowedValues): Check[] {
  const checks: Check[] = [];
  const always = (number: number, fault: string, fails: Check['fails']): void =>
    void checks.push({ code: `KVD${String(number).padStart(3, '0')}`, fault, fails });
  const add: typeof always = (number, fault, fails) =>
    always(number, fault, (value, text) => !isNullValue(value) && fails(value, text));

  const { type, mask, decimal, grouping, start, end, badStart, badEnd } = rule;
  const listed = type === 'None' ? field : makeField(field.name, type, { mask, decimal, grouping });
  const compare = valueComparator(field, listed, field);

  if (!rule.allowsNull) always(1, 'must not be null', isNullValue);
  if (rule.onlyNull) add(15, 'must be null', () => true);
  if (rule.checksType && listed.type !== field.type)
    always(4, `is of type ${field.type}, not ${type}`, () => true);
  const least = wholeNumber(rule.minLength, 'Minimum length', -1);
  if (least >= 0) add(3, `is shorter than ${least}`, (_, text) => text.length < least);
  const most = wholeNumber(rule.maxLength, 'Maximum length', -1);
  if (most >= 0) add(2, `is longer than ${most}`, (_, text) => text.length > most);
  const [min, max] = [rule.min, rule.max].map((limit) => parseConstant(listed, limit));
  if (min !== null) add(5, `is less than ${rule.min}`, (value) => compare(value, min) < 0);
  if (max !== null) add(6, `is more than ${rule.max}`, (value) => compare(value, max) > 0);
  if (read || rule.allowed.length > 0) {
    const allowed = read ?? {
      field: listed,
      values: rule.allowed.map(({ value }) => parseConstant(listed, value)),
    };
    const isAllowed = membership(field, allowed);
    add(7, 'is not among the allowed values', (value) => !isAllowed(value));
  }
  if (rule.onlyDigits && !isNumeric(field.type))
    add(8, 'is not numeric', (_, text) => field.type !== 'String' || /\D/.test(text));
  if (start) add(9, `does not start with '${start}'`, (_, text) => !text.startsWith(start));
  if (end) add(10, `does not end with '${end}'`, (_, text) => !text.endsWith(end));
  if (badStart) add(11, `starts with '${badStart}'`, (_, text) => text.startsWith(badStart));
  if (badEnd) add(12, `ends with '${badEnd}'`, (_, text) => text.endsWith(badEnd));
  const [wanted, unwanted] = [rule.pattern, rule.badPattern].map(
    (pattern) => pattern && new JavaRegex(pattern),
  );
  if (wanted) add(13, `does not match ${rule.pattern}`, (_, text) => !wanted.matches(text));
  if (unwanted) add(14, `matches ${rule.badPattern}`, (_, text) => unwanted.matches(text));
  return checks;
}

function membership(field: Field, allowed: AllowedValues): (value: Value) => boolean {
  const common = comparedAs(field, allowed.field);
  const compare = valueComparator(common, common, field);
  const sorted = allowed.values.map(valueConverter(allowed.field, common)).sort(compare);
  const toCommon = valueConverter(field, common);
  return (value) => {
    const wanted = toCommon(value);
    for (let low = 0, high = sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      const order = compare(sorted[middle], wanted);
      if (order === 0) return true;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return false;
  };
}
