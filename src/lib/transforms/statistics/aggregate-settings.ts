// What the two group-by transforms share in their declarations.
import { UserError } from '$lib/data/errors';
import { isNumeric, requireField, type Field, type ValueType } from '$lib/data/field';
import {
  choice,
  flag,
  table,
  text,
  type ChoiceSetting,
  type FlagSetting,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';

export const COMMON_KINDS = {
  '-': '(choose one)',
  SUM: 'Sum',
  AVERAGE: 'Average',
  COUNT_ANY: 'Number of rows',
  COUNT_ALL: 'Number of values',
  COUNT_DISTINCT: 'Number of distinct values',
  MIN: 'Minimum',
  MAX: 'Maximum',
  MEDIAN: 'Median',
  PERCENTILE: 'Percentile',
  STD_DEV: 'Standard deviation (population)',
  FIRST: 'First value that is not null',
  LAST: 'Last value that is not null',
  FIRST_INCL_NULL: 'First value',
  LAST_INCL_NULL: 'Last value',
  CONCAT_COMMA: 'Join with commas',
  CONCAT_STRING: 'Join with a separator',
  CONCAT_DISTINCT: 'Join distinct values with a separator',
};

export const ALL_KINDS = {
  ...COMMON_KINDS,
  CONCAT_STRING_CRLF: 'Join with line breaks',
  STD_DEV_SAMPLE: 'Standard deviation (sample)',
  PERCENTILE_NEAREST_RANK: 'Percentile (nearest rank)',
  CUM_SUM: 'Running sum (with every row)',
  CUM_AVG: 'Running average (with every row)',
  MOVING_AVG: 'Moving average (with every row)',
};

export type AggregateKind = keyof typeof ALL_KINDS;

export interface AggregateSetting {
  readonly name: string;
  readonly kind: AggregateKind;
  readonly subject: string;
  readonly argument: string;
}

export function groupTable(injectionKey: string): TableSetting<{ name: TextSetting }> {
  return table('group/field', {
    label: 'Group by',
    help: 'With none, all the rows are one group.',
    rowForField: ({ name }) => ({ name }),
    columns: { name: text('name', { label: 'Field', role: 'input-field', required: true, injectionKey }) },
  });
}

export function aggregateColumns<Kind extends AggregateKind>(
  kinds: Readonly<Record<Kind, string>>,
): Record<'name' | 'subject' | 'argument', TextSetting> & { kind: ChoiceSetting<Kind> } {
  return {
    name: text('aggregate', { label: 'New field', role: 'new-field', required: true }),
    kind: choice<Kind>('type', { label: 'Aggregate', options: kinds, initial: 'SUM' as Kind }),
    subject: text('subject', { label: 'Of field', role: 'input-field' }),
    argument: text('valuefield', {
      label: 'Value',
      help: 'The separator for joining, the percentile, or the number of rows in a moving average.',
      variables: true,
    }),
  };
}

export function aggregateForField({ name, type }: Field): {
  name: string;
  subject: string;
  kind: 'SUM' | 'COUNT_ALL';
} {
  return isNumeric(type)
    ? { name: `${name}_sum`, subject: name, kind: 'SUM' }
    : { name: `${name}_count`, subject: name, kind: 'COUNT_ALL' };
}

export function alwaysARow(injectionKey: string): FlagSetting {
  return flag('give_back_row', {
    label: 'Give a row even if none come in',
    help: 'So that a count can be 0.',
    injectionKey,
  });
}

/** Counting rows needs no field, and Hop does not look at the one named. */
export function subjectOf(
  { name, kind, subject }: AggregateSetting,
  input: readonly Field[],
): Field | undefined {
  if (kind === '-') throw new UserError(`Choose an aggregate for the field '${name}'.`);
  return kind === 'COUNT_ANY' ? undefined : input[requireField(input, subject)];
}

/** Whether the result is one of the group's own values. */
export function picksValue(kind: AggregateKind): boolean {
  return /^(MIN|MAX|FIRST|LAST)/.test(kind);
}

export function resultType(kind: AggregateKind, subject: Field | undefined): ValueType {
  if (!subject || kind.startsWith('COUNT')) return 'Integer';
  if (kind.startsWith('CONCAT')) return 'String';
  if (picksValue(kind)) return subject.type;
  if (kind === 'CUM_AVG') return subject.type === 'BigNumber' ? 'BigNumber' : 'Number';
  return ['SUM', 'AVERAGE', 'CUM_SUM'].includes(kind) && isNumeric(subject.type) ? subject.type : 'Number';
}
