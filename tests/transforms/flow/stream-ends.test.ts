import { append, blocking, detectLastRow } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, runEveryWay } from '../../support/any-batching';

const input = grid('v Integer', '1; 2; 3; 4; 5');

test.each([
  [detectLastRow, {}, '1,false; 2,false; 3,false; 4,false; 5,true'],
  [blocking, {}, '5'],
  [blocking, { passesAll: true }, '1; 2; 3; 4; 5'],
])('$0.name with $1', async (declaration, settings, lines) => {
  expect((await runEveryWay(declaration, settings, { input })).lines).toBe(lines);
  expect(await runEveryWay(declaration, settings, { input: grid('v Integer') })).toMatchObject({
    lines: '',
    error: undefined,
  });
});

test('Append gives its first stream first, and needs the same fields in the second', async () => {
  const run = (b) => runEveryWay(append, { head: 'b', tail: 'a' }, { info: { a: input, b } });
  expect((await run(grid('V Integer', '9; 8'))).lines).toBe('9; 8; 1; 2; 3; 4; 5');
  expect((await run(grid('w Integer', '9'))).error).toContain(
    "Rows from 'a' have the fields (v Integer), but (w Integer)",
  );
});
