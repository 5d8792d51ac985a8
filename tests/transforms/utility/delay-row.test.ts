import { delayRow } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid } from '../../support/any-batching';
import { runTransform } from '../../support/flows';

/** Notes the waits in place of making them. */
async function run(settings, lines) {
  const waits = [];
  const noting = {
    ...delayRow,
    run: (context) => delayRow.run({ ...context, sleep: (time) => waits.push(time) }),
  };
  return { ...(await runTransform(noting, settings, { input: grid('t String, u String', lines) })), waits };
}

test('each row waits', async () => {
  const { waits, output } = await run({ time: '2', unit: 'minutes' }, 'a,; b,');
  expect([waits, output.length]).toEqual([[120_000, 120_000], 2]);
});

test('fields can give the time and its unit', async () => {
  const settings = { timeField: 't', unitInField: true, unitField: 'u' };
  const { waits, output, failure } = await run(settings, '5,msec; 2,; ,h; 1,Hour; 1,weeks');
  expect([waits, output.length]).toEqual([[5, 2000, 3_600_000], 4]);
  expect(failure.message).toMatch(/row 5, field 'u'.*not a unit of time/i);
});

test('a time that is no number is warned of', async () => {
  const { waits, log } = await run({ time: '${UNSET}' }, 'a,');
  expect([waits, log().join()]).toEqual([[], expect.stringContaining('so no row waits')]);
});
