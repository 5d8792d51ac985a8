// The settings and fields of the pipeline and workflow executors.
import { appendFields, makeField, type Field } from '$lib/data/field';
import type { CallResult } from '$lib/engine/plugin/call';
import type { FlowKind } from '$lib/model/flow/flow';
import { flag, table, text, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import type { Value } from '$lib/data/value';
import { calledConfiguration, calledFile, expectedFieldColumns } from './called-file';

function figure(key: string, label: string, initial: string): TextSetting {
  return text(`execution_${key}_field`, { label, initial, role: 'new-field', advanced: true });
}

const figureSettings = {
  timeField: figure('time', 'Milliseconds taken', 'ExecutionTime'),
  resultField: figure('result', 'Success', 'ExecutionResult'),
  errorsField: figure('errors', 'Errors', 'ExecutionNrErrors'),
  readField: figure('lines_read', 'Lines read', 'ExecutionLinesRead'),
  writtenField: figure('lines_written', 'Lines written', 'ExecutionLinesWritten'),
  inputField: figure('lines_input', 'Lines input', 'ExecutionLinesInput'),
  outputField: figure('lines_output', 'Lines output', 'ExecutionLinesOutput'),
  rejectedField: figure('lines_rejected', 'Lines rejected', 'ExecutionLinesRejected'),
  updatedField: figure('lines_updated', 'Lines updated', 'ExecutionLinesUpdated'),
  deletedField: figure('lines_deleted', 'Lines deleted', 'ExecutionLinesDeleted'),
  retrievedField: figure('files_retrieved', 'Files retrieved', 'ExecutionFilesRetrieved'),
  exitField: figure('exit_status', 'Exit status', 'ExecutionExitStatus'),
  logField: figure('log_text', 'Log text', 'ExecutionLogText'),
  runIdField: figure('log_channelid', 'Id of the run', 'ExecutionLogChannelId'),
};

type Figure = keyof typeof figureSettings;

const FIGURE_FIELDS: Partial<Record<Figure, Field>> = {
  timeField: makeField('', 'Integer', { length: 15 }),
  resultField: makeField('', 'Boolean'),
  exitField: makeField('', 'Integer', { length: 3 }),
  logField: makeField('', 'String'),
  runIdField: makeField('', 'String', { length: 50 }),
};
const COUNT_FIELD = makeField('', 'Integer', { length: 9 });

const parameterColumns = {
  name: text('variable', { label: 'Parameter' }),
  field: text('field', { label: 'From field', role: 'input-field' }),
  value: text('input', { label: 'Or value', variables: true }),
};

const sharedSettings = {
  groupSize: text('group_size', {
    label: 'Rows in each run',
    help: '0 is all rows in one run. Leave it empty to group by a field or by time.',
    initial: '1',
    variables: true,
  }),
  groupField: text('group_field', {
    label: 'Start a run when this field changes',
    role: 'input-field',
    variables: true,
    when: { groupSize: ['', '-1'] },
  }),
  groupTime: text('group_time', {
    label: 'Or after this many milliseconds',
    variables: true,
    when: { groupSize: ['', '-1'] },
  }),
  resultsTarget: text('execution_result_target_transform', {
    label: "Send each run's outcome to",
    role: 'target',
    port: 'outcome',
  }),
  rowsTarget: text('result_rows_target_transform', {
    label: 'Send result rows to',
    role: 'target',
    port: 'rows',
  }),
  filesTarget: text('result_files_target_transform', {
    label: 'Send result file names to',
    role: 'target',
    port: 'files',
  }),
};

const fromField = {
  isFileInField: flag('filenameInField', { label: 'Take the file name from a field' }),
  fileField: text('filenameField', {
    label: 'File name field',
    role: 'input-field',
    required: true,
    when: { isFileInField: true },
  }),
};

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the schema is the type
export function executorSettings(kind: FlowKind) {
  const isPipeline = kind === 'pipeline';
  const [rowKey, otherRowKey] = isPipeline
    ? ['variable_mapping', 'variablemapping']
    : ['variablemapping', 'variable_mapping'];
  return {
    file: calledFile(kind, { when: { isFileInField: false } }),
    runConfiguration: calledConfiguration('run_configuration', kind),
    ...fromField,
    parameters: table(`parameters/${rowKey}`, {
      label: 'Parameters',
      help: `Fields are read from the ${isPipeline ? 'last' : 'first'} row of each run.`,
      formerly: [`parameters/${otherRowKey}`],
      columns: parameterColumns,
      rowForField: ({ name }) => ({ name, field: name }),
    }),
    inherits: flag('inherit_all_vars', {
      label: "This pipeline's variables come before the parameters' defaults",
      formerly: ['parameters/inherit_all_vars'],
      initial: !isPipeline,
    }),
    ...sharedSettings,
    rowFields: table('result_rows_field', {
      label: 'Fields of the result rows',
      help: isPipeline
        ? 'For the forms downstream. In a run, the rows keep the fields that they have.'
        : 'Taken by position. Their types must agree.',
      columns: expectedFieldColumns,
    }),
    fileNameField: text('result_files_file_name_field', {
      label: 'Result file name',
      role: 'new-field',
      initial: 'FileName',
      advanced: true,
      // Hop calls the workflow executor's field `filename`, whatever is set.
      hidden: !isPipeline,
    }),
    ...figureSettings,
  };
}

export type ExecutorSettings = SettingsOf<ReturnType<typeof executorSettings>>;

function namedFigures(settings: ExecutorSettings): Figure[] {
  return (Object.keys(figureSettings) as Figure[]).filter((figure) => settings[figure] !== '');
}

/** `first` is the fields that come before the figures. */
export function outcomeFields(settings: ExecutorSettings, first: readonly Field[]): Field[] {
  return appendFields(
    first,
    ...namedFigures(settings).map((figure) => ({
      ...(FIGURE_FIELDS[figure] ?? COUNT_FIELD),
      name: settings[figure],
    })),
  );
}

export function outcomeValues(settings: ExecutorSettings, result: CallResult, milliseconds: number): Value[] {
  const { counts } = result;
  const values: Record<Figure, number | boolean | string> = {
    timeField: Math.round(milliseconds),
    resultField: result.success,
    errorsField: result.errors,
    readField: counts.read,
    writtenField: counts.written,
    inputField: counts.input,
    outputField: counts.output,
    rejectedField: counts.rejected,
    updatedField: counts.updated,
    deletedField: counts.deleted,
    retrievedField: 0,
    exitField: result.exitStatus,
    logField: result.log,
    runIdField: crypto.randomUUID(),
  };
  return namedFigures(settings).map((figure) =>
    typeof values[figure] === 'number' ? BigInt(values[figure]) : values[figure],
  );
}

export function fileNameField(kind: FlowKind, settings: ExecutorSettings): Field {
  return kind === 'pipeline'
    ? makeField(settings.fileNameField || 'filename', 'String')
    : makeField('filename', 'String', { length: 255 });
}
