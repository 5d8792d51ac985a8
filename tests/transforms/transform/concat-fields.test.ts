import { makeField } from '$lib/data/field';
import { concatFields } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

const SPECS = ['s String', makeField('n', 'Integer', { mask: '000' }), 'b Boolean'];
const ROWS = [
  [' é;', 1n, true],
  [null, 2n, null],
  [null, null, null],
];
const run = (settings, rows = ROWS) => runOnRows(concatFields, { result: 'all', ...settings }, SPECS, rows);

describe('Concat fields', () => {
  test.each([
    [{}, [' é;;001;Y', ';002;', ';;']],
    [{ encloses: true, separator: '$[09]' }, ['" é;"\t"001"\t"Y"', '""\t"002"\t""', '""\t""\t""']],
    [{ skipsEmpty: true, encloses: true }, ['" é;";"001";"Y"', '"002"', '']],
    [
      {
        parts: [
          { name: 's', trim: 'both', nullText: ' - ' },
          { name: 'n', mask: '0.0' },
        ],
      },
      ['é;;001', ' - ;002', ' - ;'],
    ],
  ])('with %j gives %j', async (settings, results) => {
    expect((await run(settings)).last).toEqual(results);
  });

  test('joins batches that are large enough for the WebAssembly kernel', async () => {
    const { last } = await run({ encloses: true }, Array(40).fill(ROWS).flat());
    expect(last.slice(-3)).toEqual(['" é;";"001";"Y"', '"";"002";""', '"";"";""']);
  });

  test('may take the name of a field that it removes', async () => {
    const { fields } = await run({
      result: 's',
      removesParts: true,
      length: 7,
      parts: [{ name: 's' }, { name: 'b' }],
    });
    expect(fields).toMatchObject([{ name: 'n' }, { name: 's', length: 7 }]);
  });
});
