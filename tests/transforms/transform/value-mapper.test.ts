import { Decimal } from '$lib/data/decimal';
import { saveFlow } from '$lib/model/flow/flow';
import { valueMapper } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';
import { pipelineOf } from '../../support/flows';

const pairs = [
  { from: 'a', to: 'old' },
  { from: 'b', to: '' },
  { from: 'c', to: '', emptyIsNull: false },
  { from: 'a', to: '${V}' },
];
const run = (settings, rows, type = 'String') =>
  runOnRows(valueMapper, { source: 'x', pairs, ...settings }, [`x ${type}`], rows, {
    variables: { V: 'one' },
  });

describe('Value mapper', () => {
  test.each([
    [{}, ['A', '', null]],
    [{ result: 'y' }, [null, null, null]],
    [{ others: 'N' }, [null, null, null]],
    [{ fallback: 'd' }, ['d', 'd', null]],
    [{ result: 'y', others: 'Y', fallback: 'd' }, ['A', '', null]],
    [{ pairs: [...pairs, { from: '', to: 'none' }] }, ['A', 'none', 'none']],
  ])('with %j gives other values, empty text and null as %j', async (settings, rest) => {
    expect((await run(settings, ['a', 'b', 'c', 'A', '', null])).last).toEqual(['one', null, '', ...rest]);
  });

  test('compares by value, and makes a String as long as its longest text', async () => {
    const { last, fields } = await run({ pairs: [{ from: '01', to: 'abc' }] }, [1n, 2n], 'Integer');
    expect([last, fields[0]]).toMatchObject([['abc', '2'], { type: 'String', length: 3 }]);
    expect(
      (await run({ pairs: [{ from: '1.5', to: 'x' }] }, [Decimal.parse('1.50')], 'BigNumber')).last,
    ).toEqual(['x']);
  });

  test('converts only the values that it keeps', async () => {
    const settings = { result: 'y', type: 'Number', others: 'Y', pairs: [{ from: 'a', to: '1,000.5' }] };
    expect((await run(settings, ['a', '7'])).last).toEqual([1000.5, 7]);
    expect((await run(settings, ['a', '7', 'z'])).failure).toMatchObject({ row: 3, value: 'z' });
  });

  test('saves no type as an empty element, since Hop takes None for a type', () => {
    expect(new TextDecoder().decode(saveFlow(pipelineOf({ map: [valueMapper] })))).toContain(
      '<target_type/>',
    );
  });

  test('leaves a String that it changes in place a String', async () => {
    expect((await run({ type: 'Boolean', pairs: [{ from: 'a', to: 'Y' }] }, ['a'])).last).toEqual(['true']);
  });
});
