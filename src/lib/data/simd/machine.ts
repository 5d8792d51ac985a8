// Runs the WebAssembly kernels of this thread. Whatever they decline is done by the TypeScript ones beside them.
import type { BytesColumn, FixedColumn } from '../column';
import { BINARY } from './binary';
import type { Address, Kernels } from './kernels';

/** For fewer rows, copying in and out costs more than it saves. So a small run never compiles the kernels. */
export const MIN_SIMD_ROWS = 64;

// Kernels load and store whole vectors, past either end of an array.
const MARGIN = 64;

class MemoryFull extends Error {}

type Values = Uint8Array | Int32Array | Float64Array;

/** The kernels and their memory, which is a stack: what a piece of work allocates is freed when it returns. */
export class Machine {
  readonly bytes: Uint8Array;
  readonly ints: Int32Array;
  readonly doubles: Float64Array;
  private top: Address;
  /** 0 unless `lending`. */
  private lentUpTo: Address = 0;
  private held: { bytes: Uint8Array; start: number; end: number; text: Address } | undefined;

  constructor(readonly kernels: Kernels) {
    const { buffer } = kernels.memory;
    this.bytes = new Uint8Array(buffer);
    this.ints = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.top = aligned(kernels.firstFree.value + MARGIN);
  }

  /** Null if the memory is too small for the work. */
  run<Result>(work: (machine: Machine) => Result): Result | null {
    const { top, held } = this;
    try {
      return work(this);
    } catch (error) {
      if (error instanceof MemoryFull) return null;
      throw error;
    } finally {
      this.top = Math.max(top, this.lentUpTo);
      this.held = held;
    }
  }

  /** The bytes are not cleared. */
  allocate(size: number): Address {
    const address = this.top;
    if (address + size + 2 * MARGIN > this.bytes.length) throw new MemoryFull();
    this.top = aligned(address + size + MARGIN);
    return address;
  }

  /** The address of a copy, or of what is lent, or 0 for null. */
  put(values: Values | null): Address {
    if (values === null) return 0;
    if (values.buffer === this.bytes.buffer) return values.byteOffset;
    const address = this.allocate(values.byteLength);
    const whole =
      values instanceof Uint8Array ? this.bytes : values instanceof Int32Array ? this.ints : this.doubles;
    whole.set(values, address / values.BYTES_PER_ELEMENT);
    return address;
  }

  /** Copies a part of `bytes`, and returns the address that positions in `bytes` count from. */
  putText(bytes: Uint8Array, start: number, end: number): Address {
    const { held } = this;
    if (held?.bytes === bytes && held.start <= start && end <= held.end) return held.text;
    return this.put(bytes.subarray(start, end)) - start;
  }

  /** As `putText`, and that finds the copy again until this work ends. `bytes` must not change meanwhile. */
  holdText(bytes: Uint8Array, start: number, end: number): Address {
    this.held = { bytes, start, end, text: this.putText(bytes, start, end) };
    return this.held.text;
  }

  intAt(array: Address, index: number): number {
    return this.ints[(array >> 2) + index];
  }

  /** Not copied. */
  intsAt(array: Address, count: number): Int32Array {
    return this.ints.subarray(array >> 2, (array >> 2) + count);
  }

  copyInts(array: Address, count: number): Int32Array {
    return this.ints.slice(array >> 2, (array >> 2) + count);
  }

  validityAt(bits: Address, length: number): Uint8Array {
    return this.bytes.slice(bits, bits + ((length + 7) >> 3));
  }

  numberColumn(
    layout: 'int64' | 'float64',
    length: number,
    values: Address,
    validity: Uint8Array | null,
  ): FixedColumn {
    const isLent = this.lends(values + 8 * length);
    if (layout === 'int64')
      return {
        layout,
        length,
        validity,
        values: isLent ? this.intsAt(values, 2 * length) : this.copyInts(values, 2 * length),
      };
    const doubles = this.doubles.subarray(values >> 3, (values >> 3) + length);
    return { layout, length, validity, values: isLent ? doubles : doubles.slice() };
  }

  /** `text` must lie above `offsets`. */
  textColumn(length: number, offsets: Address, text: Address, validity: Uint8Array | null): BytesColumn {
    const end = text + this.intAt(offsets, length);
    return this.lends(end)
      ? {
          layout: 'bytes',
          length,
          validity,
          offsets: this.intsAt(offsets, length + 1),
          values: this.bytes.subarray(text, end),
        }
      : {
          layout: 'bytes',
          length,
          validity,
          offsets: this.copyInts(offsets, length + 1),
          values: this.bytes.slice(text, end),
        };
  }

  /** Within `lending`, keeps all below `end` from being freed. */
  private lends(end: Address): boolean {
    if (this.lentUpTo > 0) this.lentUpTo = Math.max(this.lentUpTo, aligned(end + MARGIN));
    return this.lentUpTo > 0;
  }

  /** New columns stay in the kernels' memory while `work` lasts, so it must not keep or return them. */
  lending<Result>(work: () => Result): Result {
    const { top, lentUpTo } = this;
    this.lentUpTo = top;
    try {
      return work();
    } finally {
      this.top = top;
      this.lentUpTo = lentUpTo;
    }
  }
}

function aligned(address: Address): Address {
  return (address + 15) & ~15;
}

function start(): Machine | null {
  try {
    const binary = Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0));
    return new Machine(
      new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernels,
    );
  } catch {
    // A content security policy may forbid WebAssembly, and a platform may lack it or the address space for it.
    return null;
  }
}

let machine: Machine | null | undefined;

/** Null where the kernels cannot help. `work` may be cut short at any allocation, so it changes nothing before its last. */
export function withSimd<Result>(rows: number, work: (machine: Machine) => Result | null): Result | null {
  if (rows < MIN_SIMD_ROWS) return null;
  if (machine === undefined) machine = start();
  return machine && machine.run(work);
}

/** Does `work`, which must not keep or return the columns that it makes. They need not be copied out, then. */
export function withLentColumns<Result>(rows: number, work: () => Result): Result {
  if (rows >= MIN_SIMD_ROWS && machine === undefined) machine = start();
  return machine ? machine.lending(work) : work();
}
