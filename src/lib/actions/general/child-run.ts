// What the Pipeline and Workflow actions share.
import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { requireField } from '$lib/data/field';
import { encodeUtf8 } from '$lib/data/utf8';
import { formatLogLine, formatLogTime } from '$lib/engine/log';
import { withInherited, type ParameterSource } from '$lib/engine/parameters';
import { folderOf } from '$lib/engine/paths';
import { textColumns } from '$lib/engine/pipeline/row-log';
import type { ActionContext, ChildRequest } from '$lib/engine/plugin/action';
import { logLevelSetting } from '$lib/engine/plugin/log-level-setting';
import { mergeFiles, succeeded, type Result } from '$lib/engine/result';
import { writeWholeFile } from '$lib/engine/whole-files';
import type { FlowKind } from '$lib/model/flow/flow';
import type { Parameter } from '$lib/model/flow/schemas';
import { flag, table, text, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';

const withLogFile = { advanced: true, when: { hasLogFile: true } };

export function childFileSettings(kind: FlowKind): Record<'file' | 'runConfiguration', TextSetting> {
  return {
    file: text('filename', {
      label: kind === 'pipeline' ? 'Pipeline' : 'Workflow',
      role: 'file',
      of: kind,
      variables: true,
      required: true,
    }),
    runConfiguration: text('run_configuration', {
      label: 'Run configuration',
      role: 'metadata',
      of: `${kind}-run-configuration`,
      variables: true,
      initial: 'local',
    }),
  };
}

export const childSettings = {
  parameters: table('parameters/parameter', {
    label: 'Parameters',
    columns: {
      name: text('name', { label: 'Name' }),
      value: text('value', { label: 'Value', variables: true }),
      field: text('stream_name', {
        label: 'From result field',
        help: 'When it runs once for each result row.',
      }),
    },
  }),
  passParameters: flag('parameters/pass_all_parameters', {
    label: "Pass this workflow's parameters down",
    absent: true,
  }),
  perRow: flag('exec_per_row', { label: 'Run once for each result row' }),
  rowToParameters: flag('params_from_previous', {
    label: "A parameter's result field comes before its value",
    advanced: true,
  }),
  wait: flag('wait_until_finished', { label: 'Wait until it has finished', absent: true, advanced: true }),
  hasLogFile: flag('set_logfile', { label: 'Write a log file', advanced: true }),
  logFile: text('logfile', {
    label: 'Log file',
    role: 'output-file',
    variables: true,
    required: true,
    ...withLogFile,
  }),
  logExtension: text('logext', { label: 'Extension', variables: true, ...withLogFile }),
  logLevel: logLevelSetting(withLogFile),
  appendLog: flag('set_append_logfile', { label: 'Append to it', ...withLogFile }),
  makeLogFolder: flag('create_parent_folder', { label: 'Make its folder', ...withLogFile }),
  dateInLogName: flag('add_date', { label: 'Put the date in its name', ...withLogFile }),
  timeInLogName: flag('add_time', { label: 'Put the time in its name', ...withLogFile }),
};

type ChildSettings = SettingsOf<typeof childSettings> & { file: string; runConfiguration: string };
type Context = ActionContext<ChildSettings>;

/** `given` is what the child gets as the previous result. */
export async function runChildAction(context: Context, kind: FlowKind, given: Result): Promise<Result> {
  const work = context.settings.hasLogFile
    ? runWithLogFile(context, kind, given)
    : runEach(context, given, { kind });
  if (context.settings.wait) return work;
  context.detach(work);
  return succeeded(context.previous);
}

async function runEach(
  context: Context,
  given: Result,
  request: Omit<ChildRequest, 'path'>,
): Promise<Result> {
  const { settings, previous } = context;
  let result = succeeded(given);
  for (const row of settings.perRow ? singleRows(previous.rows) : [undefined]) {
    const child = await context.runChild({
      ...request,
      path: settings.file,
      runConfiguration: settings.runConfiguration,
      parameters: parameterSource(context, request.kind, row),
      previous: row ? { ...given, rows: [row] } : given,
    });
    const rows = request.kind === 'workflow' || child.rows.length > 0 ? child.rows : row ? [row] : given.rows;
    result = { ...child, rows, files: mergeFiles(result.files, child.files) };
    if (!result.success || result.stopped) break;
  }
  return result;
}

function* singleRows(batches: readonly Batch[]): Iterable<Batch> {
  for (const batch of batches) for (let row = 0; row < batch.length; row++) yield batch.slice(row, row + 1);
}

/** Hop's two actions differ in what they hand down, and people's workflows rely on it. */
function parameterSource(
  { settings, parameters, log }: Context,
  kind: FlowKind,
  row: Batch | undefined,
): ParameterSource {
  const fromRow = (field: string): string =>
    (row && textAt(textColumns(row)[requireField(row.fields, field)], 0)) ?? '';
  const listed = settings.parameters
    .map(({ name, value, field }) => [
      name,
      field.trim() && (settings.rowToParameters || value === '') ? fromRow(field) : value,
    ])
    .filter(([name, value]) => name !== '' && value !== '');
  if (kind === 'pipeline') return withInherited(Object.fromEntries(listed), () => settings.passParameters);
  return (declared, variables) => {
    const isDeclared = ([name]: string[]): boolean => declared.some((parameter) => parameter.name === name);
    for (const [name] of listed.filter((entry) => !isDeclared(entry))) {
      log.warn(`The workflow has no parameter called ${name}, so that value is not passed.`);
    }
    const given = [...(settings.passParameters ? Object.entries(parameters) : []), ...listed].filter(
      isDeclared,
    );
    const inherits = ({ defaultValue }: Parameter): boolean => settings.passParameters && defaultValue !== '';
    return withInherited(Object.fromEntries(given), inherits)(declared, variables);
  };
}

async function runWithLogFile(context: Context, kind: FlowKind, given: Result): Promise<Result> {
  const { settings, files, name } = context;
  const path = files.resolve(logFileName(settings));
  if (settings.makeLogFolder) await files.makeFolder(folderOf(path));
  // Made now, so that a path that cannot be written stops the action before the child runs.
  await writeWholeFile(files, path, new Uint8Array(), settings.appendLog);
  let waiting = '';
  let written = Promise.resolve();
  const flush = (): Promise<void> => {
    const bytes = encodeUtf8(waiting);
    waiting = '';
    return (written = written.then(() => writeWholeFile(files, path, bytes, true)));
  };
  const timer = setInterval(() => waiting && flush().catch(() => {}), 1000);
  try {
    const result = await runEach(context, given, {
      kind,
      logLevel: settings.logLevel,
      logCopy: (line) => (waiting += `${formatLogLine(line)}\n`),
    });
    return { ...result, files: mergeFiles(result.files, [{ path, kind: 'log', origin: name }]) };
  } finally {
    clearInterval(timer);
    await flush();
  }
}

function logFileName({ logFile, logExtension, dateInLogName, timeInLogName }: ChildSettings): string {
  const [date, time] = formatLogTime(Date.now()).replace(/[/:]/g, '').split(' ');
  return (
    logFile +
    (dateInLogName ? `_${date}` : '') +
    (timeInLogName ? `_${time}` : '') +
    (logExtension && `.${logExtension}`)
  );
}
