import { dummy, filterRows, getVariable } from '$lib/transforms/declarations';
import { emptyCondition } from '$lib/data/condition';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../support/engine';
import { pipelineOf, runTransform } from '../support/flows';
import { numbered } from '../support/transforms';

test("an expression for one of the project's resolvers stops the run, and other such text is plain", async () => {
  const folder = folderWith({ 'metadata/variable-resolver/vault.json': {} });
  const run = (value) => runTransform(getVariable, { fields: [{ name: 'v', value }] }, { folder });
  expect((await run('#{vault:key}')).failure.message).toContain('#{vault:key} uses a variable resolver');
  expect((await run('#{other:key}')).output).toEqual([['#{other:key}']]);
});

test('an enabled pipeline log gets a warning', async () => {
  const folder = folderWith({ 'metadata/pipeline-log/audit.json': { enabled: true } });
  expect((await runTransform(dummy, {}, { folder })).log()[0]).toContain(
    "WARNING: The pipeline-log 'audit' is enabled",
  );
});

test('a target that names no transform counts as not set', async () => {
  const filter = [
    filterRows,
    { condition: { ...emptyCondition(), leftField: 'n', function: 'IS NOT NULL' }, trueTarget: 'deleted' },
  ];
  const done = await runFlow(
    pipelineOf({ ...numbered(2), filter, after: [dummy] }, ['rows > numbers > filter > after']),
  );
  expect(done.rows('after')).toEqual([[1n], [2n]]);
});
