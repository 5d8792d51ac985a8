import { execProcess } from '$lib/transforms/declarations';
import { splitCommand } from '$lib/transforms/utility/exec-process';
import { expect, test } from 'vitest';
import { contentsOf } from '../../support/actions';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const inFields = {
  command: 'program',
  hasArgumentFields: true,
  argumentFields: ['option', 'code', 'more'].map((name) => ({ name })),
};
const scripts = (...codes) =>
  batchOf(
    ['program String', 'option String', 'code String', 'more String'],
    codes.map((code) => [process.execPath, '-e', code, 'a "b" | c']),
  );
const added = ({ output }) => output.map((row) => row.slice(4));

test.each([
  ['  ls  -l ', ['ls', '-l']],
  [`a --path="/my folder"/x '' "it's"`, ['a', '--path=/my folder/x', '', "it's"]],
  ['"C:\\Program Files\\t.exe" -v', ['C:\\Program Files\\t.exe', '-v']],
  [`say don't "a b"`, ['say', "don't", '"a', 'b"']],
])('%s is split into %j', (command, words) => {
  expect(splitCommand(command)).toEqual(words);
});

test('it adds the joined lines of both streams, and the exit status', async () => {
  const input = scripts(
    'console.log("\\né\\n\\nb\\r\\n" + process.argv[1]); console.error("x\\ny"); process.exitCode = 2',
    '0',
  );
  const done = await runTransform(execProcess, { ...inFields, delimiter: '$[3B]' }, { input });
  expect(added(done)).toEqual([
    ['é;;b;a "b" | c', 'x;y', 2n],
    ['', '', 0n],
  ]);
  expect(done.fields.slice(4).map(({ name, type }) => `${name} ${type}`)).toEqual([
    'Result output String',
    'Error output String',
    'Exit value Integer',
  ]);
});

test('a program that cannot start has the status 1, and a blank name drops its field', async () => {
  const input = batchOf(['c String'], [['./no-such-program; echo']]);
  const { output } = await runTransform(
    execProcess,
    { command: 'c', stdout: '' },
    { input, folder: folderWith() },
  );
  expect(output[0].slice(1)).toEqual(['Cannot run ./no-such-program;: there is no such program.', 1n]);
});

test('a failed row goes down the error hop, or ends the run before the next program starts', async () => {
  const input = scripts(
    '0',
    'console.error("broken"); process.exitCode = 1',
    'fs.writeFileSync("third", "")',
  );
  const folder = folderWith();
  const stopped = await runTransform(execProcess, { ...inFields, fails: true }, { input, folder });
  expect([stopped.failure.row, stopped.failure.message, contentsOf(folder)]).toEqual([
    2,
    expect.stringContaining('broken'),
    {},
  ]);
  const handled = await runTransform(
    execProcess,
    { ...inFields, fails: true },
    { input, folder, errorHop: {} },
  );
  expect([handled.output.length, handled.rows('rejected').length, contentsOf(folder)]).toEqual([
    2,
    1,
    { third: '' },
  ]);
});
