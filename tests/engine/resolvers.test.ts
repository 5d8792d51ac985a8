import { setVariables, start } from '$lib/actions/declarations';
import { obscurePassword } from '$lib/model/password';
import { abort, getVariable } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../support/engine';
import { pipelineOf, runTransform, workflowOf } from '../support/flows';

const resolver = (source, options) => ({ 'variable-resolver': { [source]: options } });
const fromPipeline = (filename) =>
  resolver('Variable-Resolver-Pipeline', {
    filename,
    outputTransformName: 'out',
    expressionVariableName: 'KEY',
  });
const out = [getVariable, { fields: [{ name: 'user', value: 'user of ${KEY}' }] }];
const files = {
  'metadata/variable-resolver/vault.json': resolver('Vault', {}),
  'metadata/variable-resolver/named.json': resolver('HopPassword', { resolveAsVariable: true }),
  'metadata/variable-resolver/strict.json': resolver('HopPassword', { failIfVariableNotDefined: true }),
  'metadata/variable-resolver/literal.json': resolver('HopPassword', { resolveAsVariable: false }),
  'metadata/variable-resolver/conf.json': fromPipeline('conf.hpl'),
  'metadata/variable-resolver/broken.json': fromPipeline('broken.hpl'),
  'conf.hpl': pipelineOf({ out }),
  'broken.hpl': pipelineOf({ out, stop: [abort] }, ['out > stop']),
};
const variables = { SECRET: obscurePassword('sesame'), DB: 'shop', NESTED: '#{conf:${DB}:user}' };
const resolve = (value) =>
  runTransform(getVariable, { fields: [{ name: 'v', value }] }, { folder: folderWith(files), variables });

test.each([
  ['#{named:SECRET}', 'sesame'],
  ['#{named:MISSING}', '#{named:MISSING}'],
  [`#{literal:${obscurePassword('open')}}`, 'open'],
  ['#{other:key}', '#{other:key}'],
  ['#{conf:a:user} and #{conf:b:user}', 'user of a and user of b'],
  ['${NESTED}', 'user of shop'],
  ['#{conf:a}', '{"user":"user of a"}'],
  ['<#{conf:a:none}>', '<>'],
])('%s gives %s', async (expression, expected) => {
  expect((await resolve(expression)).output).toEqual([[expected]]);
});

test.each([
  ['#{vault:key}', "'vault' uses Vault, which is not supported"],
  ['#{strict:MISSING}', 'MISSING, which #{strict:…} asks for, is not defined'],
  ['#{literal:AES2 c2VzYW1lIHNlc2FtZSE=}', 'AES2 passwords are not supported'],
  ['#{broken:a}', '#{broken:a} failed'],
])('%s stops the run', async (expression, message) => {
  expect((await resolve(expression)).failure.message).toContain(message);
});

test('an action asks with the variables that earlier actions have set', async () => {
  const set = (name, value) => [setVariables, { variables: [{ name, value }], substitute: true }];
  const workflow = workflowOf({ Start: [start], a: set('K', 'late'), b: set('U', '#{conf:${K}:user}') }, [
    'Start > a > b',
  ]);
  const run = await runFlow(workflow, { folder: folderWith(files), logLevel: 'Detailed' });
  expect(run.log().join()).toContain('user of late');
});
