import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { calculator } from '$lib/transforms/declarations';
import { roundDouble } from '$lib/transforms/transform/calculator/rounding';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const big = Decimal.parse;
const date = (text) => new Date(`${text}Z`);
const TYPES = { bigint: 'Integer', number: 'Number', string: 'String', boolean: 'Boolean' };
const typeOf = (value) =>
  TYPES[typeof value] ?? (value instanceof Date ? 'Date' : value instanceof Decimal ? 'BigNumber' : 'Binary');
const cell = (value) => (value instanceof Date ? value.getTime() : value);

/** Runs one line on the operands, and on a second row in which A is null. */
function calculate(calculation, operands, line = {}, { failIfNoFile = false, ...options } = {}) {
  const fields = operands.map((value, index) => makeField('abc'[index], typeOf(value)));
  const input = batchOf(fields, [operands.map(cell), [null, ...operands.slice(1).map(cell)]]);
  const calculations = [{ name: 'r', calculation, a: 'a', b: 'b', c: 'c', ...line }];
  return runTransform(calculator, { calculations, failIfNoFile }, { input, ...options });
}

const lastOf = (run) => run.failure?.message ?? run.output.map((row) => row.at(-1));

describe('Calculator', () => {
  test.each([
    ['COPY_FIELD', [1.5], 2n],
    ['ADD', [2n ** 53n, 1n], 2n ** 53n + 1n],
    ['ADD', [2n ** 63n - 1n, 1n], -(2n ** 63n)],
    ['ADD', ['a', 1.5], 'a1.5'],
    ['ADD', [true, false], true],
    ['ADD3', [1n, 2n, 0.5], 3.5],
    ['SUBTRACT', [date('1970-01-02T00:00'), date('1970-01-01T23:59')], 60_000n],
    ['MULTIPLY', [7n, 2.5], 17.5],
    ['MULTIPLY', [big('19.99'), 8n], big('159.92')],
    ['MULTIPLY', ['ab', 2n], 'abab'],
    ['DIVIDE', [-7n, 2n], -3],
    ['DIVIDE', [7, 0], Infinity],
    ['DIVIDE', [big('1'), big('3')], big(`0.${'3'.repeat(34)}`)],
    ['REMAINDER', [7n, 2.5], 2],
    ['SQUARE', [3n], 9n],
    ['SQUARE_ROOT', [7n], 3],
    ['COMBINATION_1', [1n, 2n, 3n], 7n],
    ['COMBINATION_2', [3n, 4n], 5n],
    ['PERCENT_1', [170n, 33n], 515n],
    ['PERCENT_2', [170, 33], 113.9],
    ['PERCENT_3', [big('170'), big('33')], big('226.1')],
    ['ABS', [-(2n ** 60n)], 2n ** 60n],
    ['ROUND_1', [-2.5], -2n],
    ['ROUND_2', [1.005, 2n], 1.01],
    ['ROUND_2', [-25n, -1n], -20n],
    ['ROUND_STD_1', [big('-2.5')], big('-3')],
    ['ROUND_STD_2', [-2.25, 1n], -2.3],
    ['ROUND_CUSTOM_1', [2.5, 6n], 2],
    ['ROUND_CUSTOM_2', [2.21, 1n, 0n], 2.3],
    ['CEIL', [-2.5], -2n],
    ['FLOOR', [big('-2.5')], -3n],
    ['YEAR_OF_DATE_ISO8601', [date('2021-01-03T00:00')], 2020n],
    ['WEEK_OF_YEAR_ISO8601', [date('2021-01-03T00:00')], 53n],
    ['WEEK_OF_YEAR', [date('2024-12-30T00:00')], 1n],
    ['DAY_OF_WEEK', [date('2021-01-03T00:00')], 1n],
    ['QUARTER_OF_DATE', [date('2024-04-01T00:00')], 2n],
    ['REMOVE_TIME_FROM_DATE', [date('1969-12-31T23:00')], date('1969-12-31T00:00')],
    ['FIRST_DAY_OF_MONTH', [date('2024-02-10T21:00')], date('2024-02-01T21:00')],
    ['LAST_DAY_OF_MONTH', [date('2024-02-10T21:00')], date('2024-02-29T21:00')],
    ['ADD_DAYS', [date('2024-02-28T00:00'), 1.5], date('2024-03-01T00:00')],
    ['ADD_MONTHS', [date('2024-01-31T12:00'), 1n], date('2024-02-29T12:00')],
    ['ADD_MINUTES', [date('2024-01-01T00:00'), -1n], date('2023-12-31T23:59')],
    ['ADD_TIME_TO_DATE', [date('2024-01-01T12:00'), '01:02:03'], date('2024-01-01T13:02:03')],
    ['DATE_DIFF', [date('2024-01-02T09:00'), date('2024-01-01T10:00')], 0n],
    ['DATE_DIFF_HR', [date('2024-01-01T00:00'), date('2024-01-01T01:30')], -1n],
    ['DATE_WORKING_DIFF', [date('2024-01-01T00:00'), date('2024-01-08T00:00')], -6n],
    ['UPPER_CASE', [date('1970-01-01T00:00')], 'THU JAN 01 00:00:00 UTC 1970'],
    ['LOWER_CASE', [1e7], '1.0e7'],
    ['GET_ONLY_DIGITS', ['a1 b2'], 12n],
    ['ESCAPE_HTML', ["<é'"], "&lt;&eacute;'"],
    ['SUBSTITUTE_VARIABLE', ['${V} ${W}'], '7 ${W}'],
    ['URL_ENCODE', ["é ~*'"], '%C3%A9+%7E*%27'],
    ['URL_DECODE', ['a+%C3%A9'], 'a é'],
    ['BASE64_ENCODE', ['é'], 'w6k'],
    ['BASE64_ENCODE_PADDED', [Uint8Array.of(0xfb, 0xff)], '+/8='],
    ['BASE64_DECODE', ['w6k'], 'é'],
    ['BASE64_DECODE', ['+/8'], Uint8Array.of(0xfb, 0xff)],
    ['BYTE_TO_HEX_ENCODE', ['Aé'], '41E9'],
    ['HEX_TO_CHAR_DECODE', ['4120ac'], 'A€'],
    ['LEVENSHTEIN_DISTANCE', ['ca', 'abc'], 3n],
    ['DAMERAU_LEVENSHTEIN', ['ca', 'abc'], 2n],
    ['NEEDLEMAN_WUNSH', ['Dixon', 'dicksonx'], -4n],
    ['JARO', ['martha', 'marhta'], 0.9444444444444445],
    ['JARO_WINKLER', ['abcdefgh', 'abcdefgx'], 0.975],
    ['SOUNDEX', ['Ashcraft'], 'A261'],
    ['REFINED_SOUNDEX', ['Thompson'], 'T6081308'],
    ['METAPHONE', ['Knight rider'], 'NTRT'],
    ['DOUBLE_METAPHONE', ['international'], 'ANTR'],
  ])('%s gives its value, and null for a null (case %#)', async (calculation, operands, result) => {
    const run = await calculate(calculation, operands, { type: typeOf(result) }, { variables: { V: '7' } });
    expect(lastOf(run)).toEqual([cell(result), null]);
  });

  test.each([
    ['NVL', ['', 'b'], ['', 'b']],
    ['NVL', [1n, 2.5], [1, 2.5]],
    ['STRING_LEN', ['é😀'], [3n, 0n]],
    ['CHECK_XML_WELL_FORMED', ['<p:a/>'], [true, false]],
    ['CHECK_XML_WELL_FORMED', ['<a/><b/>'], [false, false]],
  ])('%s has a value for a null (case %#)', async (calculation, operands, results) => {
    expect(lastOf(await calculate(calculation, operands))).toEqual(results);
  });

  test('chains lines, and drops the temporary ones', async () => {
    const calculations = [
      { name: 'rate', calculation: 'CONSTANT', a: '0,5', type: 'Number', decimal: ',', remove: true },
      { name: 'n', calculation: 'MULTIPLY', a: 'n', b: 'rate', length: 5, precision: 2 },
      { name: 'text', calculation: 'COPY_FIELD', a: 'n_1', type: 'String', mask: '00.00' },
    ];
    const run = await runTransform(calculator, { calculations }, { input: batchOf(['n Integer'], [[3n]]) });
    expect(run.output).toEqual([[3n, 1.5, '01.50']]);
    expect(run.fields[1]).toMatchObject({ name: 'n_1', type: 'Number', length: 5, precision: 2, mask: '' });
  });

  test('gives a BigNumber quotient the decimals that are set', async () => {
    const run = await calculate('DIVIDE', [big('200'), big('3')], { type: 'BigNumber', precision: 2 });
    expect(lastOf(run)).toEqual([big('66.67'), null]);
  });

  test.each([
    ['DIVIDE', [1n, 0n], {}, 'Division by zero'],
    ['DIVIDE', ['1', 1n], {}, "It cannot take 'a', which is of type String"],
    ['ADD', [1n, 1n], { b: '' }, "Calculating 'r': Choose a field as B"],
    ['CONSTANT', [1n], { a: 'x', type: 'Integer' }, "'x' is not an Integer"],
    ['ADD_DAYS', [new Date(0), 2n ** 62n], {}, 'beyond the calendar'],
    ['MULTIPLY', ['ab', 2n ** 40n], {}, 'too long'],
    ['BASE64_DECODE', ['!'], {}, "'!' is not Base64"],
  ])('%s fails clearly (case %#)', async (calculation, operands, line, reason) => {
    expect(lastOf(await calculate(calculation, operands, line))).toContain(reason);
  });

  test('rounds a double as it would its decimal', () => {
    const near = fc.tuple(fc.integer(), fc.nat(6)).map(([units, places]) => (units + 0.5) / 10 ** places);
    const values = fc.oneof(near, fc.double({ min: -1e15, max: 1e15, noNaN: true }));
    fc.assert(
      fc.property(
        values,
        fc.nat(8),
        fc.constantFrom('half_up', 'half_down', 'half_even'),
        (value, places, mode) => {
          expect(roundDouble(value, places, mode)).toBe(
            Decimal.fromNumber(value).rescale(places, mode).toNumber(),
          );
        },
      ),
      { numRuns: 3000 },
    );
  });

  describe('on files', () => {
    const files = { 'hello.txt': 'hello\n', 'wide.xml': Buffer.from('\ufeff<é/>', 'utf16le') };

    test.each([
      ['CRC32', 'hello.txt', [909783072n, 0n]],
      ['ADLER32', 'hello.txt', [139133471n, 0n]],
      ['MD5', 'hello.txt', ['b1946ac92492d2347c6235b4d2611184', null]],
      ['SHA1', 'hello.txt', ['f572d396fae9206628714fb2ce00f72e94f2258f', null]],
      ['SHA256', 'missing', [null, null]],
      ['LOAD_FILE_CONTENT_BINARY', 'hello.txt', [new TextEncoder().encode('hello\n'), null]],
      ['GET_FILE_ENCODING', 'hello.txt', ['US-ASCII', null]],
      ['GET_FILE_ENCODING', 'wide.xml', ['UTF-16LE', null]],
      ['CHECK_XML_FILE_WELL_FORMED', 'wide.xml', [true, false]],
      ['CHECK_XML_FILE_WELL_FORMED', 'hello.txt', [false, false]],
    ])('%s of %s', async (calculation, name, results) => {
      expect(lastOf(await calculate(calculation, [name], {}, { folder: folderWith(files) }))).toEqual(
        results,
      );
    });

    test('fails on a missing file when asked to', async () => {
      expect(
        lastOf(await calculate('MD5', ['missing'], {}, { folder: folderWith(files), failIfNoFile: true })),
      ).toContain("no file 'missing'");
    });
  });
});
