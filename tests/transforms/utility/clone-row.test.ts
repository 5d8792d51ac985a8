import { cloneRow } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, runEveryWay } from '../../support/any-batching';

test('clones follow their row, marked and numbered', async () => {
  const settings = { count: '2', addsFlag: true, flagField: 'is', addsNumber: true, numberField: 'n' };
  const run = await runEveryWay(cloneRow, settings, { input: grid('k String', 'a; b') });
  expect(run.header).toBe('k String, is Boolean, n Integer');
  expect(run.lines).toBe('a,false,0; a,true,1; a,true,2; b,false,0; b,true,1; b,true,2');
});

test('a field can give the number', async () => {
  const run = (header, lines) =>
    runEveryWay(cloneRow, { countInField: true, countField: 'n' }, { input: grid(header, lines) });
  expect((await run('n Number', '1.6; 0; -1')).lines).toBe('1.6; 1.6; 1.6; 0; -1');
  expect((await run('n String', '1; ; x')).error).toMatch(/row 2, field 'n'.*is null/i);
  expect((await run('n String', '1; x; ')).error).toMatch(/row 2, field 'n'.*not an Integer/i);
});
