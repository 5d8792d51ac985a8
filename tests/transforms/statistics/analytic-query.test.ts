import { analyticQuery } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, named, runEveryWay } from '../../support/any-batching';

const input = grid('g String, v Integer', 'a,1; a,2; a,3; ,4; ,5; b,6');

function run(groups, ...shifts) {
  const lookups = shifts.map(([direction, distance], at) => ({
    name: `x${at}`,
    subject: 'v',
    direction,
    distance,
  }));
  return runEveryWay(analyticQuery, { groups: named(...groups), lookups }, { input });
}

test('no value crosses from another group', async () => {
  const { lines } = await run(['g'], ['LEAD', 0], ['LEAD', 2], ['LAG', 1]);
  expect(lines).toBe('a,1,1,3,; a,2,2,,1; a,3,3,,2; ,4,4,,; ,5,5,,4; b,6,6,,');
});

test('a distance may be negative, or longer than the stream', async () => {
  const { lines } = await run([], ['LEAD', -1], ['LAG', -1], ['LAG', 4], ['LEAD', 1e9], ['LAG', 1e9]);
  expect(lines).toBe('a,1,,2,,,; a,2,1,3,,,; a,3,2,4,,,; ,4,3,5,,,; ,5,4,6,1,,; b,6,5,,2,,');
});

test('a direction must be chosen', async () => {
  expect((await run([], ['NONE', 1])).error).toContain("'x0' must be a lead or a lag");
});
