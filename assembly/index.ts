// The WebAssembly kernels, in AssemblyScript. src/lib/data/simd/kernels.ts declares the same functions to TypeScript.
// A `usize` is an address. Every array has 64 spare bytes on each side, so loads and stores may run over its ends.

/** Where the constants end and the caller's memory begins. */
export const firstFree: usize = __heap_base;

export { interleave, markFilled, measureRanges, packRanges } from './cells';
export { printDates, readDates, shiftTimes } from './dates';
export { encloseCells, holdsAny } from './enclose';
export { printNumbers } from './print-numbers';
export { readNumbers } from './read-numbers';
export { listFlagged, takeRanges, takeValidity, takeValues, testOrder } from './rows';
export { scanRows, undoubleCells } from './scan';
export { isValidUtf8 } from './utf8';
