import { UserError } from '$lib/data/errors';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';
import { bytesReader } from '$lib/engine/whole-files';
import { LineSplitter } from '$lib/formats/csv/line-splitter';
import { parseIni, parseProperties, printProperties } from '$lib/formats/properties';
import { encodingNamed, UTF_8 } from '$lib/formats/text/encodings';
import { fixedWidthCutter } from '$lib/formats/text/fixed-width';
import { LineBatch } from '$lib/formats/text/line-batch';
import { LineReader, MAX_ROW_BYTES } from '$lib/formats/text/line-reader';
import { TextSource } from '$lib/formats/text/text-source';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const options = { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 120, size: 'max' });
const WIDTH = 3;

async function rowsOf(bytes, split, { format = 'mixed', findEnd = undefined, readBytes = undefined } = {}) {
  const stream = (await TextSource.open(bytesReader(bytes), UTF_8)).stream();
  const lines = new LineReader(stream, format, (line) => `line ${line}`, findEnd, readBytes);
  const batch = new LineBatch(250);
  try {
    while (await lines.fill()) {
      while (lines.take()) {
        batch.appendBytes(lines.bytes, lines.start, lines.end);
        batch.endRow(lines.line);
      }
    }
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
  const table = split(batch);
  return Array.from({ length: batch.rows }, (_, row) =>
    Array.from({ length: WIDTH }, (_, column) => table.cells(column)).map(({ bytes, starts, ends }) =>
      decodeUtf8(bytes, starts[row], ends[row]),
    ),
  );
}

test('any delimited text gives the same cells on both paths, however it is cut into pieces', async () => {
  const cases = fc.record({
    text: textOf('a', 'a', 'é', ';', ';', '"', '";', ';"', '\\', '\n', '\r\n'),
    separator: fc.constantFrom(';', ';;', 'é'),
    enclosure: fc.constantFrom('"', '', '""', 'é'),
    escape: fc.constantFrom('', '\\', '"'),
    format: fc.constantFrom('mixed', 'Unix', 'DOS'),
    breaks: fc.boolean(),
    readBytes: fc.integer({ min: 1, max: 9 }),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ text, format, breaks, readBytes, ...dialect }) => {
      const read = (isSlow) => {
        const splitter = new LineSplitter(dialect, WIDTH, isSlow);
        const findEnd = breaks ? splitter.findLineEnd : undefined;
        return rowsOf(encodeUtf8(text), (batch) => splitter.split(batch), {
          format,
          findEnd,
          readBytes: isSlow ? readBytes : undefined,
        });
      };
      expect(await read(false)).toEqual(await read(true));
    }),
    options,
  );
});

test('fixed widths cut any text as a string is sliced, and any bytes without a crash', async () => {
  const spans = fc.array(fc.record({ position: fc.nat(9), length: fc.nat(9) }), {
    minLength: WIDTH,
    maxLength: WIDTH,
  });
  await fc.assert(
    fc.asyncProperty(textOf('a', ' ', 'é', '€'), fc.uint8Array(), spans, async (text, bytes, spans) => {
      const expected = spans.map(({ position, length }) => text.slice(position, position + length));
      expect(await rowsOf(encodeUtf8(`${text}\n`), fixedWidthCutter(spans))).toEqual([expected]);
      expect(await rowsOf(bytes, fixedWidthCutter(spans, encodingNamed('UTF-16')))).toBeInstanceOf(Array);
    }),
    options,
  );
});

test('any properties read back, and any text parses', () => {
  const text = textOf('a', 'u', '0', 'é', '😀', ' ', '\t', '\\', '=', ':', '#', '\n', '\r', '[', ']', '${a}');
  fc.assert(
    fc.property(text, text, text, (key, value, comment) => {
      expect(parseProperties(printProperties(new Map([[key, value]]), [comment]))).toEqual([[key, value]]);
      expect(parseProperties(value).length + parseIni(value).size).toBeLessThanOrEqual(2 * value.length);
    }),
    options,
  );
});

test('a line past the limit is refused', async () => {
  const message = await rowsOf(new Uint8Array(MAX_ROW_BYTES + 2).fill(0x61), undefined);
  expect(message).toBe('The row at line 1 is longer than the limit of 64 MB.');
});
