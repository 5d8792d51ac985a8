import { tokenReplacement } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';
import { readdirSync, readFileSync } from 'node:fs';
import { folderWith } from '../../support/engine';

const tokens = [{ name: 'N', field: 'n' }];
const run = (settings, rows, folder) =>
  runOnRows(
    tokenReplacement,
    { from: 'Field', templateField: 'a', tokens, ...settings },
    ['a String', 'n Integer'],
    rows,
    { folder },
  );
const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'latin1')]));

describe('Token replacement', () => {
  test.each([
    [{}, '$${N}} ${n} ${${N}} ${N', 1n, '$1} ${n} ${${N}} ${N'],
    [{}, '${N}|${N}b', null, '|b'],
    [{}, null, 1n, null],
    [{ opener: '%', closer: '%' }, '%N%% 5% %N%', 1n, '1% 5% 1'],
    [{ from: 'Text', template: 'n=${N}' }, 'x', 1n, 'n=1'],
  ])('with %j fills in %j', async (settings, template, value, result) => {
    expect((await run(settings, [[template, value]])).last).toEqual([result]);
  });

  test('reads a template in its encoding, and names one that is not', async () => {
    const folder = folderWith({ 't.txt': Uint8Array.of(0xe9, ...Buffer.from('${N}')) });
    const settings = { from: 'File', templatePathInField: true, templatePathField: 'a' };
    expect((await run({ ...settings, encoding: 'ISO-8859-1' }, [['t.txt', 1n]], folder)).last).toEqual([
      'é1',
    ]);
    expect((await run(settings, [['t.txt', 1n]], folder)).failure.message).toContain('t.txt is not in UTF-8');
    expect((await run(settings, [[null, 1n]], folder)).failure).toMatchObject({ row: 1, field: 'a' });
  });

  test.each([
    [
      { path: 'o/f.txt', splitEvery: 2, addCopy: true, lineEnd: 'DOS' },
      { 'f_0_0.txt': 'é1\r\né2\r\n', 'f_0_1.txt': 'é3\r\n' },
    ],
    [
      { pathInField: true, pathField: 'a', addCopy: true },
      { x: 'é1\né3\n', y: 'é2\n' },
    ],
  ])('with %j writes %j', async (own, files) => {
    const folder = folderWith();
    const settings = {
      from: 'Text',
      template: 'é${N}',
      to: 'File',
      makeFolder: true,
      encoding: 'ISO-8859-1',
      ...own,
    };
    await run(
      settings,
      [
        ['o/x', 1n],
        ['o/y', 2n],
        ['o/x', 3n],
      ],
      folder,
    );
    expect(contents(`${folder}/o`)).toEqual(files);
  });
});
