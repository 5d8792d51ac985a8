import { textFormatter, textParser, valueConverter } from '$lib/data/convert';
import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { configureValues } from '$lib/data/value-options';
import { afterEach, expect, test } from 'vitest';

const field = (type, options) => makeField('f', type, options);
const big = Decimal.parse;

afterEach(() => configureValues({}));

test.each([
  ['Integer', {}, '9007199254740993', 9007199254740993n],
  ['Integer', {}, '-1.9', -1n],
  ['Integer', {}, '99999999999999999999', 2n ** 63n - 1n],
  ['Integer', { mask: '' }, '1,234', 1234n],
  ['Integer', { trim: 'both' }, ' ', null],
  ['Integer', { lenientNumber: true }, '12 kg', 12n],
  ['Number', { mask: '#,##0.00', decimal: ',', grouping: '.' }, '1.234,5', 1234.5],
  ['Number', {}, '-0', -0],
  ['BigNumber', {}, '+1e3', big('1E3')],
  ['BigNumber', {}, '0.1234567890123456789', big('0.1234567890123456789')],
  ['Boolean', {}, 'yes', true],
  ['Boolean', {}, ' Y', false],
  ['Date', {}, '1970/01/01 00:00:01.500', 1500],
  ['Timestamp', { mask: 'dd/MM/yyyy', timeZone: 'Asia/Tokyo' }, '1970-01-01 00:00:01.5', 1_500_000_000n],
  ['Timestamp', { mask: 'ss.SSSSSS' }, '01.012345', 1_012_345_000n],
  ['String', {}, '', null],
  ['String', { trim: 'both' }, '\u2003a\u00a0', 'a\u00a0'],
  ['Binary', { encoding: 'ISO-8859-1' }, 'é€', Uint8Array.of(0xe9, 0x3f)],
  ['Binary', { encoding: 'windows-1252' }, '€', Uint8Array.of(0x80)],
  ['Binary', { encoding: 'UTF-16' }, 'a', Uint8Array.of(0xfe, 0xff, 0, 0x61)],
  ['JSON', {}, '{b: 2.50, "1": [9007199254740993]}', '{"b":2.5,"1":[9007199254740993]}'],
  ['UUID', {}, 'A-2-3-4-5', '0000000a-0002-0003-0004-000000000005'],
  ['Internet Address', {}, '::1', '0:0:0:0:0:0:0:1'],
  ['Internet Address', {}, '::ffff:1.2.3.4', '1.2.3.4'],
])('%s %j reads %j', (type, options, text, value) => {
  expect(textParser(field(type, options))(text)).toEqual(value);
});

test.each([
  ['Integer', { mask: '#' }, '1,234', "'1,234' is not an Integer in the format #"],
  ['Number', {}, ' 1', "' 1' is not a Number"],
  ['BigNumber', {}, 'NaN', "'NaN' is not a BigNumber"],
  ['Date', { mask: 'yyyy-MM-dd' }, '2024-02-31', 'is not a Date in the format yyyy-MM-dd'],
  ['JSON', {}, '{"a":}', 'is not JSON'],
  ['JSON', {}, '['.repeat(100_000), 'is not JSON'],
  ['UUID', {}, '1-2-3', 'is not a UUID'],
  ['Internet Address', {}, 'example.org', 'Host names are not looked up'],
])('%s %j refuses bad text, case %#', (type, options, text, reason) => {
  expect(() => textParser(field(type, options))(text)).toThrow(reason);
});

test.each([
  ['Integer', { length: 5 }, 12n, '12'],
  ['Integer', { length: 5, mask: '' }, 12n, ' 00012'],
  ['Number', {}, 1 / 3, '0.3333333333'],
  ['Number', { length: 5, precision: 2, mask: '' }, -12, '-012.00'],
  ['Number', { length: 3, mask: '' }, 12, ' 012.00'],
  ['Number', { mask: '¤#,##0.00', currency: 'EUR', decimal: ',', grouping: '.' }, 1234.5, 'EUR1,234.50'],
  ['BigNumber', {}, big('12'), '12.0'],
  ['Boolean', {}, true, 'Y'],
  ['Boolean', { length: 3 }, false, 'false'],
  ['Timestamp', {}, -1n, '1969/12/31 23:59:59.999999999'],
  ['Timestamp', { mask: 'ss.SSSSSS' }, 1_012_345_678n, '01.012345'],
  ['String', { trim: 'left' }, ' a ', 'a '],
  ['JSON', {}, '{"a":[1,{}],"b":{"c":[]}}', '{\n  "a" : [ 1, { } ],\n  "b" : {\n    "c" : [ ]\n  }\n}'],
])('%s %j prints case %#', (type, options, value, text) => {
  expect(textFormatter(field(type, options))(value)).toBe(text);
});

test.each([
  ['Number', 'Integer', -2.5, -2n],
  ['Number', 'Integer', 2.5, 3n],
  ['Number', 'Boolean', 0.4, false],
  ['Number', 'BigNumber', 0.1, big('0.1')],
  ['BigNumber', 'Integer', big('-2.9'), -2n],
  ['Integer', 'Date', 1500n, 1500],
  ['Integer', 'Timestamp', 1500n, 1500n],
  ['Integer', 'Internet Address', 16909060n, '1.2.3.4'],
  ['Timestamp', 'Integer', -1n, -1n],
  ['Date', 'Timestamp', 1500, 1_500_000_000n],
  ['Boolean', 'JSON', true, 'true'],
  ['Date', 'Boolean', null, null],
])('%s converts to %s, case %#', (from, to, value, converted) => {
  expect(valueConverter(field(from), field(to))(value)).toEqual(converted);
});

test('a conversion uses the mask of its source, and says when there is none to make', () => {
  expect(valueConverter(field('String', { decimal: ',' }), field('Number', { mask: '0%' }))('1,5')).toBe(1.5);
  expect(() => valueConverter(field('Date'), field('Boolean'))(0)).toThrow(
    'A Date cannot be converted to a Boolean',
  );
});

test('the switches of a run replace what was compiled before', () => {
  const [number, text] = [field('Number'), field('String')];
  expect([textFormatter(number)(1), textParser(text)('')]).toEqual(['1.0', null]);
  configureValues({
    HOP_DEFAULT_NUMBER_FORMAT: '0.000',
    HOP_EMPTY_STRING_DIFFERS_FROM_NULL: 'Y',
    HOP_LENIENT_STRING_TO_NUMBER_CONVERSION: 'Y',
  });
  expect([textFormatter(number)(1), textParser(text)(''), textParser(number)('2x')]).toEqual([
    '1.000',
    '',
    2,
  ]);
});
