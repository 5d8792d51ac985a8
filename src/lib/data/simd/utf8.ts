import type { Machine } from './machine';

const VECTOR_BYTES = 16;

/** It clears the bytes around the copy of the text, so that must not be a part of a longer one that is held. */
export function simdIsValidUtf8(machine: Machine, bytes: Uint8Array, start: number, end: number): boolean {
  const text = machine.putText(bytes, start, end);
  machine.bytes
    .fill(0, text + start - VECTOR_BYTES, text + start)
    .fill(0, text + end, text + end + VECTOR_BYTES);
  return machine.kernels.isValidUtf8(text + start, end - start) === 1;
}
