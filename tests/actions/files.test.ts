import * as actions from '$lib/actions/declarations';
import { hasUnixLineEnd, toUnix, toWindows } from '$lib/actions/files/line-ends';
import fc from 'fast-check';
import { mkdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { contentsOf, runAction, startAction } from '../support/actions';
import { folderWith } from '../support/engine';

const TREE = { 'src/a.txt': 'A', 'src/b.csv': 'BB', 'src/sub/c.txt': 'CCC', 'old/a.txt': 'OLD' };
const [YES, NO, ERROR] = [
  [true, 0],
  [false, 0],
  [false, 1],
];
const run = (action, settings, options = {}) => runAction(action, settings, { files: TREE, ...options });
/** What is new or changed, and null for what has gone. */
const changes = ({ disk }, before = TREE) =>
  Object.fromEntries([
    ...Object.keys(before).flatMap((name) => (name in disk ? [] : [[name, null]])),
    ...Object.entries(disk).filter(([name, text]) => before[name] !== text),
  ]);

test.each([
  ['createFile', { file: 'n/x' }, YES, { 'n/x': '' }],
  ['createFile', { file: 'src/a.txt' }, NO, {}],
  ['createFile', { file: 'src/a.txt', failsIfThere: false }, YES, {}],
  ['createFolder', { folder: 'n/m' }, YES, { 'n/m/': '' }],
  ['createFolder', { folder: 'src' }, NO, {}],
  ['createFolder', { folder: 'src/a.txt/x' }, ERROR, {}],
  ['deleteFile', { file: 'src/a.txt' }, YES, { 'src/a.txt': null }],
  ['deleteFile', { file: 'x' }, YES, {}],
  ['deleteFile', { file: 'x', failsIfMissing: true }, NO, {}],
  ['deleteFile', { file: 'src' }, [true, 1], {}],
  [
    'deleteFiles',
    { sources: [{ path: 'src' }, { path: 'x' }] },
    YES,
    { 'src/a.txt': null, 'src/b.csv': null },
  ],
  [
    'deleteFiles',
    { sources: [{ path: 'src', include: 'c\\.txt' }], subfolders: true },
    YES,
    { 'src/sub/c.txt': null, 'src/sub/': '' },
  ],
  ['deleteFiles', { sources: [{ path: 'src', include: '*.txt' }] }, ERROR, {}],
  ['deleteFolders', { folders: [{ path: 'old' }, { path: 'x' }] }, YES, { 'old/a.txt': null }],
  ['deleteFolders', { folders: [{ path: 'src/a.txt' }, { path: 'old' }] }, ERROR, {}],
  ['writeToFile', { file: 'src/a.txt', content: 'x', appends: true }, YES, { 'src/a.txt': 'Ax' }],
  ['writeToFile', { file: 'n/x', content: 'x' }, ERROR, {}],
  [
    'writeToFile',
    { file: 'n/x', content: 'é€', makesFolder: true, encoding: 'ISO-8859-1' },
    YES,
    { 'n/x': 'é?' },
  ],
  ['writeToFile', { file: 'x', content: 'a', encoding: 'UTF-16' }, YES, { x: '\xfe\xff\0a' }],
  ['writeToFile', { file: 'src/a.txt', content: 'a', encoding: 'odd' }, ERROR, {}],
])('%s %j', async (name, settings, outcome, changed) => {
  const done = await run(actions[name], settings);
  expect([done.outcome, changes(done)]).toEqual([outcome, changed]);
});

describe('deleting', () => {
  test.each(['${BLANK}', ' ', '${UNSET}', '${UNSET}/..', '${UNSET}/../src'])(
    '%j reaches nothing',
    async (path) => {
      for (const [action, settings] of [
        [actions.deleteFile, { file: path }],
        [actions.deleteFiles, { sources: [{ path }], subfolders: true }],
        [actions.deleteFolders, { folders: [{ path }] }],
        [actions.moveFiles, { lines: [{ source: path, destination: 'old' }], subfolders: true }],
        [actions.zipFile, { path, archive: 'z.zip', afterwards: '1' }],
      ])
        expect(changes(await run(action, settings, { variables: { BLANK: '' } }))).toEqual({});
    },
  );

  test("the project's own folder is refused", async () => {
    const done = await run(
      actions.deleteFolders,
      { folders: [{ path: '${PROJECT_HOME}/${BLANK}' }] },
      { variables: { BLANK: '' } },
    );
    expect([done.message, changes(done)]).toEqual([expect.stringContaining('would delete the project'), {}]);
  });

  test('rows name the files, but not without a field for the wildcard', async () => {
    const deleted = async (...row) =>
      changes(await run(actions.deleteFiles, { fromRows: true }, { rows: [row] }));
    expect([await deleted('src', 'a.*'), await deleted('src')]).toEqual([{ 'src/a.txt': null }, {}]);
  });

  test.skipIf(process.platform === 'win32')('a linked folder is not entered', async () => {
    const folder = folderWith(TREE);
    symlinkSync(`${folder}/old`, `${folder}/src/link`);
    const done = await run(actions.deleteFiles, { sources: [{ path: 'src' }], subfolders: true }, { folder });
    expect([done.disk['old/a.txt'], done.disk['src/sub/c.txt']]).toEqual(['OLD', undefined]);
  });

  test.each([
    ['success_if_errors_less', '2', [false, 2], 1],
    ['success_if_errors_less', '3', [true, 2], 2],
    ['success_when_at_least', '2', [true, 2], 2],
    ['success_when_at_least', '3', [false, 2], 2],
  ])('%s %s', async (successRule, limit, outcome, deleted) => {
    const folders = ['x', 'src/a.txt', 'src/b.csv', 'old'].map((path) => ({ path }));
    const done = await run(actions.deleteFolders, { folders, successRule, limit });
    expect([done.outcome, done.result.counts.deleted]).toEqual([outcome, deleted]);
  });
});

const line = (source, destination, wildcard = '') => ({ lines: [{ source, destination, wildcard }] });

describe('Copy files', () => {
  test.each([
    [line('src', 'old'), YES, { 'old/b.csv': 'BB' }],
    [
      { ...line('src', 'old', '.*txt'), overwrites: true, subfolders: true },
      YES,
      { 'old/a.txt': 'A', 'old/sub/c.txt': 'CCC' },
    ],
    [line('EMPTY_SOURCE_URL-0-src/b.csv', 'EMPTY_DEST_URL-0-old'), YES, { 'old/b.csv': 'BB' }],
    [line('src/a.txt', 'old'), YES, {}],
    [line('src/a.txt', 'n'), ERROR, {}],
    [{ ...line('src/a.txt', 'n/x'), toFile: true, makesFolder: true }, YES, { 'n/x': 'A' }],
    [{ ...line('src', 'old'), removesSources: true }, YES, { 'src/b.csv': null, 'old/b.csv': 'BB' }],
    [{ ...line('src/a.txt', 'src'), removesSources: true, overwrites: true }, YES, {}],
    [line('src', 'old/a.txt'), ERROR, {}],
    [line('x', 'old'), ERROR, {}],
  ])('%j', async (settings, outcome, changed) => {
    const done = await run(actions.copyFiles, settings);
    expect([done.outcome, changes(done)]).toEqual([outcome, changed]);
  });

  test('takes rows, empty folders and files of several pieces', async () => {
    const large = 'abcdefg'.repeat(400_000);
    const folder = folderWith({ 'src/large': large });
    mkdirSync(`${folder}/src/empty`);
    const settings = { fromRows: true, subfolders: true, makesFolder: true, addsToResult: true };
    const done = await run(actions.copyFiles, settings, { folder, rows: [['src', 'n', null]] });
    expect([done.disk['n/large'] === large, done.disk['n/empty/'], done.resultFiles]).toEqual([
      true,
      '',
      ['n/large'],
    ]);
  });
});

describe('Move files', () => {
  const gone = { 'src/a.txt': null };
  test.each([
    [{}, YES, {}],
    [{ ifThere: 'overwrite_file' }, YES, { ...gone, 'old/a.txt': 'A' }],
    [{ ifThere: 'delete_file' }, YES, gone],
    [{ ifThere: 'fail' }, ERROR, {}],
    [{ ifThere: 'move_file', asideFolder: 'm' }, ERROR, {}],
    [{ ifThere: 'move_file', asideFolder: 'm', makesAsideFolder: true }, YES, { ...gone, 'm/a.txt': 'A' }],
    [{ ifThere: 'move_file', asideFolder: 'old', ifThereAside: 'fail' }, ERROR, {}],
    [{ ifThere: 'overwrite_file', isTrial: true }, YES, {}],
    [{ ifThere: 'delete_file', ...line('src/a.txt', 'src') }, YES, {}],
    [{ hasOwnFormat: true, format: "'-x'", beforeExtension: true }, YES, { ...gone, 'old/a-x.txt': 'A' }],
    [
      { ...line('src', 'old', 'c.*'), subfolders: true, flattens: true },
      YES,
      { 'src/sub/c.txt': null, 'src/sub/': '', 'old/c.txt': 'CCC' },
    ],
  ])('%j', async (settings, outcome, changed) => {
    const done = await run(actions.moveFiles, { ...line('src/a.txt', 'old'), ...settings });
    expect([done.outcome, changes(done)]).toEqual([outcome, changed]);
  });

  test.each([
    [{ ifThere: 'unique_name' }, /^old\/a\.txt\d{8}_\d{9}$/],
    [{ addsDate: true, addsTime: true }, /^old\/a\.txt_\d{8}_\d{9}$/],
  ])('names a file by the time, and keeps its own: %j', async (settings, name) => {
    const folder = folderWith(TREE);
    utimesSync(`${folder}/src/a.txt`, 1000, 1000);
    const done = await run(
      actions.moveFiles,
      { ...line('src/a.txt', 'old'), addsToResult: true, ...settings },
      { folder },
    );
    expect([done.resultFiles, done.result.counts.written]).toEqual([[expect.stringMatching(name)], 1]);
    expect(statSync(`${folder}/${done.resultFiles[0]}`).mtimeMs).toBe(1_000_000);
  });

  test("overwriting never takes the other files of a destination's subfolder", async () => {
    const files = { 'src/sub/a': 'new', 'to/sub/a': 'old', 'to/sub/b': 'kept' };
    const done = await run(
      actions.moveFiles,
      { ...line('src', 'to'), subfolders: true, ifThere: 'overwrite_file' },
      { files },
    );
    expect(done.disk).toEqual({ 'src/': '', 'to/sub/a': 'new', 'to/sub/b': 'kept' });
  });
});

describe('comparing', () => {
  const large = 'x'.repeat(1 << 20);
  test.each([
    [{ a: '', b: '' }, YES],
    [{ a: `${large}1`, b: `${large}1` }, YES],
    [{ a: `${large}1`, b: `${large}2` }, NO],
    [{ a: '\n', b: '\r\n' }, NO],
    [{ a: '' }, ERROR],
  ])('files %#', async (files, outcome) => {
    expect((await run(actions.fileCompare, { first: 'a', second: 'b' }, { files })).outcome).toEqual(outcome);
  });

  test.each([
    [{ 'b/x': '2', 'b/s/z': '' }, {}, YES],
    [{ 'b/x': '2', 'b/s/y': '' }, { comparesSizes: true, subfolders: true }, YES],
    [{ 'b/x': '2', 'b/s/y': '' }, { comparesContent: true }, NO],
    [{ 'b/x': '22', 'b/s/y': '' }, { comparesSizes: true }, NO],
    [{ 'b/x': '1', 'b/t/y': '' }, { compares: 'only_files', subfolders: true }, NO],
    [{ 'b/s/z': '' }, { compares: 'only_folders', subfolders: true }, YES],
    [{ 'b/x': '', 'b/more': '' }, { compares: 'specify', wildcard: 'x' }, YES],
    [{ 'b/x': '', 'b/s/y': '', 'b/more': '' }, {}, NO],
    [{}, {}, ERROR],
  ])('folders %j %j', async (other, settings, outcome) => {
    const files = { 'a/x': '1', 'a/s/y': '', ...other };
    expect(
      (await run(actions.foldersCompare, { first: 'a', second: 'b', ...settings }, { files })).outcome,
    ).toEqual(outcome);
  });
});

describe('Wait for file', () => {
  test('goes on once the file has come and has stopped growing', async () => {
    const running = startAction(actions.waitForFile, {
      file: 'x',
      cycle: '1',
      waitsForSize: true,
      addsToResult: true,
    });
    await vi.waitFor(() => expect(running.log().join()).toContain('Waiting for'));
    writeFileSync(`${running.folder}/x`, 'x');
    expect(await running.finished).toMatchObject({ outcome: YES, resultFiles: ['x'] });
  });

  test.each([false, true])('gives up in time, with success %s', async (succeedsOnTimeout) => {
    expect((await run(actions.waitForFile, { file: 'x', timeout: '1', succeedsOnTimeout })).outcome).toEqual([
      succeedsOnTimeout,
      0,
    ]);
  });
});

describe('line ends', () => {
  const files = { dos: 'a\r\n\xe9\r', mixed: 'a\r\nb\n' };
  test.each([
    ['guess', 'a\n\xe9\r', 'a\r\nb\r\n'],
    ['dostounix', 'a\n\xe9\r', 'a\nb\n'],
    ['unixtodos', 'a\r\n\xe9\r', 'a\r\nb\r\n'],
  ])('%s', async (conversion, dos, mixed) => {
    const bytes = Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, Buffer.from(text, 'latin1')]),
    );
    const done = await run(
      actions.dosUnixConverter,
      { sources: [{ path: '.', conversion }] },
      { files: bytes },
    );
    expect([done.disk, done.resultFiles]).toEqual([{ dos, mixed }, ['dos', 'mixed']]);
  });

  test('UTF-16 is refused and left whole', async () => {
    const folder = folderWith({ wide: Buffer.from('a\n', 'utf16le') });
    const before = contentsOf(folder);
    const settings = { sources: [{ path: 'wide' }], resultFiles: 'only_error_filenames' };
    expect(await run(actions.dosUnixConverter, settings, { folder })).toMatchObject({
      outcome: ERROR,
      disk: before,
      resultFiles: ['wide'],
    });
  });

  test('where the pieces are cut makes no difference', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.stringMatching(/^[a\r\n]{1,4}$/)), async (texts) => {
        const [whole, pieces] = [texts.join(''), texts.map((text) => Buffer.from(text))];
        const through = (change) => Buffer.concat([...pieces, Buffer.of()].map(change)).toString();
        expect([through(toUnix()), through(toWindows()), await hasUnixLineEnd(pieces)]).toEqual([
          whole.replaceAll('\r\n', '\n'),
          whole.replace(/\r?\n/g, '\r\n'),
          /(?<!\r)\n/.test(whole),
        ]);
      }),
    ));
});

describe('result files', () => {
  const resultFiles = ['src/a.txt', 'src/b.csv'];
  test.each([
    [
      'addResultFilenames',
      { sources: [{ path: 'src', include: 'c.*' }], subfolders: true },
      YES,
      [...resultFiles, 'src/sub/c.txt'],
      {},
    ],
    [
      'addResultFilenames',
      { sources: [{ path: 'x' }, { path: 'old' }], clears: true },
      ERROR,
      ['old/a.txt'],
      {},
    ],
    ['deleteResultFilenames', {}, YES, [], {}],
    ['deleteResultFilenames', { hasWildcards: true, exclude: 'a.*' }, YES, ['src/a.txt'], {}],
    ['processResultFilenames', { folder: 'old' }, YES, ['src/a.txt', 'old/b.csv'], { 'old/b.csv': 'BB' }],
    ['processResultFilenames', { folder: 'n' }, ERROR, resultFiles, {}],
    [
      'processResultFilenames',
      {
        action: 'move',
        folder: 'old',
        overwrites: true,
        hasWildcards: true,
        include: 'a.*',
        addsToResult: false,
      },
      YES,
      ['src/b.csv'],
      { 'src/a.txt': null, 'old/a.txt': 'A' },
    ],
    ['processResultFilenames', { action: 'delete' }, YES, [], { 'src/a.txt': null, 'src/b.csv': null }],
  ])('%s %j', async (name, settings, outcome, after, changed) => {
    const done = await run(actions[name], settings, { resultFiles });
    expect([done.outcome, done.resultFiles, changes(done)]).toEqual([outcome, after, changed]);
  });
});
