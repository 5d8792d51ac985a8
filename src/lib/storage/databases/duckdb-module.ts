// DuckDB's WebAssembly module, beneath the library.
import { encodeUtf8 } from '$lib/data/utf8';
import type { DuckDBModule } from '$duckdb/duckdb-browser-blocking';

/** The library's type for it rests on a package that it does not bring. */
export type Module = DuckDBModule & {
  HEAPU8: Uint8Array;
  HEAPF64: Float64Array;
  _malloc(size: number): number;
  _free(start: number): void;
  ccall(name: string, result: null, types: string[], args: unknown[]): unknown;
};

/** The library puts a statement's parameters on the stack, and a megabyte of them would overwrite what lies beyond. */
export function passTextsOnHeap(module: Module): void {
  const { ccall } = module;
  module.ccall = (name: string, result: null, types: string[], args: unknown[]): unknown => {
    const starts: number[] = [];
    const place = (text: string): number => {
      const bytes = encodeUtf8(`${text}\0`);
      const start = module._malloc(bytes.length) >>> 0;
      if (!start) throw new Error('Out of Memory Error: there is no room for the parameters.');
      starts.push(start);
      module.HEAPU8.set(bytes, start);
      return start;
    };
    try {
      const isText = args.map((arg, index) => types[index] === 'string' && typeof arg === 'string');
      return ccall(
        name,
        result,
        types.map((type, index) => (isText[index] ? 'number' : type)),
        args.map((arg, index) => (isText[index] ? place(arg as string) : arg)),
      );
    } finally {
      for (const start of starts) module._free(start);
    }
  };
}
