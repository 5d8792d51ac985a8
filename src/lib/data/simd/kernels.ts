/** A position in the WebAssembly memory. */
export type Address = number;

/** What assembly/index.ts exports. The sources there describe each function. A result of `bool` is 0 or 1. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly firstFree: WebAssembly.Global;
  measureRanges(starts: Address, ends: Address, count: number, results: Address): void;
  markFilled(starts: Address, ends: Address, count: number, validity: Address): number;
  packRanges(
    text: Address,
    starts: Address,
    ends: Address,
    count: number,
    offsets: Address,
    to: Address,
  ): void;
  testOrder(
    left: Address,
    leftValidity: Address,
    right: Address,
    rightValidity: Address,
    step: number,
    count: number,
    areIntegers: boolean,
    outcomes: number,
    nullOutcomes: number,
    flags: Address,
  ): void;
  listFlagged(flags: Address, count: number, wanted: number, rows: Address): number;
  takeValues(values: Address, rows: Address, count: number, to: Address): void;
  takeRanges(offsets: Address, rows: Address, count: number, starts: Address, ends: Address): void;
  takeValidity(validity: Address, rows: Address, count: number, to: Address): number;
  shiftTimes(
    times: Address,
    first: number,
    count: number,
    offsets: Address,
    slots: number,
    sign: number,
  ): number;
  interleave(table: Address, columns: number, count: number, offsets: Address, to: Address): void;
  isValidUtf8(start: Address, size: number): number;
  scanRows(
    text: Address,
    start: number,
    size: number,
    separator: number,
    enclosure: number,
    width: number,
    maxRows: number,
    stride: number,
    cells: Address,
    firstLine: number,
    lines: Address,
    escaped: Address,
    results: Address,
  ): number;
  undoubleCells(
    text: Address,
    enclosure: number,
    escaped: Address,
    count: number,
    width: number,
    stride: number,
  ): void;
  holdsAny(start: Address, size: number, one: number, other: number): number;
  encloseCells(
    text: Address,
    cells: Address,
    count: number,
    separator: number,
    enclosure: number,
    always: boolean,
    offsets: Address,
    to: Address,
  ): number;
  readNumbers(
    text: Address,
    starts: Address,
    ends: Address,
    count: number,
    point: number,
    grouping: number,
    asIntegers: boolean,
    values: Address,
  ): number;
  printNumbers(
    values: Address,
    validity: Address,
    count: number,
    areIntegers: boolean,
    mask: Address,
    offsets: Address,
    to: Address,
  ): number;
  readDates(
    text: Address,
    starts: Address,
    ends: Address,
    count: number,
    layout: Address,
    times: Address,
  ): number;
  printDates(
    times: Address,
    validity: Address,
    count: number,
    layout: Address,
    offsets: Address,
    to: Address,
  ): number;
}
