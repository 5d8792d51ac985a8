// A compiled part of a formula, and the ways of declaring a function over such parts.
import type { Row } from '$lib/data/value';
import { asBoolean, asNumber, asText, CellError, finite, readDate, readNumber, type Cell } from './cells';

export interface Term {
  /** Throws `CellError`. */
  value(row: Row): Cell;
  /** For a field, a range of fields or an array: its lines of cells. Sums pass over any text in these. */
  cells?(row: Row): Cell[][];
  readonly isMissing?: boolean;
}

export interface SheetFunction {
  /** As shown to the user. A `?` marks an optional one, and `…` one that repeats. */
  readonly parameters: string;
  compile(terms: readonly Term[]): Term['value'] | Term;
}

export type SheetFunctions = Readonly<Record<string, SheetFunction>>;

export function cellsOf(term: Term, row: Row): Cell[][] {
  return term.cells?.(row) ?? [[term.value(row)]];
}

/** The error in place of a value. */
export function attempt(term: Term, row: Row): Cell | CellError {
  try {
    return term.value(row);
  } catch (error) {
    if (error instanceof CellError) return error;
    throw error;
  }
}

/** How an argument is read, by the name of its parameter. */
const READERS: Readonly<Record<string, (term: Term, row: Row) => unknown>> = {
  number: (term, row) => asNumber(term.value(row)),
  whole: (term, row) => Math.trunc(asNumber(term.value(row))),
  text: (term, row) => asText(term.value(row)),
  logical: (term, row) => asBoolean(term.value(row)),
  value: (term, row) => term.value(row),
  array: cellsOf,
  date(term, row) {
    const cell = term.value(row);
    return typeof cell === 'string' ? (readNumber(cell) ?? readDate(cell)) : Number(cell);
  },
  numbers: (term, row) =>
    term
      .cells?.(row)
      .flat()
      .filter((cell) => typeof cell === 'number') ?? [asNumber(term.value(row))],
};

/** A function that needs all its arguments. `parameters` are names in `READERS`. */
export function strict(parameters: string, calculate: (...values: never[]) => Cell): SheetFunction {
  const kinds = parameters.split(', ');
  return {
    parameters,
    compile(terms) {
      const readers = terms.map((term, index) => {
        const kind = kinds[Math.min(index, kinds.length - 1)];
        return term.isMissing && kind.endsWith('?') ? () => undefined : READERS[kind.replace(/[?…]/, '')];
      });
      return (row) => {
        const result = calculate(...(terms.map((term, index) => readers[index](term, row)) as never[]));
        return typeof result === 'number' ? finite(result) : result;
      };
    },
  };
}

export function overNumbers(calculate: (numbers: number[]) => number): SheetFunction {
  return strict('numbers…', (...lists: number[][]) => calculate(lists.flat()));
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
