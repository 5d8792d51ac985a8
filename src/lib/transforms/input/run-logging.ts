// The sources of a pipeline that a pipeline log or workflow log runs.
import { Batch } from '$lib/data/batch';
import { makeField, type Field, type ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { writeInPieces } from '$lib/engine/plugin/streaming';
import { defineTransform, type TransformDeclaration } from '$lib/engine/plugin/transform';
import type { ActionRecord, RunRecord } from '$lib/engine/run-record';
import type { FlowKind } from '$lib/model/flow/flow';
import { flag } from '$lib/model/settings/setting';
import { Logs, NotebookText, type IconNode } from 'lucide';

/** A field's name, type, length, and value. */
type Column<Of> = readonly [string, ValueType, number, (of: Of) => string | number | boolean | undefined];

const LOG_LENGTH = 1_000_000;

function runColumns(kind: FlowKind): Column<RunRecord>[] {
  return [
    ['loggingDate', 'Date', -1, (run) => run.time],
    ['loggingPhase', 'String', -1, (run) => run.phase],
    [`${kind}Name`, 'String', 255, (run) => run.name],
    [`${kind}Filename`, 'String', 255, (run) => run.path],
    [`${kind}Start`, 'Date', -1, (run) => run.started],
    [`${kind}End`, 'Date', -1, (run) => run.ended],
    [`${kind}LogChannelId`, 'String', 36, (run) => run.id],
    [
      kind === 'pipeline' ? 'parentLogChannelId' : 'workflowParentLogChannelId',
      'String',
      36,
      (run) => run.parentId,
    ],
    [`${kind}Logging`, 'String', LOG_LENGTH, (run) => run.log],
    [`${kind}ErrorCount`, 'Integer', 3, (run) => run.errors],
    [`${kind}StatusDescription`, 'String', 32, (run) => run.status],
  ];
}

const nothing = (): undefined => undefined;

const COPY_COLUMNS: Column<RunRecord['copies'][number]>[] = [
  ['transformName', 'String', -1, (copy) => copy.transform],
  ['transformCopyNr', 'Integer', -1, (copy) => copy.copy],
  ['transformStatusDescription', 'String', 100, ({ status }) => (status === 'Failed' ? 'Stopped' : status)],
  ['transformLogChannelId', 'String', 36, () => crypto.randomUUID()],
  ['transformLoggingText', 'String', LOG_LENGTH, (copy) => copy.log],
  ['transformLinesRead', 'Integer', 12, (copy) => copy.read],
  ['transformLinesWritten', 'Integer', 12, (copy) => copy.written],
  ['transformLinesInput', 'Integer', 12, (copy) => copy.input],
  ['transformLinesOutput', 'Integer', 12, (copy) => copy.output],
  ['transformLinesUpdated', 'Integer', 12, (copy) => copy.updated],
  ['transformLinesRejected', 'Integer', 12, (copy) => copy.rejected],
  // Null in Hop too, unless it is told to estimate them.
  ['transformDataVolume', 'Integer', 18, nothing],
  ['transformDataVolumeIn', 'Integer', 18, nothing],
  ['transformDataVolumeOut', 'Integer', 18, nothing],
  ['transformErrors', 'Integer', 3, (copy) => copy.errors],
  ['transformStart', 'Date', -1, (copy) => copy.started || undefined],
  ['transformEnd', 'Date', -1, (copy) => copy.ended || undefined],
  ['transformDuration', 'Integer', 12, ({ started, ended }) => started && (ended || Date.now()) - started],
];

const ACTION_COLUMNS: Column<ActionRecord>[] = [
  ['actionName', 'String', -1, (action) => action.name],
  ['actionNr', 'Integer', -1, (action) => action.step],
  ['actionResult', 'Boolean', -1, (action) => action.success],
  ['actionLogChannelId', 'String', 36, (action) => action.id],
  ['actionLoggingText', 'String', LOG_LENGTH, (action) => action.log],
  ['actionErrors', 'Integer', 3, (action) => action.errors],
  ['actionLogDate', 'Date', -1, (action) => action.ended],
  ['actionDuration', 'Integer', 12, (action) => action.ended - action.started],
  ['actionExitStatus', 'Integer', 3, (action) => action.exitStatus],
  ['actionNrFilesRetrieved', 'Integer', 10, () => 0],
  ['actionFilename', 'String', 255, (action) => action.file || undefined],
  ['actionComment', 'String', 255, () => 'End of action'],
  ['actionReason', 'String', 255, nothing],
];

function fieldsOf<Of>(columns: readonly Column<Of>[]): Field[] {
  return columns.map(([name, type, length]) => makeField(name, type, { length }));
}

function valuesOf<Of>(columns: readonly Column<Of>[], of: Of): Value[] {
  return columns.map(([, type, , read]) => {
    const value = read(of);
    return value === undefined ? null : type === 'Integer' ? BigInt(value) : value;
  });
}

interface Parts<Part> {
  readonly noun: string;
  readonly columns: readonly Column<Part>[];
  of(run: RunRecord): readonly Part[];
}

function loggingSource<Part>(kind: FlowKind, icon: IconNode, parts: Parts<Part>): TransformDeclaration {
  const title = kind === 'pipeline' ? 'Pipeline' : 'Workflow';
  const columns = runColumns(kind);
  return defineTransform({
    type: `${title}Logging`,
    name: `${title} logging`,
    category: 'Input',
    tags: ['audit', 'metrics', 'monitor', 'reflection'],
    icon,
    help: `Gives the log and figures of a ${kind}, when a ${kind} log in the project's metadata runs this pipeline.`,
    settings: { hasParts: flag('log_transforms', { label: `A row for each ${parts.noun}`, initial: true }) },
    input: 'none',
    fields: ({ settings }) => [...fieldsOf(columns), ...(settings.hasParts ? fieldsOf(parts.columns) : [])],
    async run(context) {
      const run = await context.pipeline.observed();
      if (run?.kind !== kind)
        return context.log.basic(`No ${kind} log started this run, so there is nothing to give.`);
      const own = valuesOf(columns, run);
      const rows = (context.settings.hasParts ? parts.of(run) : []).map((part) => [
        ...own,
        ...valuesOf(parts.columns, part),
      ]);
      await writeInPieces(context, Batch.fromRows(context.outputFields, rows.length > 0 ? rows : [own]));
    },
  });
}

export const pipelineLogging = loggingSource('pipeline', Logs, {
  noun: 'transform',
  columns: COPY_COLUMNS,
  of: (run) => run.copies,
});

export const workflowLogging = loggingSource('workflow', NotebookText, {
  noun: 'action',
  columns: ACTION_COLUMNS,
  of: (run) => run.actions,
});
