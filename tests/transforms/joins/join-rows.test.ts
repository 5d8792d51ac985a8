import { joinRows } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, runEveryWay } from '../../support/any-batching';
import { comparison, constant } from '../../support/conditions';

const info = { a: grid('a Integer', '1; 2'), b: grid('b Integer', '1; 2; 3'), c: grid('a String', 'x; y') };

test('the main stream changes places with the first, and the last changes fastest', async () => {
  const { header, lines } = await runEveryWay(joinRows, { main: 'c' }, { info });
  expect(header).toBe('a String, b Integer, a_1 Integer');
  expect(lines).toBe('x,1,1; x,1,2; x,2,1; x,2,2; x,3,1; x,3,2; y,1,1; y,1,2; y,2,1; y,2,2; y,3,1; y,3,2');
});

test('a condition picks among the combinations', async () => {
  const condition = comparison('b', '>', constant('Integer', '${LEAST}'));
  const { lines } = await runEveryWay(joinRows, { condition }, { info, variables: { LEAST: '2' } });
  expect(lines).toBe('1,3,x; 1,3,y; 2,3,x; 2,3,y');
});

test('an empty stream leaves nothing, and a lone one passes', async () => {
  const run = await runEveryWay(joinRows, {}, { info: { ...info, b: grid('b Integer') } });
  expect([run.status, run.lines]).toEqual(['Finished', '']);
  expect((await runEveryWay(joinRows, {}, { input: info.a })).lines).toBe('1; 2');
});

test('held rows that fill several parts keep their order', async () => {
  const long = ['p', 'q', 'r', 's'].map((letter) => letter.repeat(20_000));
  const { output } = await runEveryWay(
    joinRows,
    {},
    { info: { a: info.a, b: grid('b String', long.join('; ')) } },
  );
  expect(output.map(([a, b]) => a + b[0]).join()).toBe('1p,1q,1r,1s,2p,2q,2r,2s');
});
