import { dummy, getVariable } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { folderWith } from '../support/engine';
import { runTransform } from '../support/flows';

test("an expression for one of the project's resolvers stops the run, and other such text is plain", async () => {
  const folder = folderWith({ 'metadata/variable-resolver/vault.json': {} });
  const run = (value) => runTransform(getVariable, { fields: [{ name: 'v', value }] }, { folder });
  expect((await run('#{vault:key}')).failure.message).toContain('#{vault:…} uses a variable resolver');
  expect((await run('#{other:key}')).output).toEqual([['#{other:key}']]);
});

test('an enabled pipeline log gets a warning', async () => {
  const folder = folderWith({ 'metadata/pipeline-log/audit.json': { enabled: true } });
  expect((await runTransform(dummy, {}, { folder })).log()[0]).toContain(
    "WARNING: The pipeline-log 'audit' is enabled",
  );
});
