import { fake, randomValue } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';
import { CATEGORY_NAMES, topicNames } from '$lib/transforms/input/fake-topics';
import { batchOf, runTransform } from '../../support/flows';

describe('Generate random value', () => {
  const asking = (...kinds) => kinds.map((kind) => ({ name: kind, kind: `random ${kind}` }));

  test("gives Java's sequence for a seed", async () => {
    const { output } = await runOnRows(
      randomValue,
      { seed: '2', fields: asking('number', 'integer', 'string') },
      ['a Integer'],
      [1n, 2n, 3n],
    );
    expect(output[2].slice(1)).toEqual([expect.closeTo(0.9874208339, 9), 979930868n, '7lp3r2fmdkjus']);
    expect(
      (await runTransform(randomValue, { seed: '-99999999999', fields: asking('integer') })).output,
    ).toEqual([[-645155182n]]);
  });

  test('gives new UUIDs and keys, whatever the seed', async () => {
    const draw = async () =>
      (await runTransform(randomValue, { seed: '1', fields: asking('uuid4', 'machmacsha1') })).output[0];
    const [first, second] = [await draw(), await draw()];
    expect(first.join(' ')).toMatch(/^[\da-f-]{36} [\da-f]{40}$/);
    expect(first.filter((value) => second.includes(value))).toEqual([]);
  });
});

describe('Fake data', { timeout: 60_000 }, () => {
  const run = (fields, locale = 'en') =>
    runTransform(fake, { locale, fields }, { input: batchOf(['a Integer'], Array(30).fill([1n])) });
  const ARGUMENTS = {
    between: ['2020-01-01', '2021-01-01'],
    digits: ['3'],
    fixedString: ['5'],
    randomDouble: ['2', '1', '5'],
  };
  const line = (category, topic, values = ARGUMENTS[topic] ?? []) => ({
    name: `${category}.${topic}`,
    category,
    topic,
    parameters: values.map((value) => ({ value })),
  });

  test.each(['en', 'de-CH'])('has a value for every topic in the locale %s', async (locale) => {
    const { failure, output, fields } = await run(
      CATEGORY_NAMES.flatMap((category) => topicNames(category).map((topic) => line(category, topic))),
      locale,
    );
    expect(failure).toBeUndefined();
    expect(
      fields.filter((_, index) =>
        output.some((row) => /^(null|undefined|NaN|)$|\{\{/.test(String(row[index]))),
      ),
    ).toEqual([]);
  });

  test('takes arguments, and the names of older files', async () => {
    const { output } = await run([
      line('Number', 'numberBetween', ['18', '20']),
      line('DateAndTime', 'past', ['2', '1', 'DAYS']),
    ]);
    expect(new Set(output.map(([, age]) => age))).toEqual(new Set([18n, 19n]));
    for (const [, , time] of output) expect((Date.now() - time) / 864e5).toBeCloseTo(1.5, -0.1);
  });

  test('refuses by name what it has no data for', async () => {
    expect((await run([line('pokemon', 'name')])).failure.message).toContain('no fake data for pokemon.name');
  });
});
