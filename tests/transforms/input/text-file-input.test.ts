import { checkSettings } from '$lib/model/settings/check';
import { readSettings } from '$lib/model/settings/read';
import { parseXml } from '$lib/model/xml/parse';
import { textFileInput, textFileOutput } from '$lib/transforms/declarations';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const named = (...specs) =>
  specs.map((spec) =>
    spec.name ? spec : { name: spec.split(' ')[0], type: spec.split(' ')[1] ?? 'String' },
  );

async function read(content, settings = {}, options = {}) {
  const contents = Object.fromEntries([content].flat().map((one, index) => [`f${index}.txt`, one]));
  const folder = options.folder ?? folderWith(contents);
  const paths = Object.keys(contents).map((path) => ({ path }));
  const all = { paths, separator: ';', header: false, fields: named('a'), ...settings };
  const run = await runTransform(textFileInput, all, { folder, ...options });
  return { ...run, folder, firsts: run.output.map(([first]) => first).join(' ') };
}

const LINES = Array.from({ length: 14 }, (_, index) => `l${index + 1}\n`).join('');
const abc = named('a', 'b', 'c');

describe('the lines that are rows', () => {
  test.each([
    [{ header: true, headerLines: 6, footer: true, footerLines: 5 }, 'l7 l8 l9'],
    [{ header: true, limit: 3 }, 'l2 l3'],
    [{ header: true, limit: 1 }, 'l2'],
    [{ wrapped: true, wraps: 4 }, 'l1l2l3l4l5 l6l7l8l9l10 l11l12l13l14'],
    [
      { wrapped: true, wraps: 5, header: true, footer: true, footerLines: 2 },
      'l2l3l4l5l6l7 l8l9l10l11l12l13',
    ],
    [
      { paged: true, pageRows: 3, titleLines: 1, header: true, footer: true, footerLines: 2 },
      'l3 l4 l5 l9 l10 l11',
    ],
    [{ filters: [{ text: '1', position: 1, isPositive: true }, { text: '2' }] }, 'l1 l10 l11 l13 l14'],
    [{ filters: [{ text: 'L5', position: 0, isLast: true }], footer: true }, 'l1 l2 l3'],
    [{ filters: [{ text: 'Base64: bDM=', isLast: true }] }, 'l1 l2'],
  ])('%j', async (settings, expected) => {
    expect((await read(LINES, settings)).firsts).toBe(expected);
  });

  test('the limit holds across files', async () => {
    expect((await read([LINES, LINES], { limit: 2 })).firsts).toBe('l1 l2');
  });

  test('empty lines count in no header, and are rows only if kept', async () => {
    expect((await read('\nh\n\na\n\nb', { header: true })).firsts).toBe('a b');
    expect((await read('a\r\n\r\nb\r\n', { skipEmpty: false })).output).toEqual([['a'], [null], ['b']]);
  });

  test('a file with CR alone reads as its twin, and CR LF can be insisted on', async () => {
    expect((await read('a\rb\r')).firsts).toBe('a b');
    expect((await read('a\r\nb\r\n', { lineEnd: 'DOS' })).firsts).toBe('a b');
    expect((await read('a\r\nb\nc', { lineEnd: 'DOS' })).failure.message).toMatch(
      /line 2 of .*f0.txt is not CR LF/,
    );
  });
});

describe('cells', () => {
  test('enclosures and escapes', async () => {
    expect((await read('"a;""b""";x"y;\n', { fields: abc })).output).toEqual([['a;"b"', 'x"y', null]]);
    expect((await read('"a\\"b";c\\;d;e\\\\\n', { fields: abc, escape: '\\' })).output).toEqual([
      ['a"b', 'c;d', 'e\\'],
    ]);
  });

  test('line breaks in enclosures need their option, and are warned of without it', async () => {
    const text = '1;x"y;"a\r\n\r\nb"\r\n2;c;d\r\n';
    expect((await read(text, { fields: abc, breaksInCells: true })).output).toEqual([
      ['1', 'x"y', 'a\n\nb'],
      ['2', 'c', 'd'],
    ]);
    expect((await read(text, { fields: abc })).log().join()).toMatch(
      /enclosure at line 1 of .* does not close/,
    );
    expect((await read('1\n"a\n', { breaksInCells: true })).failure.message).toMatch(
      /line 2 of .*never closed/,
    );
  });

  test('fixed widths, in characters or bytes', async () => {
    const fields = [
      { name: 'a', position: 0, length: 3 },
      { name: 'b', position: 3, length: 2 },
    ];
    const fixed = { fields, fileType: 'Fixed' };
    expect((await read('äbc12!\nab\n', fixed)).output).toEqual([
      ['äbc', '12'],
      ['ab', null],
    ]);
    expect((await read('äbc12\n', { ...fixed, unit: 'Bytes' })).output).toEqual([['äb', 'c1']]);
    expect((await read('abäc\n', { ...fixed, unit: 'Bytes' })).failure.message).toMatch(
      /field 'a'.*not valid/,
    );
    const japanese = Uint8Array.of(0x82, 0xa0, 0x61, 0x62);
    expect((await read(japanese, { ...fixed, unit: 'Bytes', encoding: 'Shift_JIS' })).output).toEqual([
      ['あa', 'b'],
    ]);
  });

  test('nulls, defaults and repeats', async () => {
    const fields = named(
      { name: 'a', type: 'Integer', repeat: true },
      { name: 'b', nullText: 'NA', fallback: 'D' },
      'c',
    );
    expect((await read(['1;na ; \n', ';;x\n3\n'], { fields })).output).toEqual([
      [1n, 'D', null],
      [1n, 'D', 'x'],
      [3n, 'D', null],
    ]);
    expect((await read('1;\n2;""\n', { fields, bareEmptyIsNull: true })).output.map((row) => row[1])).toEqual(
      [null, 'D'],
    );
  });

  test('dates in English or the language given', async () => {
    const fields = [{ name: 'a', type: 'Date', mask: 'd MMMM yyyy' }];
    const { output } = await read('3 février 2020\n3 February 2020\n', { fields, dateLocale: 'fr_FR' });
    expect(output.flat()).toEqual([+new Date(2020, 1, 3), +new Date(2020, 1, 3)]);
  });

  test.each(['utf16le', 'utf8'])('%s leaves nothing at the end of a line', async (encoding) => {
    const bytes = Buffer.from('\ufeffé;1\r\nb;2\r\n', encoding);
    expect((await read(bytes, { fields: named('a', 'n Integer'), encoding: 'UTF-16' })).output).toEqual([
      ['é', 1n],
      ['b', 2n],
    ]);
  });
});

describe('errors', () => {
  const text = '1;2\nx;2\ny;z\n4;5\n';
  const fields = named('a Integer', 'b Integer');

  test('a bad value is named with its file, line and field', async () => {
    const { failure } = await read(`h\n${text}`, { fields, header: true });
    expect(failure.message).toMatch(/row 2 \(line 3 of .*f0.txt\), field 'a', value 'x'/);
  });

  test('or is counted and listed', async () => {
    const noted = { errorCountField: 'n', errorFieldsField: 'f', badLinesFolder: 'bad' };
    const { output, folder } = await read(text, { fields, ignoreErrors: true, ...noted });
    expect(output.slice(1, 3)).toEqual([
      [null, 2n, 1n, 'a'],
      [null, null, 2n, 'a\tb'],
    ]);
    const [list] = readdirSync(join(folder, 'bad'));
    expect(list).toMatch(/^f0\.txt\.\d{8}-\d{6}\.line$/);
    expect(readFileSync(join(folder, 'bad', list), 'utf8')).toBe('1\n2\n2\n');
    expect((await read(text, { fields, ignoreErrors: true, skipBadLines: true })).firsts).toBe('1 4');
  });

  test('a file that cannot be read goes down the error hop', async () => {
    const settings = { compression: 'GZip', ignoreErrors: true, skipBadFiles: true, badFileField: 'file' };
    const run = await read(['this is not packed at all', gzipSync(strToU8('a\n'))], settings, {
      errorHop: {},
    });
    expect(run.firsts).toBe('a');
    expect(run.rows('rejected').map(([file]) => file)).toEqual([expect.stringMatching(/f0.txt$/)]);
  });
});

describe('files', () => {
  test('the modification time alone is on every row', async () => {
    const folder = folderWith({ 'f0.txt': 'a\nb\n' });
    utimesSync(join(folder, 'f0.txt'), 1e9, 1e9);
    expect((await read('', { modifiedField: 'time' }, { folder })).output).toEqual([
      ['a', 1e12],
      ['b', 1e12],
    ]);
  });

  test('names from a field keep their rows', async () => {
    const input = batchOf(
      ['k String', 'f String'],
      [
        ['x', 'f1.txt'],
        ['y', 'f0.txt'],
      ],
    );
    const settings = {
      fromField: true,
      pathField: 'f',
      passFields: true,
      includeRowNumber: true,
      rowNumberField: 'n',
      numberByFile: true,
    };
    expect((await read(['a\nb\n', 'c\n'], settings, { input })).output).toEqual([
      ['x', 'f1.txt', 'c', 1n],
      ['y', 'f0.txt', 'a', 1n],
      ['y', 'f0.txt', 'b', 2n],
    ]);
  });

  test('a zip archive gives its first file, and a cut gzip file fails', async () => {
    const run = await read(zipSync({ 'a.txt': strToU8('a\n'), 'b.txt': strToU8('b\n') }), {
      compression: 'Zip',
    });
    expect([run.firsts, run.log().join()]).toEqual(['a', expect.stringContaining('Only a.txt is read')]);
    const cut = gzipSync(strToU8(LINES)).slice(0, -15);
    expect((await read(cut, { compression: 'GZip' })).failure.message).toMatch(
      /f0.txt is not a whole GZip file/,
    );
  });

  test.each([
    ['Snappy', ''],
    ['Hadoop-snappy', ''],
    ['GZip', '.gz'],
  ])('%s reads back, appended to', async (compression, suffix) => {
    const folder = folderWith({});
    const input = batchOf(['a String'], [['x'.repeat(70_000)], ['y']]);
    for (let time = 0; time < 2; time++)
      await runTransform(textFileOutput, { path: 'out', compression, append: true }, { folder, input });
    const { output } = await read('', { paths: [{ path: `out${suffix}` }], compression }, { folder });
    expect(output.map(([text]) => text.length)).toEqual([1, 70_000, 1, 70_000, 1]);
  });

  test('older element names are read', () => {
    const { root } = parseXml(
      '<t><accept_stepname>s</accept_stepname><file><name>a</name><name>b</name><type>Fixed</type><compression>Zip</compression></file>' +
        '<fields><field><name>n</name><nullif>-</nullif><ifnull>0</ifnull></field></fields></t>',
    );
    const settings = readSettings(textFileInput.settings, root);
    expect(settings).toMatchObject({
      source: 's',
      paths: [{ path: 'a' }, { path: 'b' }],
      fileType: 'Fixed',
      compression: 'Zip',
      fields: [{ nullText: '-', fallback: '0' }],
    });
    expect(checkSettings(textFileInput.settings, settings)).toEqual([]);
  });
});
