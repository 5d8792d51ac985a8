import { doomedPath } from '$lib/actions/files/places';
import { findFiles, walkFolder } from '$lib/engine/file-walk';
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NodeFiles } from '../../src/node/files';
import { folderWith } from '../support/engine';

function workerIn(files) {
  const folder = folderWith(files);
  return { folder, files: new NodeFiles(folder), checkpoint: async () => {} };
}

async function walked(worker, options) {
  const names = [];
  for await (const { relative } of walkFolder(worker, '.', options)) names.push(relative);
  return names;
}

test('a folder comes after what is in it', async () => {
  const worker = workerIn({ 'b/c/d': '', a: '' });
  expect([await walked(worker), await walked(worker, { subfolders: true })]).toEqual([
    ['a', 'b'],
    ['a', 'b/c/d', 'b/c', 'b'],
  ]);
});

test('wildcards match whole names, and not a file that is named itself', async () => {
  const worker = workerIn({ 'a.csv': '', 'ab.csv': '', 's/a.csv': '', 'b.csv': '' });
  const found = async (search) => (await findFiles(worker, search))?.map(({ relative }) => relative);
  expect(await found({ path: '.', include: 'a.*', exclude: 'ab.*', subfolders: true })).toEqual([
    'a.csv',
    's/a.csv',
  ]);
  expect(await found({ path: '.', include: 'a' })).toEqual([]);
  expect([await found({ path: 'b.csv', include: 'a' }), await found({ path: 'x' })]).toEqual([
    ['b.csv'],
    undefined,
  ]);
});

test.skipIf(process.platform === 'win32')('a loop of links ends', async () => {
  const worker = workerIn({ a: '' });
  symlinkSync(worker.folder, `${worker.folder}/loop`);
  expect(await walked(worker, { subfolders: true })).toEqual(['a', 'loop/a', 'loop/loop', 'loop']);
});

test.each(['/', '//', 'file:///', '/tmp/..'])('%s is never a path to delete', (path) => {
  expect(() => doomedPath(workerIn().files, path, 'it')).toThrow('is the root folder');
});
