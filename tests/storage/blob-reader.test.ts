import { blobReader } from '$lib/storage/host/blob-reader';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const bytes = Buffer.from(Uint32Array.from({ length: 1_200_000 }, (_, index) => index).buffer);
const blob = new Blob([bytes]);

test('reads in order, and with jumps, give the bytes of the blob up to its end', async () => {
  const read = fc.record({
    size: fc.oneof(fc.nat(100), fc.nat(3 << 20)),
    jumpTo: fc.option(fc.nat(bytes.length + 10), { freq: 2 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(read, { maxLength: 8 }), async (reads) => {
      const reader = blobReader(blob);
      let position = 0;
      for (const { size, jumpTo } of reads) {
        position = jumpTo ?? position;
        const into = Buffer.alloc(size);
        const count = await reader.read(into, position);
        expect(into.subarray(0, count).equals(bytes.subarray(position, position + size))).toBe(true);
        position += count;
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
