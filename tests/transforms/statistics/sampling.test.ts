import { reservoirSampling, sampleRows } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, runEveryWay } from '../../support/any-batching';
import { range } from '../../support/transforms';

const input = grid('v Integer', range(1, 20).join('; '));

test('Sample rows keeps the listed rows once each, in order', async () => {
  const run = await runEveryWay(sampleRows, { ranges: '19..30, 0,1,3..5,4,', numberField: 'n' }, { input });
  expect([run.header, run.lines]).toEqual(['v Integer, n Integer', '1,1; 3,3; 4,4; 5,5; 19,19; 20,20']);
});

test.each(['2-4', '5..3', '3..'])("'%s' is no range", async (ranges) => {
  expect((await runEveryWay(sampleRows, { ranges }, { input })).error).toContain(`has '${ranges}'`);
});

test.each([
  ['5', '1', '1; 11; 20; 17; 9'],
  ['5', '-7', '15; 6; 20; 12; 7'],
  ['1', '2147483647', '17'],
  ['30', '1', range(1, 20).join('; ')],
  ['0', '1', range(1, 20).join('; ')],
  ['-1', '1', ''],
])("a reservoir of %s with the seed %s holds Hop's rows", async (size, seed, lines) => {
  expect((await runEveryWay(reservoirSampling, { size, seed }, { input })).lines).toBe(lines);
});
