import { UserError } from '$lib/data/errors';
import { Logger, type LogSink } from '$lib/engine/log';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { failed, succeeded, type Result } from '$lib/engine/result';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { SquareTerminal } from 'lucide';
import { isBlank, namedPath } from '../files/places';
import { pathSetting } from '../files/settings';
import { logFileName, logFileSettings, withLogFile } from '../log-file';
import { rowTexts, singleRows } from '../result-rows';

/** Output with no line break in it is logged in pieces of about this length. */
const LONGEST_LINE = 1 << 16;

const settings = {
  isInline: flag('insertScript', { label: 'Write the script here' }),
  file: pathSetting('filename', 'Script or program', {
    role: 'file',
    help: 'Its path alone. Arguments go below.',
    required: true,
    when: { isInline: false },
  }),
  script: text('script', {
    label: 'Script',
    help: 'For sh, or what its #! line names; on Windows, for cmd. ${NAME} becomes part of the script, so write "$NAME" for a value that comes from data.',
    role: 'multiline',
    variables: true,
    when: { isInline: true },
  }),
  folder: pathSetting('work_directory', 'Working folder', { role: 'folder' }),
  fromRows: flag('arg_from_previous', { label: "Take the arguments from the result rows' values" }),
  perRow: flag('exec_per_row', { label: 'Run once for each result row' }),
  args: table('arguments/argument', {
    label: 'Arguments',
    columns: { value: text('', { label: 'Argument', variables: true }) },
    formerlyNumbered: { row: 'argument' },
    when: { fromRows: false },
  }),
  ...logFileSettings,
};

type Context = ActionContext<SettingsOf<typeof settings>>;

export const shell = defineAction({
  type: 'SHELL',
  name: 'Shell',
  category: 'Scripting',
  tags: ['script', 'command', 'bash', 'batch', 'program', 'process'],
  icon: SquareTerminal,
  help: "Runs a script or program, with the workflow's variables in its environment. It succeeds on the exit status 0.",
  needs: 'runProcess',
  settings,
  caveats: ({ fromRows }) =>
    fromRows
      ? ['Hop hands row values to a shell, which acts on quotes in them. Sluice passes each as it is.']
      : [],
  run(context) {
    const { settings, log, name } = context;
    if (!settings.hasLogFile) return runEach(context, log);
    return withLogFile(context, { path: logFileName(settings), appends: settings.appendLog }, (copy) => {
      const sink: LogSink = (line) => [log.sink, copy].forEach((write) => write(line));
      return runEach(context, new Logger(sink, settings.logLevel, name, name));
    });
  },
});

async function runEach(context: Context, log: Logger): Promise<Result> {
  const { settings, previous } = context;
  const rows = settings.perRow || settings.fromRows ? Array.from(singleRows(previous), rowTexts) : [];
  for (const values of settings.perRow ? rows : [rows.flat()]) {
    const exitStatus = await runOnce(
      context,
      log,
      settings.fromRows ? values : settings.args.map(({ value }) => value),
    );
    if (exitStatus === 0) continue;
    const failure = context.report(new UserError(`The script ended with the exit status ${exitStatus}.`));
    return { ...failed(previous, failure), exitStatus };
  }
  return { ...succeeded(previous), exitStatus: 0 };
}

async function runOnce(
  { settings, files, variables, abilities }: Context,
  log: Logger,
  args: string[],
): Promise<number> {
  const program = settings.isInline
    ? { script: settings.script }
    : namedPath(files, settings.file, 'the script');
  const folder = isBlank(settings.folder) ? undefined : files.resolve(settings.folder);
  if (folder && (await files.info(folder))?.kind !== 'folder')
    throw new UserError(`There is no working folder ${folder}.`);
  // Neither the script nor its arguments are logged: they may hold a password.
  log.basic(`Running ${typeof program === 'string' ? program : 'the script'}`);
  const unfinished = { stdout: '', stderr: '' };
  const logLine = (stream: keyof typeof unfinished, line: string): void =>
    log.write(stream === 'stdout' ? 'Basic' : 'Error', `(${stream}) ${line.replace(/\r$/, '')}`);
  try {
    return await abilities.runProcess({
      program,
      args,
      folder,
      environment: variables.toRecord(),
      onOutput(stream, output) {
        const lines = (unfinished[stream] + output).split('\n');
        unfinished[stream] = lines.at(-1)!.length > LONGEST_LINE ? '' : lines.pop()!;
        for (const line of lines) logLine(stream, line);
      },
    });
  } finally {
    for (const stream of ['stdout', 'stderr'] as const)
      if (unfinished[stream]) logLine(stream, unfinished[stream]);
  }
}
