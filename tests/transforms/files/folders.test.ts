import { checkUnpackedSize } from '$lib/formats/sources/spool';
import * as transforms from '$lib/transforms/declarations';
import { gunzipSync, gzipSync, strToU8, unzipSync, zipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const CSV = strToU8('a\n1\n2');
const ZIP = zipSync({ 'b.csv': CSV, 'in/c.csv': CSV, 'in/c.txt': CSV });
const FILES = {
  'd/a': CSV,
  'd/sub/b': CSV,
  'z.zip': ZIP,
  'zz.zip': zipSync({ 'z.zip': ZIP }),
  'g.gz': gzipSync(CSV),
  'cut.gz': gzipSync(CSV).slice(0, -6),
};
const run = (declaration, settings, ...rows) => {
  const folder = folderWith(FILES);
  const input = rows.length > 0 ? batchOf(['s String', 't String'], rows) : undefined;
  return runTransform(declaration, settings, { folder, input }).then((done) => ({ ...done, folder }));
};
const readCsv = (path) => run(transforms.csvInput, { path, fields: [{ name: 'a' }] });

test.each([
  [{ path: 'd' }, ['a', 'sub']],
  [{ path: 'zip:z.zip', include: '.*csv', subfolders: true }, ['b.csv', 'c.csv']],
])('Get file names lists %o', async (row, names) => {
  const { output } = await run(transforms.getFileNames, { files: [row] });
  expect(output.map(([, name]) => name)).toEqual(names);
});

test.each(['zip:z.zip!in/c.csv', 'zip:zip:zz.zip!/z.zip!/b.csv', 'gz:g.gz'])('%s is a file', async (path) => {
  expect((await readCsv(path)).output).toEqual([['1'], ['2']]);
});

test('a gz: name is written compressed', async () => {
  const settings = { path: 'gz:out.gz', extension: '' };
  const { folder } = await run(transforms.textFileOutput, settings, ['a', 'b']);
  expect(Buffer.from(gunzipSync(readFileSync(`${folder}/out.gz`))).toString()).toMatch(/^s.t\r?\na.b\r?\n$/);
});

test('what unpacks out of all proportion is refused', () => {
  expect(() => checkUnpackedSize('a.gz', 2e9, 2e8)).not.toThrow();
  expect(() => checkUnpackedSize('a.gz', 2e9, 2e6)).toThrow('a.gz unpacks to over 1 GB');
  expect(() => checkUnpackedSize('a.gz', 1e11, 5e10)).toThrow('more than 64 GB');
});

test('a cut gzip file is refused', async () => {
  expect((await readCsv('gz:cut.gz')).failure.message).toContain('cut.gz is not a whole gzip file');
});

test('subfolders, rows and files are counted and found', async () => {
  expect((await run(transforms.getSubfolders, { folders: [{ path: 'd' }] })).output[0].at(-1)).toBe(1n);
  expect(
    (await run(transforms.getFilesRowsCount, { files: [{ path: 'd/a' }], countsLast: true })).output,
  ).toEqual([[3n]]);
  const { output } = await run(transforms.fileExists, { pathField: 's' }, ['d'], ['no'], [null]);
  expect(output.map((row) => row[2])).toEqual([true, false, false]);
});

test('Process files moves nothing after a bad row', async () => {
  const settings = { operation: 'move', sourceField: 's', targetField: 't', simulates: false };
  const { folder, failure } = await run(
    transforms.processFiles,
    settings,
    ['d/a', 'd/x'],
    ['no', 'y'],
    ['g.gz', 'd/g'],
  );
  expect(failure.row).toBe(2);
  expect(readdirSync(`${folder}/d`)).toEqual(['sub', 'x']);
});

test('Zip file keeps every file that it deletes', async () => {
  const settings = { sourceField: 's', targetField: 't', afterwards: 'delete' };
  const { folder } = await run(transforms.zipFile, settings, ['d/a', 'o.zip'], ['d/sub/b', 'o.zip']);
  expect(Object.keys(unzipSync(readFileSync(`${folder}/o.zip`)))).toEqual(['a', 'b']);
});
