import { UserError } from '$lib/data/errors';
import type { LogSink } from '$lib/engine/log';
import { withInherited } from '$lib/engine/parameters';
import { defineAction, type ActionContext, type ChildRequest } from '$lib/engine/plugin/action';
import { loadRunConfiguration } from '$lib/engine/project/run-configuration';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { COUNTERS, mergeFiles, succeeded, type LineCounts, type Result } from '$lib/engine/result';
import type { FlowResult } from '$lib/engine/runtime';
import type { Variables } from '$lib/engine/variables';
import { flowKindOf } from '$lib/model/flow/flow';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Repeat } from 'lucide';
import { logFileName, logFileSettings, withLogFile } from '../log-file';

const withLog = { advanced: true, when: { hasLogFile: true } };

const settings = {
  file: text('filename', { label: 'Pipeline or workflow', role: 'file', variables: true, required: true }),
  runConfiguration: text('run_configuration', {
    label: 'Run configuration',
    help: 'A local one: a server does not report its variables.',
    variables: true,
    initial: 'local',
    suggestions: ['local'],
  }),
  delay: text('delay', { label: 'Seconds between runs', variables: true }),
  stopVariable: text('variable_name', {
    label: 'Stop once this variable is set',
    help: 'If it is set beforehand, nothing runs.',
    variables: true,
  }),
  stopValue: text('variable_value', {
    label: 'Only if it has this value',
    help: 'In capitals or not.',
    variables: true,
  }),
  keepsValues: flag('keep_values', {
    label: 'Start each run with the variables that the last one left',
    help: 'The parameters below are then set for the first run only.',
  }),
  parameters: table('parameters/parameter', {
    label: 'Parameters and variables',
    columns: {
      name: text('name', { label: 'Name' }),
      value: text('value', { label: 'Value', variables: true }),
    },
  }),
  hasLogFile: { ...logFileSettings.hasLogFile, key: 'logfile_enabled' },
  logFile: { ...logFileSettings.logFile, key: 'logfile_base' },
  logExtension: { ...logFileSettings.logExtension, key: 'logfile_extension', initial: 'log' },
  appendLog: { ...logFileSettings.appendLog, key: 'logfile_appended', initial: true },
  dateInLogName: { ...logFileSettings.dateInLogName, key: 'logfile_add_date', initial: true },
  timeInLogName: { ...logFileSettings.timeInLogName, key: 'logfile_add_time' },
  numberInLogName: flag('logfile_add_repetition', { label: "Put the run's number in its name", ...withLog }),
  logInterval: text('logfile_update_interval', {
    label: 'Milliseconds between writes',
    initial: '5000',
    variables: true,
    ...withLog,
  }),
};

type Context = ActionContext<SettingsOf<typeof settings>>;

export const repeat = defineAction({
  type: 'Repeat',
  name: 'Repeat',
  category: 'General',
  tags: ['loop', 'until', 'while', 'again', 'retry'],
  icon: Repeat,
  help: 'Runs a pipeline or workflow again and again, until it fails, a variable is set, or it reaches End repeat.',
  settings,
  async run(context) {
    const { settings, variables, previous, sleep } = context;
    const kind = flowKindOf(settings.file);
    if (!kind) throw new UserError(`${settings.file} is neither a .hpl nor a .hwf file.`);
    if ((await loadRunConfiguration(context.metadata, kind, settings.runConfiguration)).remote)
      throw new UserError("'Run configuration' must be a local one, or nothing could end the loop.");
    const delay = 1000 * wholeNumber(settings.delay, 'Seconds between runs', 0);
    const isOver = (seen: Variables): boolean => {
      const value = settings.stopVariable && seen.get(settings.stopVariable);
      return !!value && (!settings.stopValue || value.toLowerCase() === settings.stopValue.toLowerCase());
    };
    if (isOver(variables)) return succeeded(previous);

    const listed = Object.fromEntries(settings.parameters.map(({ name, value }) => [name, value]));
    // As in Hop, a workflow does not see what its earlier runs set in this one. A pipeline does.
    let given = { ...(kind === 'workflow' && variables.toRecord()), ...listed };
    for (let number = 1; ; number++) {
      const child = await runOnce(context, number, {
        kind,
        path: settings.file,
        runConfiguration: settings.runConfiguration,
        variables: given,
        parameters: withInherited({}),
      });
      const left = child.variables!;
      if (!child.success || child.stopped || child.endsRepeat || isOver(left)) return added(previous, child);
      if (settings.keepsValues) given = left.toRecord();
      await sleep(delay);
    }
  },
});

function runOnce(context: Context, number: number, request: ChildRequest): Promise<FlowResult> {
  const { settings } = context;
  const run = (logCopy?: LogSink): Promise<FlowResult> => context.runChild({ ...request, logCopy });
  if (!settings.hasLogFile) return run();
  const file = {
    path: logFileName(settings, settings.numberInLogName ? `_${String(number).padStart(4, '0')}` : ''),
    appends: settings.appendLog,
    flushMilliseconds: wholeNumber(settings.logInterval, 'Milliseconds between writes', 5000),
  };
  // As in Hop, it is no result file.
  return withLogFile(context, file, run).then((result) => ({
    ...result,
    files: result.files.filter(({ path }) => path !== context.files.resolve(file.path)),
  }));
}

/** Only the last run's rows, files and counts are handed on, after those that came in. */
function added(previous: Result, last: Result): Result {
  const counts = COUNTERS.map((counter) => [counter, previous.counts[counter] + last.counts[counter]]);
  return {
    ...last,
    rows: [...previous.rows, ...last.rows],
    files: mergeFiles(previous.files, last.files),
    counts: Object.fromEntries(counts) as LineCounts,
  };
}
