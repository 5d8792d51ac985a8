// Conditions, tests of a value's kind, and look-ups.
import type { Row } from '$lib/data/value';
import {
  asBoolean,
  asNumber,
  CellError,
  compareCells,
  fail,
  NA,
  readNumber,
  REF,
  VALUE,
  type Cell,
} from './cells';
import { attempt, cellsOf, strict, type SheetFunction, type SheetFunctions, type Term } from './terms';

/** Works out only the argument that is picked, and keeps it a reference. */
function picking(parameters: string, pick: (terms: readonly Term[], row: Row) => Term): SheetFunction {
  return {
    parameters,
    compile: (terms) => ({
      value: (row) => pick(terms, row).value(row),
      cells: terms.slice(1).some((term) => term.cells) ? (row) => cellsOf(pick(terms, row), row) : undefined,
    }),
  };
}

function testing(test: (cell: Cell | CellError) => Cell): SheetFunction {
  return {
    parameters: 'value',
    compile:
      ([term]) =>
      (row) =>
        test(attempt(term, row)),
  };
}

function fallingBack(test: (cell: Cell | CellError) => boolean): SheetFunction {
  return picking('value, otherwise', ([term, otherwise], row) =>
    test(attempt(term, row)) ? otherwise : term,
  );
}

function overLogicals(combine: (values: boolean[]) => boolean): SheetFunction {
  const valuesOf = (term: Term, row: Row): Cell[] =>
    term
      .cells?.(row)
      .flat()
      .filter((cell) => cell !== null && typeof cell !== 'string') ?? [term.value(row)];
  return {
    parameters: 'logical…',
    compile: (terms) => (row) => {
      const values = terms.flatMap((term) => valuesOf(term, row)).map(asBoolean);
      return values.length > 0 ? combine(values) : fail(VALUE);
    },
  };
}

function counting(counts: (cell: Cell | CellError) => boolean): SheetFunction {
  const valuesOf = (term: Term, row: Row): (Cell | CellError)[] => {
    const first = attempt(term, row);
    return term.cells && !(first instanceof CellError) ? term.cells(row).flat() : [first];
  };
  return {
    parameters: 'value…',
    compile: (terms) => (row) => terms.flatMap((term) => valuesOf(term, row)).filter(counts).length,
  };
}

function wildcardPattern(text: string): RegExp {
  const parts = text.replace(/~[*?~]|[^]/g, (part) =>
    part === '*' ? '[^]*' : part === '?' ? '[^]' : part.at(-1)!.replace(/[^\w\x80-\uffff]/, '\\$&'),
  );
  return new RegExp(`^${parts}$`, 'i');
}

function isMatch(cell: Cell, wanted: Cell): boolean {
  if (typeof cell !== typeof wanted) return false;
  return typeof wanted === 'string'
    ? wildcardPattern(wanted).test(cell as string)
    : compareCells(cell, wanted) === 0;
}

/** With `order` 1 or -1 the cells are sorted so, and the last that does not pass `wanted` is found. */
function position(wanted: Cell, cells: Cell[], order: number): number {
  const index =
    order === 0
      ? cells.findIndex((cell) => isMatch(cell, wanted))
      : cells.findLastIndex(
          (cell) => typeof cell === typeof wanted && compareCells(cell, wanted) * order <= 0,
        );
  return index < 0 ? fail(NA) : index;
}

export const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

function meets(cell: Cell, criterion: Cell): boolean {
  if (typeof criterion !== 'string') return isMatch(cell, criterion);
  const [, operator = '=', rest] = /^(<>|[<>]=?|=)?([^]*)$/.exec(criterion)!;
  const wanted = readNumber(rest) ?? rest;
  if (operator === '=' || operator === '<>') return isMatch(cell ?? '', wanted) === (operator === '=');
  return typeof cell === typeof wanted && COMPARISONS[operator](compareCells(cell, wanted));
}

const present = (cell: Cell | undefined): Cell => (cell === undefined ? fail(REF) : cell);
const FALSE: Term = { value: () => false };

export const LOGIC: SheetFunctions = {
  TRUE: strict('', () => true),
  FALSE: strict('', () => false),
  NA: strict('', () => fail(NA)),
  NOT: strict('logical', (value: boolean) => !value),
  AND: overLogicals((values) => values.every(Boolean)),
  OR: overLogicals((values) => values.some(Boolean)),
  IF: picking('logical, then, else?', ([test, then, otherwise = FALSE], row) =>
    asBoolean(test.value(row)) ? then : otherwise,
  ),
  IFERROR: fallingBack((cell) => cell instanceof CellError),
  IFNA: fallingBack((cell) => cell === NA),
  IFS: picking('logical, then…', (terms, row) => {
    for (let at = 0; at + 1 < terms.length; at += 2)
      if (asBoolean(terms[at].value(row))) return terms[at + 1];
    return fail(NA);
  }),
  SWITCH: picking('value, case, then…', (terms, row) => {
    const value = terms[0].value(row);
    for (let at = 1; at + 1 < terms.length; at += 2)
      if (compareCells(value, terms[at].value(row)) === 0) return terms[at + 1];
    return terms.length % 2 === 0 ? terms.at(-1)! : fail(NA);
  }),
  CHOOSE: picking(
    'whole, value…',
    (terms, row) => terms[Math.floor(asNumber(terms[0].value(row))) || -1] ?? fail(VALUE),
  ),
  ISBLANK: testing((cell) => cell === null),
  ISERR: testing((cell) => cell instanceof CellError && cell !== NA),
  ISERROR: testing((cell) => cell instanceof CellError),
  ISNA: testing((cell) => cell === NA),
  ISLOGICAL: testing((cell) => typeof cell === 'boolean'),
  ISNUMBER: testing((cell) => typeof cell === 'number'),
  ISTEXT: testing((cell) => typeof cell === 'string'),
  ISNONTEXT: testing((cell) => typeof cell !== 'string'),
  ISREF: {
    parameters: 'value',
    compile:
      ([term]) =>
      () =>
        !!term.cells,
  },
  ISEVEN: strict('whole', (value: number) => value % 2 === 0),
  ISODD: strict('whole', (value: number) => value % 2 !== 0),
  'ERROR.TYPE': testing((cell) => (cell instanceof CellError ? cell.number : fail(NA))),
  COUNT: counting((cell) => typeof cell === 'number'),
  COUNTA: counting((cell) => cell !== null),
  COUNTBLANK: counting((cell) => cell === null || cell === ''),
  COUNTIF: strict(
    'array, value',
    (cells: Cell[][], criterion: Cell) => cells.flat().filter((cell) => meets(cell, criterion)).length,
  ),
  MATCH: strict(
    'value, array, whole?',
    (wanted: Cell, cells: Cell[][], order = 1) => position(wanted, cells.flat(), order) + 1,
  ),
  INDEX: strict('array, whole, whole?', (cells: Cell[][], line: number, column?: number) =>
    present(
      column === undefined && cells.length === 1 ? cells[0][line - 1] : cells[line - 1]?.[(column ?? 1) - 1],
    ),
  ),
  LOOKUP: strict('value, array, array?', (wanted: Cell, cells: Cell[][], results: Cell[][] = cells) =>
    present(results.flat()[position(wanted, cells.flat(), 1)]),
  ),
  VLOOKUP: strict(
    'value, array, whole, logical?',
    (wanted: Cell, cells: Cell[][], column: number, isSorted = true) =>
      present(
        cells[
          position(
            wanted,
            cells.map(([first]) => first),
            Number(isSorted),
          )
        ][column - 1],
      ),
  ),
  HLOOKUP: strict(
    'value, array, whole, logical?',
    (wanted: Cell, cells: Cell[][], line: number, isSorted = true) =>
      present(cells[line - 1]?.[position(wanted, cells[0], Number(isSorted))]),
  ),
};
