import { pipelineAction, start, success } from '$lib/actions/declarations';
import { dummy, getVariable, rowGenerator, selectValues, textFileOutput } from '$lib/transforms/declarations';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';
import { command } from '../support/server';

const unknown = [{ type: 'Teleport', settings: {} }];
const pick = (name) => [selectValues, { select: [{ name }] }];
const calling = (file, more = {}) =>
  workflowOf({ Start: [start], call: [pipelineAction, { file }], ...more }, ['Start > call']);
const project = {
  'project-config.json': {},
  'good.hpl': pipelineOf({ rows: [rowGenerator], file: [textFileOutput, { path: 'written' }] }, [
    'rows > file',
  ]),
  'sub/bad.hpl': pipelineOf(
    {
      rows: [rowGenerator],
      a: pick('nope'),
      b: unknown,
      c: pick('may exist'),
      d: [getVariable, { fields: [{ name: 'v', value: '#{vault:x}' }] }],
      e: [dummy],
    },
    ['rows > a', 'rows > b > c'],
  ),
  'main.hwf': calling('sub/bad.hpl'),
  'loose.hwf': calling('later.hpl', { spare: [success] }),
  'cut.hpl': '<pipeline>',
  'metadata/variable-resolver/vault.json': { 'variable-resolver': { Vault: {} } },
  'metadata/pipeline-run-configuration/beam.json': { engineRunConfiguration: { BeamDirect: {} } },
  'metadata/server/broken.json': '{',
};

async function check(...args) {
  const folder = folderWith(project);
  const { code, out } = await command('hop-run', folder, ['--check', ...args]);
  expect(readdirSync(folder)).not.toContain('written.txt');
  return { code, lines: out.replaceAll(folder, '').trim().split('\n') };
}

test('a sound file passes, and nothing is run', async () => {
  expect(await check('-f', 'good.hpl')).toEqual({
    code: 0,
    lines: ['Checked 1 file: 0 errors, 0 warnings.'],
  });
});

test('warnings alone give 0', async () => {
  expect(await check('-f', 'loose.hwf')).toEqual({
    code: 0,
    lines: [
      "loose.hwf: warning: Action 'call': 'Pipeline' names /later.hpl, which does not exist now.",
      "loose.hwf: warning: Action 'spare': No enabled hop leads to it from Start, so it never runs.",
      'Checked 1 file: 0 errors, 2 warnings.',
    ],
  });
});

test('called files are checked too, and each fault is told once', async () => {
  expect(await check('-f', 'main.hwf')).toEqual({
    code: 1,
    lines: [
      "sub/bad.hpl: error: Transform 'a': There is no field named 'nope'. No fields come in.",
      "sub/bad.hpl: error: Transform 'b': Sluice has no transform of the type 'Teleport'.",
      "sub/bad.hpl: error: Transform 'd': The variable resolver 'vault' uses Vault, which is not supported.",
      'Checked 2 files: 3 errors, 0 warnings.',
    ],
  });
});

test('with no file, the whole project and its metadata are checked', async () => {
  const { code, lines } = await check();
  expect(code).toBe(1);
  expect(lines.at(-1)).toBe('Checked 5 files: 5 errors, 4 warnings.');
  for (const start of [
    'cut.hpl: error',
    'metadata/server/broken.json: error',
    'metadata/pipeline-run-configuration/beam.json: warning',
  ])
    expect(lines.some((line) => line.startsWith(start))).toBe(true);
});
