import { makeField } from '$lib/data/field';
import { setVariable } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

const run = (rows, settings = {}, variable = 'N') =>
  runTransform(
    setVariable,
    { fields: [{ field: 'n', variable, fallback: 'none' }], ...settings },
    { input: batchOf([makeField('n', 'Integer', { mask: '000' })], rows) },
  );

test.each([
  [[[7n]], {}, '007'],
  [[[7n]], { useMasks: false }, '7'],
  [[[null]], {}, ''],
  [[], {}, 'none'],
])('sets case %#', async (rows, settings, value) => {
  expect((await run(rows, settings)).log()).toContain(`subject.0 - Set variable N to value [${value}]`);
});

test('refuses a second row', async () => {
  expect((await run([[1n], [2n]])).failure.message).toContain('a second one came');
});

test('keeps a password out of the log', async () => {
  expect((await run([[987654n]], {}, 'DB_PASSWORD')).log().join()).not.toContain('987654');
});
