import { fixedPath, proposePaths } from '$lib/editor/project/moving/proposals';
import { expect, test } from 'vitest';

const FILES = ['data/2023/orders.csv', 'data/2024/orders.csv', 'data/Items.csv', 'out/old.txt', 'load.hpl'];
const ENTRIES = [
  ...FILES.map((path) => ({ path, kind: 'file' as const })),
  ...['data', 'data/2023', 'data/2024', 'out'].map((path) => ({ path, kind: 'folder' as const })),
];

function propose(...uses) {
  const full = uses.map(([written, role = 'file', variable]) => ({
    written,
    role,
    variable,
    where: 'a.hpl',
  }));
  return proposePaths(full, ENTRIES, 'shop').map(({ proposed, candidates }) => proposed ?? candidates);
}

test('the longest common ending wins, in any case, and a tie is left to the user', () => {
  expect(propose(['C:\\Users\\ana\\2024\\orders.csv'])).toEqual(['data/2024/orders.csv']);
  expect(propose(['file:///C:/My%20files/items.CSV'], ['${user.home}/etl/load.hpl'])).toEqual([
    'data/Items.csv',
    'load.hpl',
  ]);
  expect(propose(['/home/ana/orders.csv'])).toEqual([['data/2023/orders.csv', 'data/2024/orders.csv']]);
  expect(propose(['\\\\nas\\share\\gone.csv'])).toEqual([[]]);
});

test('paths that resolve, and values that are no paths, are left alone', () => {
  const fine = [
    '${PROJECT_HOME}/x.csv',
    'x.csv',
    '/tmp/x',
    '/project/x',
    's3://b/x',
    '${user.home}/load.hpl',
    '',
  ];
  expect(propose(...fine.map((path) => [path]), ['/api/data', 'value'], ['/', 'value'])).toEqual([]);
});

test('an output goes by its folder, never onto a namesake, and its reader follows', () => {
  expect(propose(['D:\\work\\out\\report', 'output-file'])).toEqual(['out/report']);
  expect(propose(['D:\\work\\new\\Items.csv', 'output-file'])).toEqual(['new/Items.csv']);
  expect(propose(['D:\\stage\\a', 'output-file'], ['D:\\stage\\a.txt'])).toEqual(['stage/a', 'stage/a.txt']);
});

test('a file that was found shows where the folders around it are', () => {
  const uses = [
    ['/home/ana/p/data/Items.csv'],
    ['/home/ana/p/logs/day/x', 'output-file'],
    ['/home/ana/p', 'folder'],
  ];
  expect(propose(...uses)).toEqual(['data/Items.csv', 'logs/day/x', '']);
});

test("a variable's folder is the one that has the files named after it", () => {
  expect(propose(['C:\\stuff\\', 'value', 'IN'], ['${IN}2024\\orders.csv'])).toEqual(['data']);
  expect(propose(['/home/ana/shop', 'value', 'HOME'])).toEqual(['']);
  expect([fixedPath('C:\\stuff\\', 'data'), fixedPath('/a', '')]).toEqual([
    '${PROJECT_HOME}/data/',
    '${PROJECT_HOME}',
  ]);
});
