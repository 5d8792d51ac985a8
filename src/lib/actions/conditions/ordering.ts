// Comparing numbers, and dates as numbers.
import { UserError } from '$lib/data/errors';
import { text, type SettingInfo, type TextSetting } from '$lib/model/settings/setting';

export const ORDER_TESTS = {
  equal: 'Equals',
  different: 'Differs from',
  smaller: 'Is less than',
  smallequal: 'Is at most',
  greater: 'Is greater than',
  greaterequal: 'Is at least',
  between: 'Is between',
  inlist: 'Is in the list',
  notinlist: 'Is not in the list',
};

export interface Comparison {
  readonly test: keyof typeof ORDER_TESTS;
  readonly value: string;
  readonly least: string;
  readonly most: string;
}

export function rangeSettings(when: SettingInfo['when']): Record<'least' | 'most', TextSetting> {
  return {
    least: text('minvalue', { label: 'From', help: 'Both ends count.', variables: true, when }),
    most: text('maxvalue', { label: 'To', variables: true, when }),
  };
}

export function listItems(list: string): string[] {
  return list.split(',').map((item) => item.trim());
}

/** In the forms that Java reads. */
export function readNumber(written: string): number {
  const [, digits] =
    /^([+-]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?))[dDfF]?$/.exec(written.trim()) ?? [];
  if (!digits) throw new UserError(`'${written}' is not a number.`);
  return Number(digits);
}

export function isInOrder(
  actual: number,
  comparison: Comparison,
  read: (written: string) => number,
): boolean {
  const { test, value, least, most } = comparison;
  if (test === 'between') {
    const [from, to] = [read(least), read(most)];
    return actual >= from && actual <= to;
  }
  if (test === 'inlist' || test === 'notinlist')
    return listItems(value).some((item) => read(item) === actual) === (test === 'inlist');
  const other = read(value);
  return {
    equal: actual === other,
    different: actual !== other,
    smaller: actual < other,
    smallequal: actual <= other,
    greater: actual > other,
    greaterequal: actual >= other,
  }[test];
}
