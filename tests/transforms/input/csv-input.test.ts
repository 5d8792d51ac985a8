import { textAt } from '$lib/data/cells';
import { emptyCondition } from '$lib/data/condition';
import { csvInput, dummy, filterRows } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';

const fields = [{ name: 'id', type: 'Integer' }, { name: 'name' }];

function read(content, settings = {}, options = {}) {
  const folder = folderWith({ 'a.csv': content, 'b.csv': 'id,name\n9,z\n', 'header.csv': 'id,name\n' });
  return runTransform(csvInput, { path: 'a.csv', fields, ...settings }, { folder, ...options });
}

const latin = (text) => Buffer.from(text, 'latin1');

describe('CSV file input', () => {
  test.each([1, 3, 1000])(
    'reads typed rows in batches of %i, and counts the header as input',
    async (batchRows) => {
      const run = await read('id,name\n1,a\n,""\n3\n4,"x\ny"', { rowNumberField: 'n' }, { batchRows });
      expect(run.output).toEqual([
        [1n, 'a', 1n],
        [null, null, 2n],
        [3n, null, 3n],
        [4n, 'x\ny', 4n],
      ]);
      expect(run.metrics('subject')).toMatchObject({ input: 5, written: 4 });
    },
  );

  test.each([
    ['windows-1252', latin('1,\x80\xe9'), '€é'],
    ['Cp1252', latin('1,\x80'), '€'],
    ['ISO-8859-1', latin('1,\x80\xe9'), '\x80é'],
    ['IBM850', latin('1,\x82'), 'é'],
    ['Shift_JIS', latin('1,\x83\x7c'), 'ポ'],
    ['UTF-16', Buffer.from('\ufeff1,é😀\r\n', 'utf16le'), 'é😀'],
    ['UTF-32BE', Buffer.from([0, 0, 0, 49, 0, 0, 0, 44, 0, 1, 0xf6, 0]), '😀'],
    ['windows-1252', '\ufeff1,é', 'é'],
  ])('reads %s', async (encoding, content, name) => {
    expect((await read(content, { encoding, header: false })).output).toEqual([[1n, name]]);
  });

  test.each([
    ['UTF-8', latin('1,a\n2,caf\xe9\n')],
    ['windows-1252', latin('1,a\n2,\x81\n')],
    ['US-ASCII', latin('1,a\n2,\xe9\n')],
    ['Shift_JIS', latin('1,a\n2,\x83')],
    ['UTF-16LE', Buffer.from('1,a\n2,\ud800\n', 'utf16le')],
  ])('reports bytes that are not %s', async (encoding, content) => {
    const { failure } = await read(content, { encoding, header: false });
    expect(failure.message).toMatch(new RegExp(`line 2 of .*a\\.csv.*field 'name'.*not valid ${encoding}`));
  });

  test.each([1, 1000])('names the first bad value, in batches of %i', async (batchRows) => {
    const { failure } = await read('id,name\n1,"a\nb"\nx,c\ny,d\n', {}, { batchRows });
    expect(failure.message).toMatch(/row 2 \(line 4 of .*a\.csv\), field 'id', value 'x'/);
  });

  test('sends bad rows down an error hop', async () => {
    const run = await read(
      'id,name\nx,a\n2,b\n',
      {},
      { errorHop: { fieldsField: 'field', codesField: 'code' } },
    );
    expect(run.output).toEqual([[2n, 'b']]);
    expect(run.rows('rejected')).toEqual([[null, 'a', 1n, "'x' is not an Integer", 'id', 'CSVINPUT001']]);
  });

  test('leaves values unread under lazy conversion', async () => {
    const run = await read('id,name\n07,a\n', { lazy: true });
    expect(textAt(run.batches('subject')[0].stored[0], 0)).toBe('07');
    expect(run.output).toEqual([[7n, 'a']]);
  });

  test('reads the files that a field names, and adds them to the result', async () => {
    const input = batchOf(['path String'], [['header.csv'], ['a.csv'], ['b.csv']]);
    const settings = { pathField: 'path', includePath: true, rowNumberField: 'n', addToResult: true };
    const run = await read('id,name\n1,a\n', settings, { input });
    expect(run.output).toEqual([
      [1n, 'a', 'a.csv', 1n],
      [9n, 'z', 'b.csv', 1n],
    ]);
    expect(run.files).toHaveLength(3);
  });

  test.each([
    ['2', 'utf8'],
    ['7', 'utf8'],
    ['5', 'utf16le'],
  ])('shares a file among %s copies, in %s', async (copies, encoding) => {
    const ids = Array.from({ length: 40 }, (_, id) => BigInt(id));
    const content = Buffer.from(
      `\ufeffid,name\r\n${ids.map((id) => `${id},\u0a0aé\r\n`).join('')}`,
      encoding,
    );
    const run = await read(content, { parallel: true }, { properties: { copies } });
    expect(run.output.map(([id]) => id).sort((a, b) => Number(a - b))).toEqual(ids);
    expect(run.metrics('subject', 1).written).toBeGreaterThan(0);
  });

  test('refuses to share a file where the cut falls inside a value', async () => {
    const content = `id,name\n1,"${'2,b\n'.repeat(20)}"\n`;
    const { failure } = await read(content, { parallel: true }, { properties: { copies: '2' } });
    expect(failure.message).toContain("Switch off 'Share the file among copies'");
  });

  test('reports the bytes that it has read, of all its files', async () => {
    const input = batchOf(['path String'], [['a.csv'], ['b.csv']]);
    const run = await read('id,name\n1,a\n2,b\n', { pathField: 'path' }, { input });
    expect(run.metrics('subject').progress).toEqual({ done: 28, total: 28 });
  });

  test('has read only a part of a long file when an early row fails', async () => {
    const content = `id,name\nx,a\n${'1,a\n'.repeat(1 << 20)}`;
    const { done, total } = (await read(content)).metrics('subject').progress;
    expect([done > 0, done < total / 2, total]).toEqual([true, true, content.length]);
  });

  test('names the line of a bad value among many good ones', async () => {
    const { failure } = await read(`id,name\n${'1,"a\nb"\n'.repeat(200)}1x,c\n${'1,a\n'.repeat(200)}`);
    expect(failure).toMatchObject({ field: 'id', value: '1x', message: expect.stringContaining('line 402') });
  });

  test.each([0, 100])('warns of text that Hop drops, with %i rows after it', async (more) => {
    const log = (await read(`id,name\n1,"a"b\n2,b,c\n${'3,c\n'.repeat(more)}`)).log().join('\n');
    expect(log).toMatch(/WARNING: A value at line 2 .* goes on after its closing enclosure/);
    expect(log).toMatch(/WARNING: The row at line 3 .* has 3 values/);
  });

  test.each([
    [{ path: 'none.csv' }, 'none.csv'],
    [{ fields: [] }, 'It has no fields'],
    [{ encoding: 'Klingon' }, "The encoding 'Klingon' is not supported"],
    [{ useSchema: true, schema: 'Gone' }, "no schema definition called 'Gone'"],
  ])('refuses %j', async (settings, message) => {
    expect((await read('', settings)).failure.message).toContain(message);
  });
});

test.each(['Local', 'LocalSingle'])(
  'with %s, full batches reach a filter whole, and a late fault has its row',
  async (engine) => {
    const lines = Array.from({ length: 500 }, (_, row) => `${row === 400 ? 'x' : row},name ${row}\n`);
    const condition = { ...emptyCondition(), leftField: 'name', function: 'IS NOT NULL' };
    const pipeline = pipelineOf(
      {
        read: [csvInput, { path: 'a.csv', header: false, lazy: false, fields }],
        filter: [filterRows, { condition }],
        end: [dummy],
      },
      ['read > filter > end'],
    );
    const run = (content) =>
      runFlow(pipeline, { folder: folderWith({ 'a.csv': content.join('') }), engine, batchRows: 100 });
    expect((await run(lines)).failure).toMatchObject({ row: 401, field: 'id' });
    const sound = lines.slice(0, 400).map((line, row) => (row % 7 === 0 ? `${row},\n` : line));
    const kept = [...sound.keys()].filter((row) => row % 7 !== 0);
    expect((await run(sound)).rows('end')).toEqual(kept.map((row) => [BigInt(row), `name ${row}`]));
  },
);
