import type { BytesColumn } from '../column';

/** How far past the end of a cell a kernel may read. */
export const PADDING = 8;

/** A column's bytes, for reading in whole words. They are copied only if their buffer ends too soon. */
export function paddedView({ values, offsets, length }: BytesColumn): DataView {
  const size = offsets[length] + PADDING;
  if (values.byteOffset + size <= values.buffer.byteLength)
    return new DataView(values.buffer, values.byteOffset, size);
  const copy = new Uint8Array(size);
  copy.set(values.subarray(offsets[0], offsets[length]), offsets[0]);
  return new DataView(copy.buffer);
}
