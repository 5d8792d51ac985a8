// Hop's aggregates, made from accumulators.
import type { Batch } from '$lib/data/batch';
import { emptyIsNullIn } from '$lib/data/blank';
import { buildColumn, valueAt } from '$lib/data/cells';
import { allocateColumn, type Column } from '$lib/data/column';
import { convertColumn } from '$lib/data/column-text';
import { valueComparator } from '$lib/data/compare';
import { textFormatter, valueConverter } from '$lib/data/convert';
import { Decimal } from '$lib/data/decimal';
import { throwProblem, UserError } from '$lib/data/errors';
import { isNumeric, makeField, requireField, type Field, type ValueType } from '$lib/data/field';
import { rowOrder, valueOrder } from '$lib/data/keys/row-order';
import type { Value } from '$lib/data/value';
import type { Resources } from '$lib/engine/spill';
import type { Variables } from '$lib/engine/variables';
import { Fold, type Accumulator } from './accumulators';
import { ALL_KINDS, type AggregateSetting } from './aggregate-settings';
import { HeldValues } from './held-values';
import {
  Count,
  Deviation,
  IntegerExtreme,
  IntegerSum,
  NumberExtreme,
  NumberSum,
} from './number-accumulators';
import { Pick, type PickRule } from './pick';
import { interpolated, nearestRank, Quantile } from './quantiles';

/** Hop's two transforms disagree on nulls and empty text in small ways, and each is followed. */
export type Flavour = 'sorted' | 'memory';

/** Reads the subject of an aggregate from a batch, as `type`. */
export function subjectReader(
  input: readonly Field[],
  name: string,
  type?: ValueType,
): (batch: Batch) => Column {
  const index = requireField(input, name);
  const field = input[index];
  if (!type || type === field.type) return (batch) => batch.column(index);
  const wanted = makeField(field.name, type);
  return (batch) => convertColumn(batch.column(index), field, wanted, throwProblem);
}

/** Whether it holds the values of its groups until they end, and so needs a share of the memory budget. */
export function holdsValues({ kind }: AggregateSetting, flavour: Flavour): boolean {
  // With one group open at a time, a joined text is no larger than the result that it must become.
  return (
    /^(MEDIAN|PERCENTILE|COUNT_DISTINCT)/.test(kind) || (flavour === 'memory' && kind.startsWith('CONCAT'))
  );
}

/** One aggregate over numbered groups. */
export class Aggregate {
  /** What `read` gives. */
  readonly subject: Field;
  /** Fails on a value that cannot be converted, so call it while the batch is the one last read. */
  readonly read: (batch: Batch) => Column;
  private readonly accumulator: Accumulator | HeldValues;
  private readonly forNull: Value = null;

  constructor(
    setting: AggregateSetting,
    input: readonly Field[],
    private readonly result: Field,
    flavour: Flavour,
    variables: Variables,
    resources: Resources,
  ) {
    const { kind } = setting;
    if (kind === 'COUNT_ANY') {
      this.subject = makeField('', 'Boolean');
      this.read = (batch) => allocateColumn('bool', batch.length);
      this.accumulator = new Count();
      return;
    }
    const subject = input[requireField(input, setting.subject)];
    const readAs = /^(MIN|MAX|FIRST|LAST|COUNT|CONCAT_DISTINCT)/.test(kind) ? subject.type : result.type;
    this.subject = makeField(subject.name, readAs);
    this.read = subjectReader(input, setting.subject, readAs);
    const nullIsLeast = variables.isOn('HOP_AGGREGATION_MIN_NULL_IS_VALUED');
    const accumulator = accumulatorFor(setting, subject, result.type, flavour, nullIsLeast);
    this.accumulator = holdsValues(setting, flavour)
      ? new HeldValues(accumulator, this.subject, kind.endsWith('DISTINCT'), resources)
      : accumulator;
    if (variables.isOn('HOP_AGGREGATION_ALL_NULLS_ARE_ZERO')) this.forNull = zeroOf(result);
  }

  /** The memory that grows with the number of groups. */
  get byteSize(): number {
    return this.accumulator.byteSize;
  }

  /** Row `i` of a column from `read` belongs to group `groups[i]`, and there are now `groupCount` groups. */
  async add(column: Column, groups: Int32Array, groupCount: number): Promise<void> {
    await this.accumulator.add(column, groups, groupCount);
  }

  /** The results of the first `count` groups. The groups after them are numbered from 0 again. */
  async take(count: number): Promise<Column> {
    const column = await this.accumulator.take(count);
    const { type } = this.result;
    if (this.forNull === null || column.validity === null) return column;
    return buildColumn(type, count, (group) => valueAt(column, type, group) ?? this.forNull);
  }
}

export async function takeResults(aggregates: readonly Aggregate[], count: number): Promise<Column[]> {
  const results: Column[] = [];
  for (const aggregate of aggregates) results.push(await aggregate.take(count));
  return results;
}

function zeroOf(field: Field): Value {
  if (field.type === 'String') return '';
  return isNumeric(field.type) ? valueConverter(makeField('', 'Integer'), field)(0n) : null;
}

function accumulatorFor(
  setting: AggregateSetting,
  subject: Field,
  resultType: ValueType,
  flavour: Flavour,
  nullIsLeast: boolean,
): Accumulator {
  const { kind, argument } = setting;
  const { type } = subject;
  const blanks = flavour === 'memory' && emptyIsNullIn(type) ? 'null or empty' : 'null';
  switch (kind) {
    case 'SUM':
    case 'AVERAGE':
      return sum(resultType, kind === 'AVERAGE');
    case 'COUNT_ALL':
      return new Count(type);
    case 'COUNT_DISTINCT':
      // `HeldValues` leaves out the repeats.
      return new Count(type, flavour === 'sorted');
    case 'MIN':
      return extreme(subject, -1, nullIsLeast ? 'none' : blanks);
    case 'MAX':
      return extreme(subject, 1, blanks);
    case 'FIRST':
      return new Pick(subject, { blanks: 'null', winner: 'first' });
    case 'FIRST_INCL_NULL':
      return new Pick(subject, { blanks: 'none', winner: 'first' });
    case 'LAST':
      return new Pick(subject, { blanks, winner: 'last' });
    case 'LAST_INCL_NULL':
      return new Pick(subject, { blanks: 'none', winner: 'last' });
    case 'STD_DEV':
    case 'STD_DEV_SAMPLE':
      return new Deviation(kind === 'STD_DEV_SAMPLE');
    case 'MEDIAN':
      return new Quantile(0.5, interpolated);
    case 'PERCENTILE':
      return new Quantile(shareOf(setting), interpolated);
    case 'PERCENTILE_NEAREST_RANK':
      return new Quantile(shareOf(setting), nearestRank);
    case 'CONCAT_COMMA':
      return joined(', ');
    case 'CONCAT_STRING':
      return joined(argument);
    // Despite its code, Hop on Linux joins with a line feed alone.
    case 'CONCAT_STRING_CRLF':
      return joined('\n');
    case 'CONCAT_DISTINCT':
      return joinedDistinct(subject, argument);
    default:
      // A running aggregate has no value for a whole group.
      return new Fold(
        { from: resultType, to: resultType },
        () => null,
        () => null,
      );
  }
}

function sum(type: ValueType, average: boolean): Accumulator {
  if (type === 'Integer') return new IntegerSum(average);
  if (type === 'Number') return new NumberSum(average);
  return new Fold<Decimal, { total: Decimal; count: bigint }>(
    { from: type, to: type },
    (state, value) => ({ total: state?.total.add(value) ?? value, count: (state?.count ?? 0n) + 1n }),
    (state) =>
      state && average ? state.total.divide(Decimal.fromBigInt(state.count)) : (state?.total ?? null),
  );
}

function extreme(subject: Field, sign: 1 | -1, blanks: PickRule['blanks']): Accumulator {
  const { type, trim = 'none', ignoreCase } = subject;
  if (blanks !== 'none' && type === 'Integer') return new IntegerExtreme(sign);
  if (blanks !== 'none' && (type === 'Number' || type === 'Date')) return new NumberExtreme(sign);
  const ascending = [{ ...subject, descending: false }];
  // Words take a text that is trimmed away for null, and fold case by code point. A comparison of values does not.
  const order = trim !== 'none' || ignoreCase ? valueOrder(ascending, ascending) : rowOrder(ascending);
  return new Pick(subject, { blanks, winner: { order, sign } });
}

function shareOf({ name, kind, argument }: AggregateSetting): number {
  const percent = Number(argument);
  if (percent > 0 && percent <= 100) return percent / 100;
  throw new UserError(
    `'${ALL_KINDS[kind]}' for the field '${name}' needs a value above 0 and up to 100, not '${argument}'.`,
  );
}

function joined(separator: string): Accumulator {
  return new Fold<string, string>(
    { from: 'String', to: 'String' },
    (text, value) => (text ? text + separator + value : value),
    (text) => text ?? '',
  );
}

/** In the order of the values, and not of their texts. */
function joinedDistinct(subject: Field, separator: string): Accumulator {
  const plain = makeField(subject.name, subject.type);
  const compare = valueComparator(plain, plain);
  const format = textFormatter(subject);
  return new Fold<Value, Map<unknown, Value>>(
    { from: subject.type, to: 'String' },
    (values = new Map(), value) => {
      const key =
        value instanceof Decimal
          ? String(value.stripZeros())
          : typeof value === 'object'
            ? String(value)
            : value;
      return values.has(key) ? values : values.set(key, value);
    },
    (values) => [...(values?.values() ?? [])].sort(compare).map(format).join(separator),
  );
}
