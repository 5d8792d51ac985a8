// Aggregates that have a value at each row of a group.
import type { Batch } from '$lib/data/batch';
import { buildColumn, valueAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { Decimal } from '$lib/data/decimal';
import { UserError } from '$lib/data/errors';
import { isNumeric, requireField, type Field, type ValueType } from '$lib/data/field';
import { wrapInteger } from '$lib/data/integer';
import type { Value } from '$lib/data/value';
import type { AggregateSetting } from './aggregate-settings';
import { subjectReader } from './aggregates';

/** `starts` are the rows of the batch at which a new group begins. */
export type RunningColumn = (batch: Batch, starts: Int32Array) => Column;

/** Takes a group's values in turn, nulls too, and gives the result at each. */
type Step = (value: Value) => Value;

export function isRunning({ kind }: AggregateSetting): boolean {
  return kind === 'CUM_SUM' || kind === 'CUM_AVG' || kind === 'MOVING_AVG';
}

export function runningColumn(
  setting: AggregateSetting,
  input: readonly Field[],
  result: Field,
): RunningColumn {
  const subject = input[requireField(input, setting.subject)];
  const type = isNumeric(subject.type) && setting.kind !== 'MOVING_AVG' ? subject.type : 'Number';
  const read = subjectReader(input, setting.subject, type);
  const width = setting.kind === 'MOVING_AVG' ? widthOf(setting) : 0;
  const begin = (): Step => (width > 0 ? movingAverage(width) : runningSum(setting.kind === 'CUM_AVG'));
  return stepping(result.type, begin, (batch) => {
    const column = read(batch);
    return (row) => valueAt(column, type, row);
  });
}

export function rowNumbersInGroup(): RunningColumn {
  const begin = (): Step => {
    let count = 0n;
    return () => ++count;
  };
  return stepping('Integer', begin, () => () => null);
}

function stepping(
  type: ValueType,
  begin: () => Step,
  valuesOf: (batch: Batch) => (row: number) => Value,
): RunningColumn {
  let step: Step;
  return (batch, starts) => {
    const valueOf = valuesOf(batch);
    let started = 0;
    return buildColumn(type, batch.length, (row) => {
      if (started < starts.length && starts[started] === row) {
        step = begin();
        started++;
      }
      return step(valueOf(row));
    });
  };
}

function add(a: Value, b: Value): Value {
  if (a instanceof Decimal) return a.add(b as Decimal);
  return typeof a === 'bigint' ? wrapInteger(a + (b as bigint)) : (a as number) + (b as number);
}

function runningSum(average: boolean): Step {
  let total: Value = null;
  let count = 0;
  return (value) => {
    if (value !== null) total = count++ === 0 ? value : add(total, value);
    if (total === null || !average) return total;
    return total instanceof Decimal ? total.divide(Decimal.fromBigInt(BigInt(count))) : Number(total) / count;
  };
}

function widthOf({ name, argument }: AggregateSetting): number {
  const width = argument.trim() === '' ? 1 : Number(argument);
  if (Number.isInteger(width) && width > 0) return width;
  throw new UserError(`The moving average '${name}' needs a number of rows as its value, not '${argument}'.`);
}

/** Null at a null, and until there are `width` values. */
function movingAverage(width: number): Step {
  const recent: number[] = [];
  return (value) => {
    if (value === null) return null;
    if (recent.push(value as number) > width) recent.shift();
    // Adding them afresh keeps the rounding of values long gone out of the result.
    return recent.length < width ? null : recent.reduce((sum, one) => sum + one) / width;
  };
}
