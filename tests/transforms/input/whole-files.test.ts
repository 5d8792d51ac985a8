import {
  changeFileEncoding,
  binaryFileOutput,
  fileMetadata,
  loadFileInput,
  propertyInput,
  propertyOutput,
} from '$lib/transforms/declarations';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

async function run(declaration, files, settings, options = {}) {
  const folder = folderWith(files);
  const paths = Object.keys(files).map((path) => ({ path }));
  const result = await runTransform(declaration, { paths, ...settings }, { folder, ...options });
  const text = (name, encoding = 'utf8') =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), encoding) : undefined;
  return { ...result, text };
}

const LATIN = Uint8Array.of(0xe9, 0x74, 0xe9);

describe('Load file content in memory', () => {
  const fields = [{ name: 'text' }, { name: 'size', part: 'size', type: 'Integer' }];

  test('gives the text, size and bytes of each file', async () => {
    const settings = {
      fields: [...fields, { name: 'bytes', type: 'Binary' }],
      encoding: 'ISO-8859-1',
      skipEmpty: true,
      shortNameField: 'name',
    };
    expect((await run(loadFileInput, { a: LATIN, b: '' }, settings)).output).toEqual([
      ['été', 3n, LATIN, 'a'],
    ]);
  });

  test('names the line of bytes that the encoding forbids', async () => {
    const { failure } = await run(loadFileInput, { a: Uint8Array.of(0x61, 0x0a, ...LATIN) }, { fields });
    expect(failure.message).toMatch(/Line 2 of .*a has bytes that are not valid UTF-8/);
  });

  test('keeps a character that two reads share', async () => {
    const text = `ab${'€'.repeat(400_000)}`;
    expect((await run(loadFileInput, { a: text }, { fields })).output[0][0] === text).toBe(true);
  });

  test('takes names from a field, and skips missing files only if told to', async () => {
    const input = batchOf(['f String'], [['none'], ['a']]);
    const settings = { fields, fromField: true, pathField: 'f' };
    expect(
      (await run(loadFileInput, { a: 'x' }, { ...settings, skipMissing: true }, { input })).output,
    ).toEqual([['a', 'x', 1n]]);
    expect((await run(loadFileInput, { a: 'x' }, settings, { input })).failure.message).toContain(
      'none does not exist',
    );
  });
});

describe('Properties input', () => {
  const fields = [{ name: 'key' }, { name: 'value', part: 'value' }];

  test("reads Java's syntax, in the order of its hash table", async () => {
    const text = '# c\nzeta=1\nalpha : é \nmid\\ k=\\u00e9\\\n  x\nempty=\nzeta=2\nb 5\n';
    const expected = [
      ['zeta', '2'],
      ['mid k', 'éx'],
      ['b', '5'],
      ['alpha', 'é '],
      ['empty', null],
    ];
    for (const encoding of ['utf8', 'latin1'])
      expect((await run(propertyInput, { a: Buffer.from(text, encoding) }, { fields })).output).toEqual(
        expected,
      );
    const many = Array.from({ length: 12 }, (_, index) => `n${index * 7}x=${index}\n`).join('');
    const { output } = await run(propertyInput, { a: many }, { fields });
    expect(output.map(([, value]) => value).join(' ')).toBe('10 1 2 4 0 7 11 3 5 8 6 9');
  });

  test('reads the sections of an INI file', async () => {
    const files = { a: 'g=1\n; c\n[one]\nz = c:\\t\n[two]\nk: ${one/z}\n[one]\nm\n' };
    const settings = { fields, fileType: 'ini', includeSection: true, sectionField: 's' };
    expect((await run(propertyInput, files, settings)).output).toEqual([
      ['g', '1', '?'],
      ['z', 'c:\\t', 'one'],
      ['m', null, 'one'],
      ['k', 'c:\\t', 'two'],
    ]);
    expect((await run(propertyInput, files, { ...settings, section: 'no' })).failure.message).toContain(
      'no section [no]',
    );
  });

  test('sends a bad value down the error hop', async () => {
    const settings = { fields: [{ name: 'n', part: 'value', type: 'Integer' }] };
    const result = await run(propertyInput, { a: 'x=1\ny=bad\n' }, settings, { errorHop: {} });
    expect(result.output).toEqual([[1n]]);
    expect(result.rows('rejected')).toEqual([[1n, "'bad' is not an Integer", 'n', 'PropertyInput001']]);
  });
});

describe('Properties output', () => {
  const settings = { keyField: 'k', valueField: 'v', path: 'out', comment: 'one\ntwo' };

  test('sorts, escapes, drops a repeated key and keeps the old ones', async () => {
    const input = batchOf(
      ['k String', 'v String'],
      [
        ['z', '1'],
        ['a b:', ' é\n'],
        ['z', '2'],
      ],
    );
    const { text, output } = await run(
      propertyOutput,
      { out: 'old=1\nz=0\n' },
      { ...settings, append: true },
      { input },
    );
    expect(text('out')).toMatch(/^#one\n#two\n#\w{3} \w{3} \d\d .*\n/);
    expect(text('out').split('\n').slice(3)).toEqual(['a\\ b\\:=\\ \\u00E9\\n', 'old=1', 'z=1', '']);
    expect(output).toHaveLength(2);
  });

  test('leaves the file as it was when it fails', async () => {
    const input = batchOf(
      ['k String', 'v String'],
      [
        ['a', '1'],
        [null, '2'],
      ],
    );
    const { text, failure } = await run(propertyOutput, { out: 'old=1\n' }, settings, { input });
    expect([text('out'), failure.row, failure.field]).toEqual(['old=1\n', 2, 'k']);
  });
});

describe('a file for each row', () => {
  test('Binary file output writes the bytes, and none after a row that fails', async () => {
    const input = batchOf(
      ['f String', 'b Binary'],
      [
        ['new/a', LATIN],
        ['taken', LATIN],
        ['later', LATIN],
      ],
    );
    const settings = { contentField: 'b', pathField: 'f', overwrite: false };
    const { text, failure } = await run(binaryFileOutput, { taken: 'old' }, settings, { input });
    expect([text('new/a', 'latin1'), text('taken'), text('later')]).toEqual(['été', 'old', undefined]);
    expect(failure.message).toMatch(/row 2.*taken exists already/);
  });

  test('Change file encoding converts in place, and leaves a file that is not in its encoding', async () => {
    const input = batchOf(['f String'], [['a'], ['b']]);
    const settings = { sourceField: 'f', targetField: 'f', targetEncoding: 'UTF-16LE' };
    const result = await run(changeFileEncoding, { a: 'é\r\n', b: LATIN }, settings, { input, errorHop: {} });
    expect([result.text('a', 'utf16le'), result.text('b', 'latin1')]).toEqual(['é\r\n', 'été']);
    expect(result.rows('rejected').map(([name]) => name)).toEqual(['b']);
  });
});

describe('File metadata', () => {
  test('finds the table among other lines', async () => {
    const { output } = await run(
      fileMetadata,
      { a: 'title\n\na;b;c\n1,5;01/02/2020;"x;y"\n2,25;13/02/2020;z\nend\n' },
      { path: 'a' },
    );
    expect(output[0].slice(0, 7)).toEqual(['US-ASCII', ';', '"', 3n, 2n, 1n, true]);
    expect(output.map((row) => row.slice(7))).toEqual([
      ['a', 'Number', 15n, 1n, '#.#', ',', '.'],
      ['b', 'Date', null, null, 'dd/MM/yyyy', '.', ','],
      ['c', 'String', 3n, null, null, '.', ','],
    ]);
  });

  test('names the fields of a file with no header, and fails on one with no separator', async () => {
    expect(
      (await run(fileMetadata, { a: '1\t2\n3\t4\n' }, { path: 'a' })).output.map((row) => row[7]),
    ).toEqual(['field_1', 'field_2']);
    expect((await run(fileMetadata, { a: 'one\ntwo\n' }, { path: 'a' })).failure.message).toContain(
      'None of the separators',
    );
  });
});
