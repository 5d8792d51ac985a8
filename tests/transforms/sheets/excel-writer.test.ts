import { cellName, DateCell } from '$lib/formats/spreadsheet/cells';
import { withWorkbook } from '$lib/formats/spreadsheet/open';
import { excelWriter } from '$lib/transforms/declarations';
import { strFromU8, unzipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { diskFiles, fixture, fixtureBytes } from '../../support/fixtures';
import { batchOf, runTransform } from '../../support/flows';

const two = batchOf(
  ['s String', 'i Integer'],
  [
    ['a', 1n],
    ['b', 2n],
  ],
);
const REUSE = { ifFileExists: 'reuse', ifSheetExists: 'reuse' };

async function write(folder, settings, input = two) {
  const run = await runTransform(excelWriter, { path: 'out', ...settings }, { input, folder });
  return run.failure?.message;
}

/** Each sheet as `name: A1=x B1=y`. */
function dump(path) {
  return withWorkbook({ files: diskFiles, checkpoint: async () => {} }, path, '', async (book) => {
    const sheets = [];
    for (const [at, name] of book.sheets.entries()) {
      let text = `${name}:`;
      for await (const rows of book.rows(at))
        for (const { index, cells } of rows)
          cells.forEach((cell, column) => {
            const shown =
              cell instanceof DateCell
                ? new Date(cell.wall).toISOString()
                : typeof cell === 'object'
                  ? '?'
                  : cell;
            if (cell !== null) text += ` ${cellName(index, column)}=${shown}`;
          });
      sheets.push(text);
    }
    return sheets.join(' | ');
  });
}

const part = (path, name) => strFromU8(unzipSync(readFileSync(path))[name]);

describe.each(['xlsx', 'ods', 'xls'])('%s', (extension) => {
  test('keeps every value, and text that looks like a formula stays text', async () => {
    const folder = folderWith();
    const input = batchOf(
      ['s String', 'n Number', 'd Date', 'b Boolean'],
      [
        ['=1+1', 2.5, new Date(2020, 6, 2, 3, 4, 5, 678).getTime(), true],
        [' <é>  &\n_x0041_ ', null, null, false],
        ['x'.repeat(300), 1, null, null],
      ],
    );
    expect(
      await write(folder, { extension, header: false, start: 'B2', fitsColumns: true }, input),
    ).toBeUndefined();
    expect(await dump(`${folder}/out.${extension}`)).toBe(
      `Sheet1: B2==1+1 C2=2.5 D2=2020-07-02T03:04:05.678Z E2=true B3= <é>  &\n_x0041_  E3=false B4=${'x'.repeat(300)} C4=1`,
    );
  });

  test.each([
    [{ appends: true, omitsHeader: true }, 'A1=s B1=i A2=a B2=1 A3=b B3=2 A4=a B4=1 A5=b B5=2'],
    [
      { appends: true, omitsHeader: true, offset: -1, emptyRows: 2 },
      'A1=s B1=i A2=a B2=1 A3=b B3=2 A5=a B5=1 A6=b B6=2',
    ],
    [{ start: 'B2', header: false }, 'A1=s B1=i A2=a B2=a C2=1 A3=b B3=b C3=2'],
    [{ start: 'B2', header: false, method: 'push' }, 'A1=s B1=i B2=a C2=1 B3=b C3=2 A4=a B4=1 A5=b B5=2'],
    [{ ifSheetExists: 'new', header: false, appends: true }, 'A1=a B1=1 A2=b B2=2'],
    [{ sheet: 'More', header: false }, 'A1=s B1=i A2=a B2=1 A3=b B3=2 | More: A1=a B1=1 A2=b B2=2'],
  ])('writes into a file with %j', async (settings, expected) => {
    const folder = folderWith();
    await write(folder, { extension });
    expect(await write(folder, { extension, ...REUSE, ...settings })).toBeUndefined();
    expect(await dump(`${folder}/out.${extension}`)).toBe(`Sheet1: ${expected}`);
  });
});

test('has the size and the name of its styles that other readers look for', async () => {
  const folder = folderWith();
  await write(folder, { fields: [{ name: 'i', format: '0.00' }] });
  expect(part(`${folder}/out.xlsx`, 'xl/styles.xml')).toContain('formatCode="0.00"');
  expect(part(`${folder}/out.xlsx`, 'xl/worksheets/sheet1.xml')).toContain('<dimension ref="A1:A3"/>');
});

test('splits, and takes names from a field', async () => {
  const folder = folderWith();
  await write(folder, { splitEvery: 1, footer: true, addCopy: true });
  await write(folder, { pathInField: true, pathField: 's', header: false });
  expect(readdirSync(folder)).toEqual(['a.xlsx', 'b.xlsx', 'out_0_0.xlsx', 'out_0_1.xlsx']);
  expect(await dump(`${folder}/out_0_1.xlsx`)).toBe('Sheet1: A1=s B1=i A2=b B2=2 A3=s B3=i');
  expect(await dump(`${folder}/b.xlsx`)).toBe('Sheet1: A1=b B1=2');
});

test('rows pushed into a template take its styles, and its formulas, notes and chart follow', async () => {
  const folder = folderWith();
  const template = { usesTemplate: true, template: fixture('sheets/template.xlsx'), sheet: 'Form' };
  const fields = [{ name: 's' }, { name: 'i', styleCell: 'B2' }];
  expect(
    await write(folder, { ...template, fields, start: 'A3', header: false, method: 'push' }),
  ).toBeUndefined();
  const path = `${folder}/out.xlsx`;
  const sheet = part(path, 'xl/worksheets/sheet1.xml');
  expect(await dump(path)).toContain('A2=first B2=1 A3=a B3=1 A4=b B4=2 A5=Total');
  expect(sheet).toContain('<f>SUM(B2:B5)</f>');
  expect(/"B4" s="(\d)"/.exec(sheet)[1]).toBe(/"B2" s="(\d)"/.exec(sheet)[1]);
  expect(part(path, 'xl/worksheets/sheet2.xml')).toContain('<f>Form!B5+B3</f>');
  expect(part(path, 'xl/comments1.xml')).toContain('ref="A5"');
  expect(part(path, 'xl/charts/chart1.xml')).toContain('Form!$B$2:$B$5');
});

test('recalculates new and old formulas, and leaves one that it cannot without a result', async () => {
  const folder = folderWith();
  const input = batchOf(['f String'], [['B1+2'], ['"B1"&SUM($C$4,C:C)'], ['1/0'], ['NOSUCH(1)']]);
  const template = {
    usesTemplate: true,
    template: fixture('sheets/template.xlsx'),
    sheet: 'Sum',
    recalculates: true,
  };
  const settings = { ...template, header: false, start: 'D2', fields: [{ name: 'f', isFormula: true }] };
  expect(await write(folder, settings, input)).toBeUndefined();
  expect(await dump(`${folder}/out.xlsx`)).toContain('Sum: A1=? D2=2 D3=B10 D4=? D5=?');
  await write(folder, { ...template, sheet: 'Form', header: false, start: 'A2' });
  expect(await dump(`${folder}/out.xlsx`)).toContain('Sum: A1=2');
});

test.each([
  ['xlsx', 'G', 'xl/workbook.xml', 'state="hidden" name="G"'],
  ['ods', 'G', 'content.xml', 'table:display="false"'],
])('copies a template sheet of %s, and hides it', async (extension, templateSheet, name, mark) => {
  const folder = folderWith({ [`out.${extension}`]: fixtureBytes(`sheets/cells.${extension}`) });
  await write(folder, {
    extension,
    ...REUSE,
    usesTemplateSheet: true,
    templateSheet,
    hidesTemplate: true,
    header: false,
  });
  expect(await dump(`${folder}/out.${extension}`)).toContain('Sheet1: A1=a B1=1 A2=b B2=2 C2=h3 A3=p');
  expect(part(`${folder}/out.${extension}`, name)).toContain(mark);
});

test.each([
  [
    'xlsx',
    'xl/worksheets/sheet1.xml',
    ['<f>SUM(A1:B2,1)</f>', '<hyperlink ref="B2"', 'password="CE88"', '<legacyDrawing'],
  ],
  [
    'ods',
    'content.xml',
    [
      'of:=SUM([.A1:.B2];1)',
      'xlink:href="https://example.org"',
      'table:protected="true"',
      '<office:annotation>',
      'number:decimal-places="2"',
    ],
  ],
])('writes formulas, formats, links, comments and protection to %s', async (extension, name, marks) => {
  const folder = folderWith();
  const input = batchOf(['f String', 'n Number', 'url String'], [['SUM(A1:B2,1)', 1, 'https://example.org']]);
  const fields = [
    { name: 'f', isFormula: true },
    { name: 'n', format: '0.00', linkField: 'url', commentField: 'f' },
  ];
  await write(folder, { extension, fields, protects: true, password: 'a' }, input);
  for (const mark of marks) expect(part(`${folder}/out.${extension}`, name)).toContain(mark);
});

test.each([
  [{}, batchOf(['s String'], [['x'.repeat(40_000)]]), 'at most 32767 characters'],
  [{ start: 'A1048576' }, two, 'at most 1048576 rows'],
  [{ sheet: 'a/b' }, two, "unlike 'a/b'"],
  [{ extension: 'xls', fields: [{ name: 's', isFormula: true }] }, two, 'cannot be written to an xls file'],
  [{ extension: 'xls', ...REUSE }, two, 'would lose its styles'],
])('a run that fails leaves the file as it was: %j', async (settings, input, message) => {
  const before = {
    'out.xls': fixtureBytes('sheets/cells.xls'),
    'out.xlsx': fixtureBytes('sheets/cells.xlsx'),
  };
  const folder = folderWith(before);
  expect(await write(folder, settings, input)).toContain(message);
  expect(
    Object.fromEntries(
      readdirSync(folder).map((name) => [name, new Uint8Array(readFileSync(`${folder}/${name}`))]),
    ),
  ).toEqual(before);
});
