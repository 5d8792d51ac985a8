// What each of Calculator's functions states, and the loops that they share.
import { buildColumn, valueAt } from '$lib/data/cells';
import {
  allocateColumn,
  int64AsNumber,
  isNull,
  setInt64FromNumber,
  setNull,
  type Column,
} from '$lib/data/column';
import { convertColumn } from '$lib/data/column-text';
import { UserError, ValueError, type ReportProblem } from '$lib/data/errors';
import { makeField, type Field, type ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { FileSystem } from '$lib/engine/host';
import type { Variables } from '$lib/engine/variables';

export interface Surroundings {
  /** The field being calculated, for messages. */
  readonly target: Field;
  readonly report: ReportProblem;
  readonly files: FileSystem;
  readonly variables: Variables;
  readonly failIfNoFile: boolean;
}

export interface Plan {
  /** The type of what `compute` gives. It is then converted to the new field's. */
  readonly type: ValueType;
  compute(columns: readonly Column[], surroundings: Surroundings): Column | Promise<Column>;
}

export interface Calculation {
  readonly label: string;
  /** How many of the fields A, B and C it takes. */
  readonly arity: number;
  /** The new field's type where none is chosen. Without one it is the plan's. */
  readonly defaultType?: ValueType;
  /** Throws `UserError` for fields of types that it cannot take. */
  plan(operands: readonly Field[], target: Field): Plan;
}

export function refuseType({ name, type }: Field): never {
  throw new UserError(`It cannot take '${name}', which is of type ${type}.`);
}

/** An operand as `type`, by its own mask. */
export function columnAs(type: ValueType, column: Column, field: Field, report: ReportProblem): Column {
  return convertColumn(column, field, makeField(field.name, type), report);
}

/** A validity of its own, with a value where every column has one. */
export function sharedValidity(columns: readonly Column[]): Uint8Array | null {
  let shared: Uint8Array | null = null;
  for (const { validity } of columns) {
    if (validity === null) continue;
    shared ??= validity.slice();
    for (let index = 0; index < shared.length; index++) shared[index] &= validity[index];
  }
  return shared;
}

/** Reports a `ValueError` against the new field, and throws anything else. */
export function reportFault(error: unknown, row: number, { report, target }: Surroundings): null {
  if (!(error instanceof ValueError)) throw error;
  report({ row, field: target.name, message: error.message });
  return null;
}

/** Works out a value at a time. Where an operand is null, the result is `ofNull`. */
export function mapValues(
  type: ValueType,
  operands: readonly (readonly [Column, ValueType])[],
  surroundings: Surroundings,
  compute: (...values: never[]) => Value,
  ofNull: Value = null,
): Column {
  return buildColumn(type, operands[0][0].length, (row) => {
    const values = operands.map(([column, operandType]) => valueAt(column, operandType, row));
    try {
      return values.includes(null) ? ofNull : compute(...(values as never[]));
    } catch (error) {
      return reportFault(error, row, surroundings);
    }
  });
}

/** A plan that converts each operand to its type in `reads`, and works out a value at a time. */
export function valuePlan(
  type: ValueType,
  operands: readonly Field[],
  reads: readonly ValueType[],
  compute: (...values: never[]) => Value,
): Plan {
  return {
    type,
    compute(columns, surroundings) {
      const read = reads.map(
        (as, index) => [columnAs(as, columns[index], operands[index], surroundings.report), as] as const,
      );
      return mapValues(type, read, surroundings, compute);
    },
  };
}

type DoubleType = 'Integer' | 'Number' | 'Date';

function doublesOf(column: Column): Float64Array {
  if (column.layout !== 'int64') return column.values as Float64Array;
  const doubles = new Float64Array(column.length);
  for (let row = 0; row < doubles.length; row++) doubles[row] = int64AsNumber(column.values, row);
  return doubles;
}

/** As `valuePlan` but much faster, for dates, Numbers, and Integers that a double can hold. */
export function doublePlan(
  type: DoubleType,
  operands: readonly Field[],
  reads: readonly DoubleType[],
  compute: (a: number, b: number, c: number) => number,
): Plan {
  return {
    type,
    compute(columns, surroundings) {
      const read = reads.map((as, index) =>
        columnAs(as, columns[index], operands[index], surroundings.report),
      );
      const [a, b = a, c = a] = read.map(doublesOf);
      const result = allocateColumn(type === 'Integer' ? 'int64' : 'float64', a.length);
      result.validity = sharedValidity(read);
      for (let row = 0; row < a.length; row++) {
        if (isNull(result, row)) continue;
        try {
          const value = compute(a[row], b[row], c[row]);
          if (result.layout === 'int64') setInt64FromNumber(result.values, row, value);
          else result.values[row] = value;
        } catch (error) {
          reportFault(error, row, surroundings);
          setNull(result, row);
        }
      }
      return result;
    },
  };
}
