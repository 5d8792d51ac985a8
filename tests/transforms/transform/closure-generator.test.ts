import { closureGenerator } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, runEveryWay } from '../../support/any-batching';

function run(header, lines, zeroIsRoot = false) {
  return runEveryWay(
    closureGenerator,
    { child: 'c', parent: 'p', zeroIsRoot },
    { input: grid(header, lines) },
  );
}

test("each child gets its ancestors, by its last parent, in Hop's order", async () => {
  const { header, lines } = await run('c Integer, p Integer', '1,; 20,1; 3,20; 17,3; 5,99; 6,0; 3,1');
  expect(header).toBe('p Integer, c Integer, distance Integer');
  expect(lines).toBe(
    '1,1,0; 17,17,0; 1,17,2; 3,17,1; 1,3,1; 3,3,0; 1,20,1; 20,20,0; 99,5,1; 5,5,0; 0,6,1; 6,6,0',
  );
});

test('ids may be text, and a child may be null', async () => {
  expect((await run('c String, p String', 'boss,; ann,boss; bob,ann; ,ann')).lines).toBe(
    'ann,ann,0; boss,ann,1; ,,0; ann,,1; boss,,2; boss,boss,0; ann,bob,1; boss,bob,2; bob,bob,0',
  );
});

test('a parent of 0 can mean none, and the two ids may differ in type', async () => {
  const lines = '1,1,0; 1,2,1; 2,2,0; 1,3,2; 2,3,1; 3,3,0';
  expect((await run('c Integer, p Integer', '1,0; 2,1; 3,2', true)).lines).toBe(lines);
  expect((await run('c Integer, p String', '1,; 2,1; 3,2')).lines).toBe(lines);
  expect((await run('c Integer, p Integer', '')).lines).toBe('');
});

test('a cycle is named', async () => {
  expect((await run('c Integer, p Integer', '7,1; 1,2; 2,1')).error).toMatch(
    /field 'c': '[12]' is its own ancestor/,
  );
});
