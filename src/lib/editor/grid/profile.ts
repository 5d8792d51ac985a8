// What a column's values are like, at a glance.
import type { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { isNumeric, isTemporal } from '$lib/data/field';
import { shownText } from '$lib/data/shown-text';
import type { Value } from '$lib/data/value';

const BINS = 16;
const TOP_VALUES = 5;

export interface Share {
  readonly text: string;
  readonly count: number;
  /** One that has the value. */
  readonly row: number;
}

export interface Profile {
  readonly nulls: number;
  readonly distinct: number;
  /** Texts that begin or end with white space. */
  readonly padded: number;
  /** The most frequent first. */
  readonly top: readonly Share[];
  readonly range?: readonly [string, string];
  /** For numbers and dates. */
  readonly bins?: readonly number[];
}

const profiles = new WeakMap<Batch, Profile[]>();

/** What tells two values of one type apart. */
export function identityOf(value: Value): unknown {
  return typeof value === 'object' && value !== null ? String(value) : value;
}

export function profileOf(rows: Batch, column: number): Profile {
  if (!profiles.has(rows)) profiles.set(rows, []);
  return (profiles.get(rows)![column] ??= measure(rows, column));
}

function measure(rows: Batch, column: number): Profile {
  const field = rows.fields[column];
  const tally = new Map<unknown, { value: Value; row: number; count: number }>();
  let nulls = 0;
  for (let row = 0; row < rows.length; row++) {
    const value = rows.lenient.value(row, column);
    const known = tally.get(identityOf(value));
    if (value === null) nulls++;
    else if (known) known.count++;
    else tally.set(identityOf(value), { value, row, count: 1 });
  }
  const values = [...tally.values()];
  const textOf = ({ row }: { row: number }): string => shownText(rows, row, column)!;
  const compare = valueComparator(field, field);
  const end = (sign: number): string =>
    textOf(values.reduce((best, one) => (sign * compare(one.value, best.value) > 0 ? one : best)));
  const isMeasure = isNumeric(field.type) || isTemporal(field.type);
  const padded = values.filter(({ value }) => typeof value === 'string' && value !== value.trim());
  return {
    nulls,
    distinct: values.length,
    padded: padded.reduce((sum, { count }) => sum + count, 0),
    top: values
      .toSorted((a, b) => b.count - a.count)
      .slice(0, TOP_VALUES)
      .map(({ row, count }) => ({ text: textOf({ row }), count, row })),
    range: values.length > 0 && (isMeasure || field.type === 'String') ? [end(-1), end(1)] : undefined,
    bins: isMeasure
      ? binsOf(values.map(({ value, count }) => [Number(identityOf(value)), count]))
      : undefined,
  };
}

function binsOf(points: readonly (readonly [at: number, count: number])[]): number[] | undefined {
  const finite = points.filter(([at]) => Number.isFinite(at));
  if (finite.length < 2) return undefined;
  const least = finite.reduce((min, [at]) => Math.min(min, at), Infinity);
  const span = finite.reduce((max, [at]) => Math.max(max, at), least) - least;
  // A bin for each of a few whole numbers, or some bins would get two of them and others one.
  const isFew = span < 2 * BINS && finite.every(([at]) => Number.isInteger(at));
  const bins = new Array<number>(isFew ? span + 1 : BINS).fill(0);
  for (const [at, count] of finite)
    bins[Math.min(Math.floor(((at - least) / (span || 1)) * bins.length), bins.length - 1)] += count;
  return bins;
}
