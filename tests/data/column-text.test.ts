import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { columnFromValues, columnValues } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { sliceColumn } from '$lib/data/column-rows';
import { convertColumn, formatColumn, parseColumn, parseRanges } from '$lib/data/column-text';
import { textFormatter, textParser, valueConverter } from '$lib/data/convert';
import { throwProblem, ValueError } from '$lib/data/errors';
import { makeField } from '$lib/data/field';
import { MIN_SIMD_ROWS } from '$lib/data/simd/machine';
import { encodeUtf8 } from '$lib/data/utf8';
import { configureValues } from '$lib/data/value-options';

const RUNS = { numRuns: Number(process.env.RUNS ?? 500) };
const FAULT = Symbol('fault');

const oneOf = fc.constantFrom;
const orNull = (arbitrary) => fc.option(arbitrary, { freq: 10 });
// Long columns go to the WebAssembly kernels. One odd cell makes them decline, so those repeat a few cells.
const listOf = (arbitrary) =>
  fc.oneof(
    fc.array(arbitrary, { maxLength: 30, size: 'max' }),
    fc
      .tuple(fc.array(arbitrary, { minLength: 1, maxLength: 3 }), fc.nat(9))
      .map(([few, more]) => Array.from({ length: MIN_SIMD_ROWS + more }, (_, row) => few[row % few.length])),
  );
const rowsOf = (arbitrary) => listOf(orNull(arbitrary));

const numberOptions = fc.record({
  mask: oneOf(
    ...[undefined, '', '#', '#.#', '0.00', '#,##0.00', '$#,##0.00', '00000000.00', ' #', '#.00', '#.', '#,#'],
    ...['#,##0.###;(#,##0.###)', '0.00 €', '0.0;0.0-', '0.###E0', '0%', '0.####################', "0'0'"],
    ...['#,##0', '0,000.0#', '0000000000000000.0000000000000000'],
  ),
  decimal: oneOf(undefined, ',', '٫'),
  grouping: oneOf(undefined, '.', ' ', '\u00a0'),
  rounding: oneOf(undefined, undefined, 'half_up', 'half_down', 'up', 'floor', 'unnecessary'),
  trim: oneOf('none', 'both', 'left'),
  length: oneOf(-1, 7),
  lenientNumber: fc.boolean(),
});

const dateOptions = fc.record({
  mask: oneOf(
    ...[undefined, 'yyyy-MM-dd', 'yyyy-MM-dd HH:mm:ss', 'dd/MM/yyyy', 'yyyyMMddHHmmss', 'M/d/yy', 'yyMMdd'],
    ...["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXX", 'yyyy-dd-MM HH:mm:ss.S', 'HH:mm'],
    ...['yyyy年M月d日', 'd MMM y', 'yyyy-MM-dd HH:mm:ss.SSSSSSSSS', 'dd.MM.yyyy HH', 'yyyy-MM-dd mm'],
  ),
  timeZone: oneOf(undefined, 'Europe/Paris', 'America/St_Johns', 'GMT+02:00'),
  lenientDate: fc.boolean(),
  trim: oneOf('none', 'both'),
});

const HOURS = 3_600_000;
const instants = fc.oneof(
  fc.integer({ min: -3e12, max: 4e12 }),
  fc.integer({ min: -1e14, max: 3e14 }),
  fc.integer({ min: -30 * HOURS, max: 30 * HOURS }).map((shift) => Date.UTC(2024, 2, 31) + shift),
  fc.integer({ min: -30 * HOURS, max: 30 * HOURS }).map((shift) => Date.UTC(2024, 9, 27) + shift),
);

const VALUES = {
  Integer: fc.oneof(
    fc.integer().map(BigInt),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.bigInt(-(2n ** 54n), 2n ** 54n),
  ),
  Number: fc.oneof(
    fc.double(),
    fc.double({ min: -1e7, max: 1e7 }),
    fc.tuple(fc.integer(), fc.nat(12)).map(([units, places]) => units / 10 ** places),
    fc
      .tuple(fc.integer({ min: -999, max: 99999 }), fc.nat(3))
      .map(([units, places]) => (units + 0.5) / 10 ** places),
    fc.tuple(fc.maxSafeInteger(), fc.nat(16)).map(([units, places]) => units / 10 ** places),
    oneOf(0.49999999999999994, -0, 999999999.9999999),
  ),
  Date: instants,
  Timestamp: fc
    .tuple(instants, fc.nat(999_999))
    .map(([millis, nanos]) => BigInt(millis) * 1_000_000n + BigInt(nanos)),
};

function plainly(convert, value) {
  try {
    return convert(value);
  } catch (error) {
    if (error instanceof ValueError) return FAULT;
    throw error;
  }
}

function byColumn(type, convert) {
  const faults = [];
  const values = columnValues(
    convert(({ row }) => faults.push(row)),
    type,
  );
  return values.map((value, row) => (value === null && faults.includes(row) ? FAULT : value));
}

const slips = fc.option(
  fc.tuple(fc.nat(30), fc.nat(1), oneOf('', ' ', '-', ',', '.', '0', '2', '9', 'E', 'x', '٣', '\u2003')),
  { freq: 2 },
);

function spoil(text, slip) {
  if (typeof text !== 'string') return null;
  if (!slip) return text;
  const at = slip[0] % (text.length + 1);
  return text.slice(0, at) + slip[2] + text.slice(at + slip[1]);
}

describe.each(Object.keys(VALUES))('a column of %s', (type) => {
  const options = type === 'Date' || type === 'Timestamp' ? dateOptions : numberOptions;
  const fields = options.map((chosen) => makeField('f', type, chosen));

  test('prints as its values do one by one', () => {
    fc.assert(
      fc.property(fields, rowsOf(VALUES[type]), (field, values) => {
        const printed = byColumn('String', (report) =>
          formatColumn(columnFromValues(type, values), field, report),
        );
        expect(printed).toEqual(values.map((value) => plainly(textFormatter(field), value)));
      }),
      RUNS,
    );
  });

  test('reads as its cells do one by one', () => {
    fc.assert(
      fc.property(fields, listOf(fc.tuple(orNull(VALUES[type]), slips)), (field, rows) => {
        const texts = rows.map(([value, slip]) => spoil(plainly(textFormatter(field), value), slip));
        const column = sliceColumn(columnFromValues('String', ['1', ...texts, '2']), 1, texts.length + 1);
        const read = byColumn(type, (report) => parseColumn(column as BytesColumn, field, report));
        expect(read).toEqual(texts.map((text) => plainly(textParser(field), text)));
      }),
      RUNS,
    );
  });

  test('converts as its values do one by one', () => {
    const targets = oneOf('Integer', 'Number', 'BigNumber', 'String', 'Boolean', 'UUID');
    fc.assert(
      fc.property(fields, targets, rowsOf(VALUES[type]), (from, target, values) => {
        const to = makeField('to', target);
        const converted = byColumn(target, (report) =>
          convertColumn(columnFromValues(type, values), from, to, report),
        );
        expect(converted).toEqual(values.map((value) => plainly(valueConverter(from, to), value)));
      }),
    );
  });
});

describe('text', () => {
  afterEach(() => configureValues({}));
  const text = (...values) => columnFromValues('String', values) as BytesColumn;

  test('is not copied unless it is trimmed, and is null where it is empty', () => {
    const column = text('a', '', null, 'é');
    const read = parseColumn(
      { ...column, pending: makeField('s', 'String') },
      makeField('s', 'String', { trim: 'both' }),
      throwProblem,
    );
    expect(read.values).toBe(column.values);
    expect(read).not.toHaveProperty('pending');
    expect(columnValues(read, 'String')).toEqual(['a', null, null, 'é']);
  });

  test('stays empty where that is set to differ from null', () => {
    configureValues({ HOP_EMPTY_STRING_DIFFERS_FROM_NULL: 'Y' });
    expect(
      columnValues(parseColumn(text('', null), makeField('s', 'String'), throwProblem), 'String'),
    ).toEqual(['', null]);
  });

  test('is trimmed as its cells are one by one', () => {
    const cells = fc.string({
      unit: oneOf(' ', '\t', '\u001f', '\u0001', '\u00a0', '\u2003', '\u3000', 'a', '€', '😀'),
    });
    fc.assert(
      fc.property(rowsOf(cells), oneOf('none', 'left', 'right', 'both'), (texts, trim) => {
        const field = makeField('s', 'String', { trim });
        expect(columnValues(parseColumn(text(...texts), field, throwProblem), 'String')).toEqual(
          texts.map(textParser(field)),
        );
      }),
    );
  });

  test('is read from ranges of a file, with a report of each bad cell', () => {
    const [bytes, starts, ends] = [
      encodeUtf8('12;abc;;-7'),
      Int32Array.of(0, 3, 7, 8, 0),
      Int32Array.of(2, 6, 7, 10, 0),
    ];
    const problems = [];
    const read = (field) =>
      columnValues(
        parseRanges(bytes, starts, ends, 4, field, (problem) => problems.push(problem)),
        field.type,
      );
    expect(read(makeField('n', 'Integer', { mask: '#' }))).toEqual([12n, null, null, -7n]);
    expect(read(makeField('s', 'String'))).toEqual(['12', 'abc', null, '-7']);
    expect(problems).toEqual([
      { row: 1, field: 'n', value: 'abc', message: "'abc' is not an Integer in the format #" },
    ]);
  });
});
