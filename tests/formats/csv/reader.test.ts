import { withSimd } from '$lib/data/simd/machine';
import { simdIsValidUtf8 } from '$lib/data/simd/utf8';
import { decodeUtf8 } from '$lib/data/utf8';
import { CsvReader } from '$lib/formats/csv/reader';
import { MAX_ROW_BYTES } from '$lib/formats/text/line-reader';
import { CsvScanner } from '$lib/formats/csv/scanner';
import { encodingNamed } from '$lib/formats/text/encodings';
import { TextSource } from '$lib/formats/text/text-source';
import { isValidUtf8 } from '$lib/formats/text/utf8-bytes';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

async function read(content, options = {}) {
  const { separator = ',', enclosure = '"', width = 3, encoding = '', piece = 1000, maxRows = 100 } = options;
  const bytes = Buffer.from(content);
  const file = {
    size: bytes.length,
    read: async (into, at) => bytes.copy(into, 0, Math.min(at, bytes.length)),
  };
  const source = await TextSource.open(file, encodingNamed(encoding));
  const scanner = new CsvScanner({ separator, enclosure }, width, maxRows);
  scanner.breaksInCells = options.breaksInCells ?? false;
  const reader = new CsvReader(source.stream(), scanner, (line) => `line ${line}`, piece);
  const [rows, lines, cellCounts] = [[], [], []];
  while (await reader.next(maxRows)) {
    const columns = Array.from({ length: width }, (_, column) => scanner.cells(column));
    for (let row = 0; row < scanner.rows; row++) {
      rows.push(columns.map(({ bytes, starts, ends }) => decodeUtf8(bytes, starts[row], ends[row])));
      lines.push(scanner.lines[row]);
      cellCounts.push(scanner.cellCounts[row]);
    }
  }
  return { rows, lines, cellCounts, stray: scanner.firstLineWithStrayText };
}

describe('the CSV reader', () => {
  test.each([
    ['an enclosure inside a plain cell', 'a"b,c"d,e', ['a"b|c"d|e']],
    ['a space before an enclosure', ' "a,b",c', [' "a|b"|c']],
    ['text after an enclosure', '"a"b,"a"b"c",d', ['a"|a"b"c|d']],
    ['doubled enclosures', 'a""b,"""","a""""b"', ['a""b|"|a""b']],
    ['too few and too many cells', 'a\n1,2,3,4\n', ['a||', '1|2|3']],
    ['one empty line of a Unix file', 'a,b,c\n\nx,y,z\n\n', ['a|b|c', 'x|y|z']],
    ['an empty line of a Windows file', 'a,b,c\r\n\r\nx,y,z', ['a|b|c', '||', 'x|y|z']],
    ['empty lines after a row that is too wide', 'a,b,c,d\r\n\r\n\r\nx,y,z', ['a|b|c', 'x|y|z']],
    ['CR alone', 'a,b,c\rx,y,z\r', ['a|b|c', 'x|y|z']],
  ])("gives Hop's rows for %s", async (_, content, expected) => {
    expect((await read(content)).rows.map((row) => row.join('|'))).toEqual(expected);
  });

  test('can take bare line breaks as text until the last cell', async () => {
    const { rows } = await read('a\nb,c,d\nx,y,z', { breaksInCells: true });
    expect(rows).toEqual([
      ['a\nb', 'c', 'd'],
      ['x', 'y', 'z'],
    ]);
  });

  test('counts the lines of the file, not its rows', async () => {
    expect((await read('a\r\n"b\r\nc"\r\nd\n\ne')).lines).toEqual([1, 2, 4, 6]);
  });

  test('refuses an enclosure that never closes', async () => {
    await expect(read('a\n"b\nc\n')).rejects.toThrow('An enclosure opens in the row at line 2');
  });

  test('refuses a row past the limit', async () => {
    await expect(read(Buffer.alloc(MAX_ROW_BYTES + 9, 'x'))).rejects.toThrow(
      'line 1 is longer than the limit of 64 MB',
    );
  }, 30_000);

  test('reads back any table, in any dialect and encoding, however it is cut into pieces', async () => {
    const cell = fc.string({
      unit: fc.constantFrom('a', 'é', '😀', ',', '|', '~', '"', '¤', '\n', '\r', ' '),
      maxLength: 5,
    });
    const encode = {
      'UTF-8': (text) => Buffer.from(text),
      'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
      'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    };
    const options = fc.record({
      separator: fc.constantFrom(',', '|~', 'é'),
      enclosure: fc.constantFrom('"', '¤', '<>'),
      encoding: fc.constantFrom(...Object.keys(encode)),
      piece: fc.constantFrom(1, 2, 7, 1000),
      maxRows: fc.constantFrom(1, 3, 100),
      lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(cell, cell, cell)), options, async (rows, options) => {
        const { separator, enclosure: mark, lineEnd, encoding } = options;
        const print = (text) =>
          /^[a😀 ]*$/u.test(text) ? text : mark + text.replaceAll(mark, mark + mark) + mark;
        const content = rows.map((row) => row.map(print).join(separator) + lineEnd).join('');
        expect((await read(encode[encoding](content), options)).rows).toEqual(rows);
      }),
      { numRuns: 300 },
    );
  });

  test('gives the same outcome for any bytes, however they are cut into pieces', async () => {
    const junk = fc.array(fc.constantFrom(0x22, 0x22, 0x2c, 0x0a, 0x0d, 0x61, 0xc3, 0xa9, 0), {
      maxLength: 40,
      size: 'max',
    });
    const outcome = (bytes, options) => read(bytes, options).catch((error) => error.message);
    await fc.assert(
      fc.asyncProperty(junk, fc.boolean(), async (bytes, breaksInCells) => {
        const whole = await outcome(bytes, { breaksInCells });
        expect(await outcome(bytes, { breaksInCells, piece: 1, maxRows: 1 })).toEqual(whole);
        if (typeof whole === 'string') expect(whole).toContain('never closed');
      }),
      { numRuns: 1000 },
    );
  });

  test('scans long runs of any bytes as it does row by row', async () => {
    const pieces = [
      '"',
      '""',
      '"a,\nb"',
      ',',
      ',',
      ',"',
      '\n',
      '\n',
      '\r\n',
      '\r',
      'a',
      'é',
      '😀',
      'x'.repeat(20),
    ];
    const junk = fc.string({ unit: fc.constantFrom(...pieces), minLength: 40, maxLength: 300, size: 'max' });
    const options = fc.record({ enclosure: fc.constantFrom('"', ''), width: fc.constantFrom(1, 3) });
    const outcome = (text, options) => read(text, options).catch((error) => error.message);
    await fc.assert(
      fc.asyncProperty(junk, options, async (text, options) => {
        for (const whole of [text, `${text}"`])
          expect(await outcome(whole, options)).toEqual(await outcome(whole, { ...options, maxRows: 1 }));
      }),
      { numRuns: Number(process.env.RUNS ?? 300) },
    );
  });

  test('keeps its place across many windows of the WebAssembly kernel', async () => {
    const rows = Array.from({ length: 9000 }, (_, row) => [`${row}`, `say "${row}"\n`, 'é'.repeat(row % 40)]);
    rows[4000][2] = 'x'.repeat(200_000);
    const content = rows.map(([a, b, c]) => `${a},"${b.replaceAll('"', '""')}",${c}\r\n`).join('');
    const result = await read(content, { piece: 1 << 20, maxRows: 4096 });
    expect(result.rows).toEqual(rows);
    expect(result.lines).toEqual(rows.map((_, row) => 2 * row + 1));
  });

  test('judges UTF-8 as the platform does', () => {
    const bytes = fc.array(
      fc.constantFrom(
        0x41,
        0x80,
        0x8f,
        0x90,
        0x9f,
        0xa0,
        0xbf,
        0xc0,
        0xc1,
        0xc2,
        0xe0,
        0xed,
        0xf0,
        0xf4,
        0xf5,
      ),
      { maxLength: 5 },
    );
    fc.assert(
      fc.property(bytes, fc.nat(20), (list, lead) => {
        const buffer = Buffer.from([...Buffer.alloc(lead, 'a'), ...list]);
        const isValid = !buffer.toString().includes('\ufffd');
        expect(isValidUtf8(buffer, 0, buffer.length)).toBe(isValid);
        expect(withSimd(Infinity, (machine) => simdIsValidUtf8(machine, buffer, 0, buffer.length))).toBe(
          isValid,
        );
      }),
      { numRuns: 5000 },
    );
  });
});
