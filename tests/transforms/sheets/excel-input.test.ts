import { excelInput } from '$lib/transforms/declarations';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { diskFiles, fixture, fixtureBytes } from '../../support/fixtures';
import { batchOf, runTransform } from '../../support/flows';

const local = (...parts: [number, number, ...number[]]) => new Date(...parts).getTime();
const fieldsOf = (specs) =>
  specs.split(' ').map((spec) => ({ name: spec.split(':')[0], type: spec.split(':')[1] ?? 'String' }));
const read = (file, specs, sheet, more = {}, options = {}) =>
  runTransform(
    excelInput,
    {
      files: [{ path: file.includes('/') ? file : fixture(`sheets/${file}`), required: true }],
      header: false,
      sheets: [sheet].flat(),
      fields: fieldsOf(specs),
      ...more,
    },
    options,
  );
const cell = async (file, row, type, more = {}) =>
  (await read(file, `v:${type}`, { name: 'T', firstRow: row, firstColumn: 1 }, { limit: 1, ...more }))
    .output[0][0];

function withSheetData(xml) {
  const parts = unzipSync(fixtureBytes('sheets/cells.xlsx'));
  const sheet = strToU8(`<x:worksheet xmlns:x="urn:x"><x:sheetData>${xml}</x:sheetData></x:worksheet>`);
  return `${folderWith({ 'a.xlsx': zipSync({ ...parts, 'xl/worksheets/sheet1.xml': sheet }, { level: 1 }) })}/a.xlsx`;
}

describe.each(['cells.xlsx', 'cells.xls', 'cells.ods'])('%s', (file) => {
  test.each(['POI', 'SAX_POI', 'ODS'])(
    'a cell after an empty one keeps its place, with the reader %s',
    async (engine) => {
      const { output } = await read(
        file,
        'a b c',
        { name: 'G', firstRow: 1 },
        { header: true, skipsEmpty: false, engine, sheetRowField: 'row' },
      );
      expect(output).toEqual([
        ['p', null, 'q', 3n],
        [null, null, null, 4n],
        [null, 'b', null, 5n],
        [null, null, null, 6n],
        ['z', 'y', 'x', 7n],
      ]);
    },
  );

  test('gives each kind of cell', async () => {
    const { output } = await read(file, 'v', { name: 'T', firstColumn: 1 }, { limit: 14 });
    expect([0, 2, 4, 5, 9, 11, 12, 13].map((row) => output[row][0])).toEqual([
      ...[
        'abc',
        '5.0',
        '-2.5',
        '12345678901234.0',
        '2020/01/02 00:00:00.000',
        '1899/12/31 06:30:00.000',
        'Y',
        'N',
      ],
    ]);
  });
});

test('a formula gives its stored result, and an error gives null with a warning', async () => {
  expect(await cell('cells.xlsx', 17, 'Number')).toBe(5);
  const { output, log } = await read('cells.xlsx', 'v', { name: 'T', firstRow: 18, firstColumn: 1 });
  expect(output).toEqual([['ab'], [null], ['Y'], ['2020/01/02 00:00:00.000']]);
  expect(log().join()).toMatch(/Cell B20 of sheet 'T'.*#DIV\/0!/);
});

test.each(['cells.xlsx', 'cells-1904.xlsx'])('%s has the same dates', async (file) => {
  expect(await cell(file, 10, 'Date')).toBe(local(2020, 6, 2, 3, 4, 5, 678));
});

test('a plain number read as a date is milliseconds, as in Hop', async () => {
  expect(await cell('cells.xlsx', 6, '', { fields: [{ name: 'v', type: 'Date', mask: 'yyyyMMdd' }] })).toBe(
    20_051_028,
  );
});

test('sheets are chosen by pattern, end at an empty row, and repeat values', async () => {
  const more = {
    sheetField: 'sheet',
    rowNumberField: 'n',
    stopsAtEmpty: true,
    fields: [{ name: 'a' }, { name: 'b', repeats: true }],
  };
  const { output, log } = await read(
    'cells.xlsx',
    'a',
    [{ name: 'none' }, { name: 'G.+', isPattern: true, firstRow: 1 }],
    more,
  );
  expect(output).toEqual([
    ['h1', 'h2', 'G2', 1n],
    ['p', 'h2', 'G2', 2n],
  ]);
  expect(log().join()).toContain("has no sheet 'none'");
});

test('takes file names from a field', async () => {
  const names = batchOf(['f String'], [[fixture('sheets/cells.ods')], [fixture('sheets/cells.xls')]]);
  const more = { namesFromField: true, nameSource: 'names', nameField: 'f', extensionField: 'e' };
  const { output } = await read('', 'a', { name: 'G', firstRow: 6 }, more, { info: { names } });
  expect(output).toEqual([
    ['z', 'ods'],
    ['z', 'xls'],
  ]);
});

test('a bad cell names its place, or is noted and skipped', async () => {
  const sheet = { name: 'T', firstColumn: 1 };
  expect((await read('cells.xlsx', 'v:Number', sheet)).failure.message).toMatch(
    /Cell B1 of sheet 'T' in .*cells.xlsx, field 'v': 'abc' is not a Number/,
  );
  const folder = folderWith();
  const more = { isStrict: true, ignoresErrors: true, skipsBadRows: true, badRowsFolder: folder, limit: 1 };
  expect((await read('cells.xlsx', 'v:Number', sheet, more)).output).toEqual([[5]]);
  expect(readFileSync(`${folder}/${readdirSync(folder)[0]}`, 'utf8')).toBe('1\n2\n');
});

test('opens a protected file with its password alone', { timeout: 60_000 }, async () => {
  expect(await cell('locked.xlsx', 0, 'String', { password: 'sésame' })).toBe('abc');
  expect((await read('locked.xlsx', 'a', [])).failure.message).toContain('protected by a password');
  expect(await cell('cells.xlsx', 0, 'String', { password: 'unneeded' })).toBe('abc');
});

test('reads prefixed, unnumbered and inline cells, without phonetic hints', async () => {
  const path = withSheetData(
    '<x:row><x:c t="inlineStr"><x:is><x:r><x:t>a_x000D_</x:t></x:r><x:r><x:t>&amp;</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c><x:c t="d"><x:v>2020-01-02</x:v></x:c></x:row>',
  );
  expect((await read(path, 'a b:Date', { name: 'T' })).output).toEqual([['a\r&', local(2020, 0, 2)]]);
});

test.each([
  [
    '<x:row><x:c r="C1" t="s"><x:v>99</x:v></x:c></x:row>',
    "at cell C1 of sheet 'T', shared text number 99 is missing",
  ],
  ['<x:row r="2"/><x:row r="1"/>', 'row 1 cannot follow row 2'],
  ['<x:row>', 'not well-formed'],
  ['<a>'.repeat(300), 'nests more than 200 deep'],
])('refuses a damaged sheet (%#)', async (xml, message) => {
  expect((await read(withSheetData(xml), 'a', { name: 'T' })).failure.message).toContain(message);
});

test('refuses a part that unpacks to far more than the file', async () => {
  const bytes = Buffer.from(fixtureBytes('sheets/cells.xlsx'));
  bytes.writeUInt32LE(2 ** 31, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
  expect((await read(`${folderWith({ 'a.xlsx': bytes })}/a.xlsx`, 'a', [])).failure.message).toContain(
    'unpacks to 2048 MB, and the limit is 128 MB',
  );
});

test.each([
  ['a,b\n', 'use CSV file input'],
  ['<html>', 'it is HTML or XML'],
  ['', 'it is empty'],
])('says what %j is', async (text, message) => {
  expect((await read(`${folderWith({ 'a.xls': text })}/a.xls`, 'a', [])).failure.message).toContain(message);
});

test('guesses past a cover sheet, and types the text that holds numbers or dates', async () => {
  const row = (...texts) =>
    `<x:row>${texts.map((text) => `<x:c t="str"><x:v>${text}</x:v></x:c>`).join('')}</x:row>`;
  const guess = (xml) => excelInput.fromFile.guess(diskFiles, withSheetData(xml));
  expect((await guess(row('Exported today'))).sheets[0].name).toBe('G');
  const { fields } = await guess(row('day', 'price', 'code') + row('31.01.2020', '1.234,50', '007'));
  expect(fields).toMatchObject([{ type: 'Date' }, { type: 'Number', decimal: ',' }, { type: 'String' }]);
});

test('guesses past an empty sheet, a title, blank rows, and missing and repeated names', async () => {
  const path = fixture('sheets/report.xlsx');
  const guessed = await excelInput.fromFile.guess(diskFiles, path);
  const { output, fields } = await runTransform(excelInput, { ...guessed, files: [{ path }] });
  expect(fields.map(({ name, type }) => `${name} ${type}`).join()).toBe(
    'Day Date,Code String,Amount Number,field_4 String,Amount_1 String,Units Integer',
  );
  expect(output).toEqual([
    [local(2020, 0, 2), '007', 2.5, 'x', '1', 3n],
    [local(2020, 0, 3), '8', 4, 'y', 'Y', 4n],
  ]);
});
