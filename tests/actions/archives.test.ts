import { unzip, zipFile } from '$lib/actions/declarations';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runAction } from '../support/actions';

const TREE = { 'src/a.txt': 'A', 'src/b.csv': 'BB', 'src/sub/é.txt': 'CCC' };
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));
const zipOf = (entries, options) => zipSync(mapValues(entries, strToU8), options);
const entriesOf = (stored) =>
  mapValues(unzipSync(Buffer.from(stored, 'latin1')), (bytes) => strFromU8(bytes));

describe('Zip file', () => {
  const zip = (settings, files = {}, rows) =>
    runAction(
      zipFile,
      { path: 'src', archive: 'z.zip', addsToResult: true, ...settings },
      { files: { ...TREE, ...files }, rows },
    );

  test.each([
    [{}, { 'a.txt': 'A', 'b.csv': 'BB', 'sub/é.txt': 'CCC' }],
    [{ subfolders: false, exclude: 'a.*' }, { 'b.csv': 'BB' }],
    [{ include: 'é\\.txt' }, { 'sub/é.txt': 'CCC' }],
    [{ path: 'src/a.txt', include: 'other' }, { 'a.txt': 'A' }],
  ])('%j', async (settings, entries) => {
    const { disk, resultFiles } = await zip(settings);
    expect([entriesOf(disk['z.zip']), resultFiles]).toEqual([entries, ['z.zip']]);
  });

  test('each level of compression keeps the bytes', async () => {
    const large = Array.from({ length: 100_000 }, (_, index) => index * index).join();
    const sizes = [];
    for (const compression of ['0', '3', '2']) {
      const { disk } = await zip({ path: 'large', compression }, { large });
      expect(entriesOf(disk['z.zip']).large === large).toBe(true);
      sizes.push(disk['z.zip'].length);
    }
    expect(sizes[0] > sizes[1] && sizes[1] > sizes[2]).toBe(true);
  });

  test('one that exists is left, added to, or gets a sibling', async () => {
    const again = (ifThere, path = 'src/b.csv') =>
      zip({ ifThere, path, afterwards: '1' }, { 'z.zip': zipOf({ 'a.txt': 'old' }) });
    const [left, added, renamed, clash] = [
      await again('2'),
      await again('1'),
      await again('0'),
      await again('1', 'src/a.txt'),
    ];
    expect([entriesOf(left.disk['z.zip']), left.disk['src/b.csv']]).toEqual([{ 'a.txt': 'old' }, 'BB']);
    expect([entriesOf(added.disk['z.zip']), added.disk['src/b.csv']]).toEqual([
      { 'a.txt': 'old', 'b.csv': 'BB' },
      undefined,
    ]);
    expect(renamed.resultFiles).toEqual([expect.stringMatching(/^z_\d{8}_\d{9}\.zip$/)]);
    expect([clash.message, clash.disk['src/a.txt']]).toEqual([
      expect.stringContaining('has an entry a.txt'),
      'A',
    ]);
  });

  test('sources are moved, unless one would replace another', async () => {
    const settings = { afterwards: '2', moveFolder: 'done', makesMoveFolder: true };
    expect((await zip(settings)).disk).toMatchObject({ 'done/a.txt': 'A', 'done/é.txt': 'CCC' });
    expect(await zip(settings, { 'src/sub/a.txt': 'twin' })).toMatchObject({
      outcome: [false, 1],
      disk: TREE,
    });
  });

  test('rows say what to zip, and the depth how much of the path to keep', async () => {
    const { disk } = await zip({ fromRows: true, depth: '2 : a/b' }, {}, [
      ['src/a.txt', null, null, 'y.zip'],
    ]);
    expect(entriesOf(disk['y.zip'])).toEqual({ 'src/a.txt': 'A' });
  });

  test.each([{ include: 'none' }, { path: 'x' }, { archive: 'n/z.zip' }])(
    '%j fails, and writes nothing',
    async (settings) => {
      const { outcome, disk } = await zip(settings);
      expect([outcome, disk]).toEqual([[false, 1], TREE]);
    },
  );
});

describe('Unzip file', () => {
  const ZIP = zipOf({ 'a.txt': 'zip', 's/b.csv': 'b', 'e/': '' }, { mtime: '2019-05-06T07:08:10Z' });
  async function extract(settings, files = {}, variables) {
    const all = { path: 'in/z.zip', folder: 'out', makesFolder: true, ...settings };
    const done = await runAction(unzip, all, { files: { 'in/z.zip': ZIP, ...files }, variables });
    return {
      ...done,
      made: Object.fromEntries(Object.entries(done.disk).filter(([name]) => !name.startsWith('in/'))),
    };
  }

  test.each([
    [{}, { 'out/a.txt': 'zip', 'out/s/b.csv': 'b', 'out/e/': '' }],
    [
      { include: 'b\\.csv', hasOwnFolder: true },
      { 'out/z/s/b.csv': 'b', 'out/z/e/': '' },
    ],
    [
      { exclude: '.*/s/.*', addsDate: true, stampsOwnTime: true },
      { 'out/a_20190506.txt': 'zip', 'out/e/': '' },
    ],
    [{ path: 'in', archiveWildcard: 'y.*' }, { 'out/y': 'y' }],
  ])('%j', async (settings, made) => {
    expect((await extract(settings, { 'in/y.zip': zipOf({ y: 'y' }) })).made).toEqual(made);
  });

  test.each([
    ['0', ''],
    ['1', '1 3 5'],
    ['2', ''],
    ['3', ''],
    ['4', '1 5'],
    ['5', '3'],
    ['6', '1'],
    ['7', '1 3'],
    ['8', '5'],
    ['9', '3 5'],
  ])('with the rule %s, three bytes replace files of the sizes %j', async (ifThere, sizes) => {
    const files = {
      'in/z.zip': zipOf({ 1: 'zip', 3: 'zip', 5: 'zip' }),
      'out/1': 'o',
      'out/3': 'old',
      'out/5': 'older',
    };
    const { made, outcome } = await extract({ ifThere }, files);
    expect([[1, 3, 5].filter((size) => made[`out/${size}`] === 'zip').join(' '), outcome[0]]).toEqual([
      sizes,
      ifThere !== '3',
    ]);
    expect(Object.keys(made)).toHaveLength(ifThere === '2' ? 6 : 3);
  });

  test('it keeps times, and moves the zip file', async () => {
    const done = await extract({ keepsTimes: true, addsToResult: true, afterwards: '2', moveFolder: 'out' });
    expect(statSync(`${done.folder}/out/a.txt`).mtime.toISOString()).toBe('2019-05-06T07:08:10.000Z');
    expect([done.resultFiles, 'out/z.zip' in done.made]).toEqual([['out/a.txt', 'out/s/b.csv'], true]);
  });

  test('a path from the root lands in the folder', async () => {
    const { made } = await extract({}, { 'in/z.zip': zipOf({ '/a': '1', 'C:\\s\\b': '2' }) });
    expect(made).toEqual({ 'out/a': '1', 'out/s/b': '2' });
  });

  const patched = (change) => {
    const bytes = Buffer.from(zipOf({ a: 'x'.repeat(5000) }));
    change(bytes, bytes.indexOf('PK\x01\x02'));
    return bytes;
  };

  test.each([
    [zipOf({ fine: '', 's/../../up': 'x' }), 'would land outside the folder'],
    [zipOf({ '..\\up': 'x' }), 'would land outside the folder'],
    [zipOf({ a: 'x'.repeat(2 ** 20 + 1) }), 'SLUICE_UNZIP_LIMIT_MB allows 1'],
    ['no zip', 'is not a whole zip file'],
    [ZIP.subarray(0, 100), 'is not a whole zip file'],
    [
      patched((bytes, listing) => [22, listing + 24].forEach((at) => bytes.writeUInt32LE(10, at))),
      /larger than|damaged/,
    ],
    [patched((bytes, listing) => [14, listing + 16].forEach((at) => bytes.writeUInt32LE(1, at))), 'damaged'],
  ])('bad archive %# leaves no file, and is not deleted', async (archive, message) => {
    const done = await extract({ afterwards: '1' }, { 'in/z.zip': archive }, { SLUICE_UNZIP_LIMIT_MB: '1' });
    expect([done.message, done.made, 'in/z.zip' in done.disk]).toEqual([
      expect.stringMatching(message),
      { 'out/': '' },
      true,
    ]);
  });
});
