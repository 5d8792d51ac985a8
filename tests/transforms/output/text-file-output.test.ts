import { makeField } from '$lib/data/field';
import { csvInput, textFileOutput } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';
import { batchSizes } from '../../support/tables';

const letters = (text) =>
  batchOf(
    ['s String'],
    [...text].map((letter) => [letter]),
  );

async function write(input, settings = {}, { folder = folderWith(), ...options } = {}) {
  const run = await runTransform(
    textFileOutput,
    { path: 'o', lineEnd: 'UNIX', ...settings },
    { input, folder, ...options },
  );
  const bytes = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`)]),
  );
  const texts = Object.fromEntries(Object.entries(bytes).map(([name, content]) => [name, String(content)]));
  return { ...run, bytes, texts };
}

describe('Text file output', () => {
  test('writes a plain CSV file when given only its name', async () => {
    const folder = folderWith();
    const input = batchOf(
      [makeField('s', 'String', { length: 2 }), 'n Number'],
      [
        ['é, "b"', 1.5],
        ['two\nlines', null],
      ],
    );
    const run = await runTransform(textFileOutput, { path: 'new/o.csv' }, { input, folder });
    expect(readFileSync(`${folder}/new/o.csv`, 'utf8')).toBe('s,n\r\n"é, ""b""",1.5\r\n"two\nlines",\r\n');
    expect(run.metrics('subject')).toMatchObject({ output: 3, read: 2, written: 2 });
    expect(run.files.map(({ path }) => path)).toEqual([`${folder}/new/o.csv`]);
  });

  test('writes what CSV file input reads back', async () => {
    const cell = fc.option(
      fc.string({
        unit: fc.constantFrom('a', 'é', '😀', ',', '|', '~', '"', '\n', '\r'),
        minLength: 1,
        maxLength: 20,
      }),
    );
    const dialect = fc.record({
      separator: fc.constantFrom(',', '|~'),
      encoding: fc.constantFrom('', 'UTF-16'),
    });
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(cell, cell)),
        dialect,
        fc.boolean(),
        batchSizes,
        async (rows, dialect, alwaysEnclose, batchRows) => {
          const folder = folderWith();
          await write(
            batchOf(['a"x String', 'b,y String'], rows),
            { ...dialect, alwaysEnclose },
            { folder, batchRows },
          );
          const fields = [{ name: 'a' }, { name: 'b' }];
          expect(
            (await runTransform(csvInput, { path: 'o', ...dialect, fields }, { folder })).output,
          ).toEqual(rows);
        },
      ),
      { numRuns: 30 },
    );
  });

  const mixed = batchOf(
    [makeField('s', 'String', { length: 2 }), 'n Number', 'b Boolean'],
    [
      [' a,é', 1.25, true],
      [null, null, null],
    ],
  );
  test.each([
    [
      {
        fields: [
          { name: 's', length: 6, trim: 'left' },
          { name: 'n', mask: '0.0', rounding: 'half_up' },
        ],
      },
      '"a,é   ",1.3\n      ,\n',
    ],
    [
      {
        fields: [
          { name: 's', length: 2, nullText: 'NIL' },
          { name: 'n', nullText: '0' },
        ],
        alwaysEnclose: true,
      },
      '" a",1.25\n"NIL",0\n',
    ],
    [{ pad: true }, ' a,1.25,Y\n,,\n'],
    [{ neverEnclose: true, lineEnd: 'CR' }, ' a,é,1.25,Y\r,,\r'],
    [{ fastDump: true, fields: [{ name: 'n', mask: '0' }, { name: 'b' }] }, '1.25,true\n,\n'],
    [{ footer: true, lastLine: 'END', fields: [{ name: 'B' }] }, 'Y\n\nB\nEND'],
  ])('follows %j', async (settings, expected) => {
    expect((await write(mixed, { header: false, ...settings })).texts.o).toBe(expected);
  });

  test.each([1, 3, 1000])('splits by lines, header included, in batches of %i', async (batchRows) => {
    const { texts } = await write(letters('abcde'), { splitEvery: '3', extension: 'txt' }, { batchRows });
    expect(texts).toEqual({ 'o_0.txt': 's\na\nb\n', 'o_1.txt': 's\nc\nd\n', 'o_2.txt': 's\ne\n' });
  });

  test.each([1, 1000])(
    'takes more names from a field than it holds open, in batches of %i',
    async (batchRows) => {
      const rows = Array.from({ length: 200 }, (_, n) => [`${n < 100 ? '' : './'}f${n % 100}`, BigInt(n)]);
      const settings = { pathInField: true, pathField: 'file', fields: [{ name: 'n' }] };
      const { texts } = await write(batchOf(['file String', 'n Integer'], rows), settings, { batchRows });
      expect(texts).toEqual(
        Object.fromEntries(rows.slice(0, 100).map(([name, n]) => [name, `n\n${n}\n${n + 100n}\n`])),
      );
    },
  );

  test('adds the date, time and copy to the name', async () => {
    const { texts } = await write(letters('a'), {
      addDate: true,
      addTime: true,
      addCopy: true,
      extension: 'csv',
    });
    expect(Object.keys(texts)[0]).toMatch(/^o_\d{8}_\d{6}_0\.csv$/);
  });

  test('writes the header only once when it appends', async () => {
    const folder = folderWith();
    await write(letters('a'), { append: true }, { folder });
    expect((await write(letters('b'), { append: true }, { folder })).texts.o).toBe('s\na\nb\n');
  });

  test('writes a header for no rows, unless told to write no file', async () => {
    expect((await write(letters(''))).texts).toEqual({ o: 's\n' });
    expect((await write(letters(''), { skipIfNoRows: true })).texts).toEqual({});
  });

  test('compresses', async () => {
    const input = batchOf(
      ['n Integer'],
      Array.from({ length: 30_000 }, (_, n) => [BigInt(n)]),
    );
    const { o: plain } = (await write(input)).texts;
    const zip = await write(input, { compression: 'Zip', extension: 'csv' }, { batchRows: 500 });
    expect(Buffer.from(unzipSync(zip.bytes['o.zip'])['o.csv']).toString()).toBe(plain);
    const gzip = await write(input, { compression: 'GZip', extension: 'csv' }, { batchRows: 500 });
    expect(gunzipSync(gzip.bytes['o.csv.gz']).toString()).toBe(plain);
  });

  test.each([1, 1000])(
    'warns once of characters that the encoding lacks, in batches of %i',
    async (batchRows) => {
      const run = await write(letters('€ł😀'), { encoding: 'windows-1252' }, { batchRows });
      expect(run.bytes.o.toString('latin1')).toBe('s\n\x80\n?\n?\n');
      expect(run.log().filter((line) => line.includes('WARNING'))).toEqual([
        expect.stringContaining("Row 2, field 's'"),
      ]);
    },
  );

  test('leaves the old files as they were when the run fails', async () => {
    const input = batchOf(['s String'], [['o'], ['p'], [null]]);
    const folder = folderWith({ o: 'old' });
    const run = await write(input, { pathInField: true, pathField: 's' }, { folder, batchRows: 1 });
    expect(run.failure).toMatchObject({ row: 3, field: 's' });
    expect(run.texts).toEqual({ o: 'old' });
  });

  test('copies lazily read dates as they stand, and prints integers afresh, as Hop does', async () => {
    const folder = folderWith({ 'a.csv': '0012,2020-1-2\n' });
    const fields = [
      { name: 'i', type: 'Integer', mask: '#' },
      { name: 'd', type: 'Date', mask: 'yyyy-MM-dd' },
    ];
    const nodes = {
      read: [csvInput, { path: 'a.csv', header: false, lazy: true, fields }],
      write: [textFileOutput, { path: 'o', header: false }],
    };
    await runFlow(pipelineOf(nodes, ['read > write']), { folder });
    expect(readFileSync(`${folder}/o`, 'utf8')).toBe('12,2020-1-2\r\n');
  });
});
