import { start, writeToLogAction } from '$lib/actions/declarations';
import {
  abort,
  csvInput,
  dummy,
  rowGenerator,
  sequence,
  textFileOutput,
  writeToLog,
} from '$lib/transforms/declarations';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseOptions } from '../../src/node/hop-run/options';
import { folderWith } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';
import { command } from '../support/server';

const hopRun = (cwd, args, options) => command('hop-run', cwd, args, options);

const first = pipelineOf({ 'Generate rows': [rowGenerator], 'Add sequence': [sequence] }, [
  'Generate rows > Add sequence',
]);
const saying = (message) =>
  workflowOf({ Start: [start], say: [writeToLogAction, { message }] }, ['Start > say']);
const said = ({ out }) => / - say - (.*)/.exec(out)?.[1];

test("logs in Hop's form, with no set-up", async () => {
  const { code, out, err } = await hopRun(folderWith({ 'first_pipeline.hpl': first }), [
    '-f',
    'first_pipeline.hpl',
    '-r',
    'local',
  ]);
  expect(out.replace(/^\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d - /gm, '').split('\n')).toEqual([
    "first_pipeline - Executing this pipeline using the Local Pipeline Engine with run configuration 'local'",
    'first_pipeline - Execution started for pipeline [first_pipeline]',
    'Generate rows.0 - Finished processing (I=0, O=0, R=0, W=10, U=0, E=0)',
    'Add sequence.0 - Finished processing (I=0, O=0, R=10, W=10, U=0, E=0)',
    expect.stringMatching(/^first_pipeline - Pipeline duration : [\d.]+ seconds \[ +\d+\.\d{3} \]$/),
    "first_pipeline - Execution finished on a local pipeline engine with run configuration 'local'",
    '',
  ]);
  expect([code, err]).toEqual([0, '']);
});

test.each([
  [[], 9, /^A filename is needed.*\nUsage/],
  [['--nope'], 9, /^Unknown option: '--nope'/],
  [['-f'], 9, /needs a value/],
  [['-h'], 0, /^Usage: hop-run/],
  [['--version'], 0, /^Sluice \d/],
  [['-f', 'p.xml'], 1, /neither a .hpl nor a .hwf/],
  [['-f', 'p.xml', '-t', '-l', 'NONE'], 0, /^$/],
  [['-f', 'p.xml', '-w'], 1, /It is not a workflow/],
  [['-f', 'p.xml', '-t', '-o', '-p', 'A=1,PASSWORD=2', '-l', 'error'], 0, /A : '1'\n.*PASSWORD : '\*+'/],
  [['-f', 'p.xml', '-t', '-j', 'none'], 1, /no project called 'none'/],
])('%j exits with %i', async (args, expected, output) => {
  const { code, out, err } = await hopRun(folderWith({ 'p.xml': first }), args);
  expect(out + err).toMatch(output);
  expect(code).toBe(expected);
});

test.each([
  ['broken XML', '<pipeline>\n<info></pipeline>', 'p.hpl. The XML is broken at line 2'],
  ['a missing pipeline', undefined, 'p.hpl: there is no such file'],
  [
    'a missing data file',
    pipelineOf({ read: [csvInput, { path: 'lost.csv', fields: [{ name: 'a' }] }] }),
    'lost.csv: there is no such file',
  ],
  [
    'an unknown field',
    pipelineOf({ rows: [rowGenerator], log: [writeToLog, { fields: [{ name: 'x' }] }] }, ['rows > log']),
    "no field named 'x'",
  ],
  ['an unknown transform', pipelineOf({ odd: [{ type: 'Odd', settings: {} }] }), "type 'Odd'"],
  ['a cycle', pipelineOf({ a: [dummy], b: [dummy] }, ['a > b > a']), 'a → b → a'],
])('%s gets one message and exit 1', async (_, content, message) => {
  const { code, out, err } = await hopRun(folderWith(content && { 'p.hpl': content }), [
    '-f',
    'p.hpl',
    '-r',
    'local',
  ]);
  expect(err.trim().split('\n')).toEqual([expect.stringContaining(message)]);
  expect([code, /\n\s+at /.test(out)]).toEqual([1, false]);
});

test('a stop that is no error exits with 0', async () => {
  const pipeline = pipelineOf({ rows: [rowGenerator], stop: [abort, { how: 'ABORT' }] }, ['rows > stop']);
  expect((await hopRun(folderWith({ 'p.hpl': pipeline }), ['-f', 'p.hpl'])).code).toBe(0);
});

test('writes a log file, and takes exported metadata', async () => {
  const single = { name: 'one', engineRunConfiguration: { LocalSingle: {} } };
  const folder = folderWith({ 'p.hpl': first, 'm.json': { 'pipeline-run-configuration': [single] } });
  const { out } = await hopRun(folder, [
    '-f',
    'p.hpl',
    '-lf',
    'logs/a.log',
    '-m',
    'm.json',
    '-r',
    'one',
    '-l',
    'detailed',
  ]);
  expect(out).toContain('on one thread');
  expect(readFileSync(`${folder}/logs/a.log`, 'utf8')).toBe(out);
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C stops it, and leaves the earlier output as it was',
  async () => {
    const nodes = {
      rows: [rowGenerator, { neverEnding: true, interval: '5' }],
      write: [textFileOutput, { path: 'out.txt' }],
      log: [writeToLog],
    };
    const folder = folderWith({ 'p.hpl': pipelineOf(nodes, ['rows > write > log']), 'out.txt': 'earlier' });
    const onOutput = (text, child) => text.includes('Linenr') && !child.killed && child.kill('SIGINT');
    const { code, out } = await hopRun(folder, ['-f', 'p.hpl'], { onOutput });
    expect(out).toContain('write.0 - Finished processing');
    expect([code, readFileSync(`${folder}/out.txt`, 'utf8'), readdirSync(folder).sort()]).toEqual([
      130,
      'earlier',
      ['out.txt', 'p.hpl'],
    ]);
  },
);

describe('projects', () => {
  const variables = (value, names) => [...names].map((name) => ({ name, value }));

  test('the nearest one above the file is used', async () => {
    const folder = folderWith({
      'shop/project-config.json': { config: { variables: variables('${HOP_PROJECT_NAME}!', 'A') } },
      'shop/deep/w.hwf': saying('${A} ${PROJECT_HOME}'),
    });
    expect(said(await hopRun(folder, ['-f', 'shop\\deep\\w.hwf']))).toBe(`shop! ${folder}/shop`);
  });

  test("variables have Hop's precedence, and an environment picks its project", async () => {
    const folder = folderWith({
      'conf/hop-config.json': {
        variables: variables('config', 'BCDEF'),
        projectsConfig: {
          projectConfigurations: ['base', 'shop'].map((name) => ({
            projectName: name,
            projectHome: `\${HOP_CONFIG_FOLDER}/../${name}`,
          })),
          lifecycleEnvironments: [
            {
              name: 'dev',
              projectName: 'shop',
              configurationFiles: ['${PROJECT_HOME}/dev.json', 'lost.json'],
            },
          ],
        },
      },
      'base/project-config.json': { config: { variables: variables('parent', 'CDEF') } },
      'base/metadata/workflow-run-configuration/shared.json': { engineRunConfiguration: { Local: {} } },
      'shop/dev.json': { variables: variables('environment', 'DEF') },
      'shop/project-config.json': {
        parentProjectName: 'base',
        config: { variables: variables('project', 'EF') },
      },
      'shop/w.hwf': saying('${A} ${B} ${C} ${D} ${E} ${F} ${HOME}'),
    });
    const args = [
      '-f',
      'w.hwf',
      '-r',
      'shared',
      '-j',
      'base',
      '-e',
      'dev',
      '-s',
      'A=system,B=system',
      '-p',
      'F=given',
    ];
    const run = await hopRun(folder, args, { env: { HOP_CONFIG_FOLDER: `${folder}/conf` } });
    expect(said(run)).toBe('system config parent environment project given ${HOME}');
    expect([run.code, run.err.includes('lost.json')]).toEqual([0, true]);
  });
});

test.each([
  [['-p', 'A=1, B="x,y",C=a=b', '-pD='], { A: '1', B: 'x,y', C: 'a=b', D: '' }],
  [['--parameters=A=1,2;B=3', '-ps', ';'], { A: '1,2', B: '3' }],
])('parameters %j', (args, expected) => {
  expect(parseOptions(args).parameters).toEqual(expected);
});
