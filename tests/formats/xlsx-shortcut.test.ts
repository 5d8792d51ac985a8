import { Package } from '$lib/formats/spreadsheet/package';
import { openXlsx } from '$lib/formats/spreadsheet/xlsx-reader';
import fc from 'fast-check';
import { strToU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fixtureBytes } from '../support/fixtures';

const text = fc.constantFrom(
  '',
  'a',
  ' é 玄 ',
  'a&amp;b',
  'a>b',
  'a\r\nb',
  '_x000D_',
  '<![CDATA[<c/>]]>',
  '\x01',
);
const cell = fc.oneof(
  fc.constantFrom('<c/>', '<c s="0"><v>1.5</v></c>', '<c><f>1</f><v></v></c>', '<!-- a> <c/> -->', '\n'),
  fc.constantFrom(0, 1, 9).map((index) => `<c t="s"><v>${index}</v></c>`),
  text.map((value) => `<c t="inlineStr"><is><t xml:space="preserve">${value}</t></is></c>`),
  text.map((value) => `<c t="str"><v>${value}</v></c>`),
);

async function read(sheet, strings, pieceSize) {
  const parts = {
    ...unzipSync(fixtureBytes('sheets/cells.xlsx')),
    'xl/worksheets/sheet1.xml': strToU8(`<worksheet><sheetData>${sheet}</sheetData></worksheet>`),
    'xl/sharedStrings.xml': strToU8(`<sst>${strings}</sst>`),
  };
  const entries = Object.entries(parts).map(([name, bytes]) => ({
    name,
    size: bytes.length,
    async unpackTo(write) {
      const step = /sheet1|Strings/.test(name) ? pieceSize : bytes.length;
      for (let at = 0; at < bytes.length; at += step) await write(bytes.subarray(at, at + step));
    },
  }));
  try {
    const rows = [];
    for await (const some of (await openXlsx(new Package(entries, 1))).rows(0)) rows.push(...some);
    return rows;
  } catch (error) {
    return error.message;
  }
}

test('plain cells and strings read as the XML parser reads them', async () => {
  expect(await read('<row><c t="s"><v>0</v></c></row>', '<si><t>a</t></si>', 99)).toEqual([
    { index: 0, cells: ['a'] },
  ]);
  const rows = fc.array(fc.array(cell, { maxLength: 5 }), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.tuple(text, text),
      fc.integer({ min: 5, max: 300 }),
      async (rows, texts, size) => {
        const sheet = rows.map((cells) => `<row>${cells.join('')}</row>`).join('');
        const strings = texts.map((value) => `<si><t>${value}</t></si>`).join('');
        // The shortcut declines a tag with a spare space.
        const spaced = (xml) => xml.replace(/<\/(c|si)>/g, '</$1 >').replace(/(?<!\[)<c\/>/g, '<c />');
        expect(await read(sheet, strings, size)).toEqual(await read(spaced(sheet), spaced(strings), 1e6));
      },
    ),
    { numRuns: 300, seed: 1 },
  );
});
