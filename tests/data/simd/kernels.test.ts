// What the kernels give for numbers and dates is held to the general code in column-text.test.ts.
import { interleave, ByteView } from '$lib/data/cell-copy';
import { columnFromValues, columnValues } from '$lib/data/cells';
import { rowsFlagged, sliceColumn, takeColumn } from '$lib/data/column-rows';
import { makeField } from '$lib/data/field';
import { dateMaskOf, numberPrintMask, numberReadMask } from '$lib/data/field-masks';
import { packFilled, rangesOf } from '$lib/data/kernels/ranges';
import { simdDatePrinter, simdDateReader } from '$lib/data/simd/dates';
import { MIN_SIMD_ROWS } from '$lib/data/simd/machine';
import { simdNumberPrinter, simdNumberReader } from '$lib/data/simd/numbers';
import { simdTake } from '$lib/data/simd/rows';
import { encodeUtf8 } from '$lib/data/utf8';
import { Encloser } from '$lib/formats/csv/print';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BINARY_PATH, compileKernels } from '../../../scripts/build-wasm';

const repeated = (values) => Array.from({ length: MIN_SIMD_ROWS }, (_, row) => values[row % values.length]);
// Sliced, so that the offsets do not start at 0.
const textColumn = (texts) =>
  sliceColumn(columnFromValues('String', ['x', ...texts, ',']), 1, texts.length + 1);
const textsOf = (column) => columnValues(column, 'String');

const cell = fc.option(
  fc.string({ unit: fc.constantFrom('a', 'é', ',', '"', '\n', '\r', 'x'.repeat(15)), maxLength: 6 }),
);
const cells = fc.array(cell, { minLength: MIN_SIMD_ROWS, maxLength: MIN_SIMD_ROWS + 20, size: 'max' });

describe('the WebAssembly kernels', () => {
  test('are those of the sources (else run `npm run build:wasm`)', async () => {
    expect(readFileSync(BINARY_PATH, 'utf8').replaceAll('\r\n', '\n')).toBe(await compileKernels());
  }, 60_000);

  test.each([
    ['Integer', { mask: '#' }, ['7', '-12345678', '1234567890123456'], [7n, -12345678n, 1234567890123456n]],
    ['Number', { mask: '0.00' }, ['0.50', '-347.41', '123456789.25'], [0.5, -347.41, 123456789.25]],
    ['Number', { mask: '#,##0.0#', decimal: ',', grouping: '.' }, ['1.234.567,5', '0,25'], [1234567.5, 0.25]],
    ['Date', { mask: 'dd/MM/yyyy', timeZone: 'UTC' }, ['29/02/2024'], [Date.UTC(2024, 1, 29)]],
    ['Date', { timeZone: 'Europe/Paris' }, ['2024/03/31 03:00:01.002'], [Date.UTC(2024, 2, 31, 1, 0, 1, 2)]],
  ])('take %s in %j, with nulls', (type, options, someTexts, someValues) => {
    const field = makeField('f', type, options);
    const [texts, values] = [someTexts, someValues].map((some) => repeated([...some, null]));
    const [read, print] =
      type === 'Date'
        ? [simdDateReader(dateMaskOf(field)), simdDatePrinter(dateMaskOf(field))]
        : [simdNumberReader(numberReadMask(field), type), simdNumberPrinter(numberPrintMask(field))];
    expect(columnValues(read(rangesOf(textColumn(texts))), type)).toEqual(values);
    expect(textsOf(print(columnFromValues(type, values)))).toEqual(texts);
  });

  test.each([
    ['String', cell],
    ['Integer', fc.option(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))],
    ['Number', fc.double()],
  ])('take any rows of %s', (type, value) => {
    const picks = fc.array(fc.integer({ min: -1, max: 9 }), { minLength: MIN_SIMD_ROWS });
    fc.assert(
      fc.property(fc.array(value, { minLength: 11 }), picks, (values, rows) => {
        const column = sliceColumn(columnFromValues(type, values), 1, 11);
        expect(columnValues(simdTake(column, Int32Array.from(rows)), type)).toEqual(
          rows.map((row) => (row < 0 ? null : values[row + 1])),
        );
      }),
    );
  });

  test('leave a few rows of any length to the TypeScript kernel', () => {
    const texts = fc.array(fc.option(fc.string({ maxLength: 150, size: 'max' })), { minLength: 5 });
    fc.assert(
      fc.property(texts, fc.array(fc.integer({ min: -1, max: 4 })), (texts, rows) => {
        expect(textsOf(takeColumn(textColumn(texts), Int32Array.from(rows)))).toEqual(
          rows.map((row) => texts[row] ?? null),
        );
      }),
    );
  });

  test('list the flagged rows', () => {
    fc.assert(
      fc.property(fc.uint8Array({ max: 1, minLength: MIN_SIMD_ROWS }), fc.nat(1), (flags, wanted) => {
        expect([...rowsFlagged(flags, wanted)]).toEqual(
          [...flags.keys()].filter((row) => flags[row] === wanted),
        );
      }),
    );
  });

  test('pack cells, with null for the empty ones', () => {
    fc.assert(
      fc.property(cells, (texts) => {
        expect(textsOf(packFilled(rangesOf(textColumn(texts))))).toEqual(texts.map((text) => text || null));
      }),
    );
  });

  test('enclose the cells that need it', () => {
    const encloser = new Encloser({ separator: ',', enclosure: '"' });
    const mostlyPlain = fc
      .tuple(cell, fc.nat(MIN_SIMD_ROWS - 1))
      .map(([text, row]) => repeated(['a']).with(row, text));
    fc.assert(
      fc.property(fc.oneof(cells, mostlyPlain), fc.boolean(), (texts, always) => {
        const enclose = (text) =>
          text && (always || /[,"\r\n]/.test(text)) ? `"${text.replaceAll('"', '""')}"` : text;
        expect(textsOf(encloser.enclose(textColumn(texts), always))).toEqual(texts.map(enclose));
      }),
    );
  });

  test('put cells side by side', () => {
    fc.assert(
      fc.property(cells, fc.constantFrom('', ',', '-'.repeat(16), '-'.repeat(17)), (texts, gap) => {
        const reversed = texts.toReversed();
        const values = new Uint8Array(20_000);
        const columns = [texts, reversed].map(textColumn);
        const offsets = interleave(
          columns,
          [gap, '\r\n'].map(encodeUtf8),
          texts.length,
          new ByteView(values),
        );
        expect(textsOf({ layout: 'bytes', length: texts.length, validity: null, offsets, values })).toEqual(
          texts.map((text, row) => `${text ?? ''}${gap}${reversed[row] ?? ''}\r\n`),
        );
      }),
    );
  });

  test('decline what does not fit their memory, and work again afterwards', () => {
    const rows = new Int32Array(4096);
    expect(simdTake(textColumn(['x'.repeat(5000)]), rows)).toBeNull();
    expect(textsOf(simdTake(textColumn(['x']), rows))).toEqual(Array(4096).fill('x'));
  });

  test('do not take a size that wraps for a small one', () => {
    const column = textColumn(['x'.repeat(1 << 20)]);
    expect(() => takeColumn(column, new Int32Array(4096))).toThrow('over 2 GB in one field');
  });

  test('are done without where WebAssembly is forbidden', async () => {
    const compile = vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
      throw new WebAssembly.CompileError('Refused');
    });
    onTestFinished(() => compile.mockRestore());
    vi.resetModules();
    const { formatColumn, parseColumn } = await import('$lib/data/column-text');
    const [field, texts] = [makeField('f', 'Number', { mask: '0.00' }), repeated(['1.50', null])];
    expect(textsOf(formatColumn(parseColumn(textColumn(texts), field, vi.fn()), field))).toEqual(texts);
    expect(compile).toHaveBeenCalledOnce();
  });
});
