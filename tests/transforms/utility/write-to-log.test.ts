import { writeToLog } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

const input = batchOf(
  ['n Integer', 's String'],
  [
    [1n, null],
    [2n, 'b'],
  ],
);
const logged = async (settings) => {
  const run = await runTransform(writeToLog, settings, { input });
  return run.log().flatMap((line) => /^subject.0 - (?!Finished|-|=)(.+)/.exec(line)?.[1] ?? []);
};

test.each([
  [{ message: 'Hello' }, ['Hello', 'n = 1', 's = null', 'Hello', 'n = 2', 's = b']],
  [{ fields: [{ name: 'N' }], showNames: false }, ['1', '2']],
  [{ limited: true, limit: 1 }, ['n = 1', 's = null']],
  [{ level: 'Detailed' }, []],
  [
    { fields: [{ name: 'x' }] },
    [expect.stringContaining("There is no field named 'x'. The fields are: n, s.")],
  ],
])('logs with %j', async (settings, expected) => {
  expect(await logged(settings)).toEqual(expected);
});
