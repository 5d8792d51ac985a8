// What the Pipeline and Workflow actions share.
import type { Batch } from '$lib/data/batch';
import { requireField } from '$lib/data/field';
import { DEFAULT_HOLDS, withInherited, type ParameterSource } from '$lib/engine/parameters';
import type { ActionContext, ChildRequest } from '$lib/engine/plugin/action';
import { mergeFiles, succeeded, type Result } from '$lib/engine/result';
import type { FlowKind } from '$lib/model/flow/flow';
import type { Parameter } from '$lib/model/flow/schemas';
import { flag, table, text, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { logFileName, logFileSettings, withLogFile } from '../log-file';
import { rowTexts, singleRows } from '../result-rows';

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
        help: 'When it runs once for each result row. For a pipeline a value comes first, and for a workflow the field.',
      }),
    },
  }),
  passParameters: flag('parameters/pass_all_parameters', {
    label: "Pass this workflow's parameters down",
    absent: true,
  }),
  perRow: flag('exec_per_row', { label: 'Run once for each result row' }),
  rowToParameters: flag('params_from_previous', {
    label: 'Copy results to parameters',
    hidden: true,
  }),
  wait: flag('wait_until_finished', { label: 'Wait until it has finished', absent: true, advanced: true }),
  ...logFileSettings,
  makeLogFolder: flag('create_parent_folder', {
    label: 'Make its folder',
    advanced: true,
    when: { hasLogFile: true },
  }),
};

type ChildSettings = SettingsOf<typeof childSettings> & { file: string; runConfiguration: string };
type Context = ActionContext<ChildSettings>;

export function childCaveats({ passParameters }: ChildSettings): string[] {
  return passParameters ? [] : [DEFAULT_HOLDS];
}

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
  for (const row of settings.perRow ? singleRows(previous) : [undefined]) {
    const child = await context.runChild({
      ...request,
      path: settings.file,
      runConfiguration: settings.runConfiguration,
      parameters: parameterSource(context, request.kind, row),
      previous: row ? { ...given, rows: [row], files: result.files } : given,
    });
    const rows = request.kind === 'workflow' || child.rows.length > 0 ? child.rows : row ? [row] : given.rows;
    // A workflow that ends on a condition that does not hold has no error of its own.
    const errors = Math.max(child.errors, child.success || child.stopped ? 0 : 1);
    result = { ...child, errors, rows, files: mergeFiles(result.files, child.files) };
    if (!result.success || result.stopped) break;
  }
  return result;
}

/** Hop's two actions differ in what they hand down, and people's workflows rely on it. */
function parameterSource(
  { settings, parameters, log }: Context,
  kind: FlowKind,
  row: Batch | undefined,
): ParameterSource {
  const fromRow = (field: string): string => (row ? rowTexts(row)[requireField(row.fields, field)] : '');
  const listed = settings.parameters
    .map(({ name, value, field }) => [
      name,
      field.trim() && (kind === 'workflow' || value === '') ? fromRow(field) : value,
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

function runWithLogFile(context: Context, kind: FlowKind, given: Result): Promise<Result> {
  const { settings } = context;
  const file = {
    path: logFileName(settings),
    appends: settings.appendLog,
    makesFolder: settings.makeLogFolder,
  };
  return withLogFile(context, file, (logCopy) =>
    runEach(context, given, { kind, logLevel: settings.logLevel, logCopy }),
  );
}
