// What Formula and User defined Java expression share: a table of expressions, each of which gives a field.
import { Batch } from '$lib/data/batch';
import { columnFromValues, valueAt } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField, type Field, type ValueType } from '$lib/data/field';
import type { Row, Value } from '$lib/data/value';
import type { Kernel } from '$lib/engine/plugin/streaming';
import { CodeError } from '$lib/formats/script/code-error';

export interface CalculationSettings {
  readonly name: string;
  readonly code: string;
  readonly type: ValueType;
  readonly length: number;
  readonly precision: number;
  readonly replaces: string;
}

export interface Compiled {
  /** The fields that it reads. */
  readonly reads: ReadonlySet<number>;
  evaluate(row: Row): Value;
}

export interface Calculation extends Compiled {
  /** Where in the output its result goes. */
  readonly index: number;
}

/** `indexes` has the place of each row's result, or -1 for a blank row. */
export function calculationLayout(
  rows: readonly CalculationSettings[],
  input: readonly Field[],
): { fields: Field[]; indexes: number[] } {
  let fields = [...input];
  const indexes = rows.map(({ name, type, length, precision, replaces }) => {
    if (replaces) return requireField(fields, replaces);
    if (!name) return -1;
    if (type === 'None') throw new UserError(`The field '${name}' needs a type.`);
    fields = appendFields(
      fields,
      makeField(name, type, { length, precision: type === 'Integer' ? 0 : precision }),
    );
    return fields.length - 1;
  });
  return { fields, indexes };
}

/** Compiles each row with the fields that there are by then. */
export function compileCalculations<S extends CalculationSettings>(
  rows: readonly S[],
  input: readonly Field[],
  compile: (row: S, known: readonly Field[], target: Field, aliases: ReadonlyMap<string, number>) => Compiled,
): Calculation[] {
  const { fields, indexes } = calculationLayout(rows, input);
  const aliases = new Map<string, number>();
  let known = input.length;
  return rows.flatMap((row, line) => {
    const index = indexes[line];
    if (index < 0) return [];
    try {
      return [{ ...compile(row, fields.slice(0, known), fields[index], aliases), index }];
    } catch (error) {
      if (!(error instanceof CodeError)) throw error;
      throw new UserError(
        `For the field '${fields[index].name}', at character ${error.position + 1}: ${error.message}.`,
      );
    } finally {
      known = Math.max(known, index + 1);
      if (row.replaces) aliases.set(row.name.toLowerCase(), index);
    }
  });
}

export function calculationKernel(
  calculations: readonly Calculation[],
  fields: readonly Field[],
  code?: string,
): Kernel {
  const reads = [...new Set(calculations.flatMap((calculation) => [...calculation.reads]))];
  return (batch, report) => {
    const sources = reads
      .filter((index) => index < batch.fields.length)
      .map((index) => ({ index, column: batch.column(index) }));
    const results = calculations.map(() => new Array<Value>(batch.length).fill(null));
    const values: Row = fields.map(() => null);
    for (let row = 0; row < batch.length; row++) {
      for (const { index, column } of sources) values[index] = valueAt(column, fields[index].type, row);
      let step = 0;
      try {
        for (; step < calculations.length; step++)
          results[step][row] = values[calculations[step].index] = calculations[step].evaluate(values);
      } catch (error) {
        if (!(error instanceof UserError || error instanceof RangeError)) throw error;
        report({ row, field: fields[calculations[step].index].name, message: error.message, code });
      }
    }
    const columns = [...batch.stored];
    calculations.forEach(
      ({ index }, step) => (columns[index] = columnFromValues(fields[index].type, results[step])),
    );
    return new Batch(fields, columns, batch.length);
  };
}

/** The run may know a variable that planning does not. */
export function hasVariables(code: string): boolean {
  return /\$\{|%%/.test(code);
}
