import { stringOperations } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

const run = (operations, texts, options) =>
  runTransform(
    stringOperations,
    { operations: operations.map((operation) => ({ source: 'a', ...operation })) },
    {
      input: batchOf(
        ['a String'],
        texts.map((text) => [text]),
      ),
      ...options,
    },
  );

describe('String operations', () => {
  test.each([
    [{ trim: 'left', letterCase: 'upper' }, '\u2003straße ', 'STRASSE '],
    [{ padding: 'left', padWith: 'xy', padTo: '6' }, 'abc', 'yxyabc'],
    [{ padding: 'right', padWith: 'xy', padTo: '6' }, 'abc', 'abcxyx'],
    [{ padding: 'left', padWith: '0', padTo: '2' }, 'abc', 'abc'],
    [{ padding: 'right', padWith: '0', padTo: '-' }, 'abc', 'abc'],
    [{ capitalize: 'yes' }, "o'NEIL mc-donald_jr", "O'neil Mc-Donald_Jr"],
    [{ escape: 'escapexml' }, "<'\u0001é", '&lt;&apos;é'],
    [{ escape: 'unescapehtml' }, '&eacute;&#x41;&apos;&amp;lt;', 'éA&apos;&lt;'],
    [{ escape: 'escapehtml', digits: 'digits_only' }, '½', '12'],
    [{ digits: 'remove_digits', remove: 'espace' }, 'a 1\tb', 'ab'],
    [{ trim: 'both', padding: 'left', padWith: '0', padTo: '3', escape: 'cdata' }, ' ', ''],
  ])('%j turns %j into %j, and leaves null and empty text', async (operation, text, result) => {
    expect((await run([operation], [text, '', null])).output.flat()).toEqual([result, '', null]);
  });

  test('starts every line from the incoming value', async () => {
    const { output, fields } = await run([{ letterCase: 'upper' }, { result: 'a', trim: 'both' }], [' x ']);
    expect(output).toEqual([[' X ', 'x']]);
    expect(fields[1]).toMatchObject({ name: 'a_1', length: 100 });
  });

  test('takes the padded length from a variable', async () => {
    const { output, fields } = await run([{ padding: 'left', padWith: '0', padTo: '${N}' }], ['7'], {
      variables: { N: '3' },
    });
    expect([output, fields[0].length]).toEqual([[['007']], 3]);
  });

  test('rejects a row that it cannot unescape', async () => {
    const done = await run([{ escape: 'unescapexml' }], ['&#99999999;', '&lt;'], { errorHop: {} });
    expect(done.output).toEqual([['<']]);
    expect(done.rows('rejected')).toEqual([
      ['&#99999999;', 1n, '&#99999999; is not a character', 'a', 'StringOperations001'],
    ]);
  });

  test('takes only Strings', async () => {
    const { failure } = await run([{}], [], { input: batchOf(['a Integer'], []) });
    expect(failure.message).toContain("'a' is of type Integer");
  });
});
