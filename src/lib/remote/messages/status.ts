// The status of one run, as Hop's XML and JSON have it.
import type { FlowKind } from '$lib/model/flow/flow';
import { childNamed, elementsAt, type XmlElement } from '$lib/model/xml/tree';
import { jsonDate, parseHopDate, xmlDate } from './dates';
import { resultJson, resultXml, type ResultSummary } from './result';
import type { LineCounts } from '$lib/engine/result';
import { flagIn, numberIn, textIn, type XmlFields } from './xml';

export interface TransformStatus extends Omit<LineCounts, 'deleted'> {
  readonly transform: string;
  readonly copy: number;
  readonly errors: number;
  readonly rowsIn: number;
  readonly rowsOut: number;
  readonly description: string;
  readonly seconds: number;
}

export interface ActionStatus {
  readonly name: string;
  /** Stopped means that it failed. */
  readonly status: 'RUNNING' | 'FINISHED' | 'STOPPED';
  readonly elapsed: number;
}

export interface HopStatus {
  readonly kind: FlowKind;
  readonly id: string;
  readonly name: string;
  /** Such as `Running` or `Finished (with errors)`. */
  readonly description: string;
  readonly error: string;
  readonly registered?: number;
  readonly started?: number;
  readonly ended?: number;
  readonly transforms: readonly TransformStatus[];
  readonly actions: readonly ActionStatus[];
  /** `last` is what to ask from next. */
  readonly log: { readonly first: number; readonly last: number; readonly packed: string };
  readonly result?: ResultSummary;
}

// It is text, not real CDATA: Hop's client cuts it off by its length.
const [OPENER, CLOSER] = ['<![CDATA[', ']]>'];

export function hasEnded({ description }: Pick<HopStatus, 'description'>): boolean {
  return /^(Finished|Stopped)/.test(description);
}

/** `resultContent` is the result's rows and files, where they were asked for. */
export function statusXml(status: HopStatus, resultContent?: XmlFields): XmlFields {
  const { kind, id, name, description, log, result } = status;
  const isPipeline = kind === 'pipeline';
  return {
    [isPipeline ? 'pipeline_name' : 'workflowname']: name,
    id,
    status_desc: description,
    error_desc: status.error,
    log_date: xmlDate(status.registered),
    execution_start_date: xmlDate(status.started),
    execution_end_date: xmlDate(status.ended),
    ...(isPipeline
      ? {
          paused: description === 'Paused',
          transform_status_list: { transform_status: status.transforms.map(transformXml) },
        }
      : {
          action_status_list: { action_status: status.actions.map((action) => actionOf(action, resultXml)) },
        }),
    first_log_line_nr: log.first,
    last_log_line_nr: log.last,
    result: result && { ...resultXml(result), ...resultContent },
    logging_string: OPENER + log.packed + CLOSER,
  };
}

export function statusJson(status: HopStatus, resultContent?: object): object {
  const { kind, id, name, description, log, result, transforms } = status;
  return {
    id,
    [`${kind}Name`]: name,
    statusDescription: description,
    errorDescription: status.error || null,
    loggingString: log.packed || null,
    firstLoggingLineNr: log.first,
    lastLoggingLineNr: log.last,
    logDate: jsonDate(status.registered),
    executionStartDate: jsonDate(status.started),
    executionEndDate: jsonDate(status.ended),
    ...(kind === 'pipeline'
      ? {
          transformStatusList: transforms.map(transformJson),
          nrTransformErrors: transforms.reduce((sum, { errors }) => sum + errors, 0),
          paused: description === 'Paused',
        }
      : { actionStatusList: status.actions.map((action) => actionOf(action, resultJson)) }),
    result: result ? { ...resultJson(result), ...resultContent } : null,
    finished: description.startsWith('Finished'),
    stopped: description.startsWith('Stopped'),
    running: ['Running', 'Initializing'].includes(description),
    waiting: description === 'Waiting',
  };
}

function transformFields(status: TransformStatus): XmlFields {
  const { description, seconds, read, written, input, output } = status;
  const rows = Math.max(read, written, input, output);
  return {
    transformName: status.transform,
    copy: status.copy,
    linesRead: read,
    linesWritten: written,
    linesInput: input,
    linesOutput: output,
    linesUpdated: status.updated,
    linesRejected: status.rejected,
    errors: status.errors,
    statusDescription: description,
    seconds,
    speed: seconds > 0 ? ` ${Math.round(rows / seconds).toLocaleString('en-US')}` : '-',
    priority: description === 'Running' ? `${status.rowsIn}/${status.rowsOut}` : '-',
    stopped: description === 'Stopped',
    paused: description === 'Paused',
  };
}

function transformXml(status: TransformStatus): XmlFields {
  return {
    ...transformFields(status),
    input_buffer_size: status.rowsIn,
    output_buffer_size: status.rowsOut,
    log_text: OPENER + CLOSER,
  };
}

function transformJson(status: TransformStatus): object {
  return {
    ...transformFields(status),
    inputBufferSize: status.rowsIn,
    outputBufferSize: status.rowsOut,
    logText: '',
  };
}

function actionOf<T>({ name, status, elapsed }: ActionStatus, write: (result: ResultSummary) => T) {
  const success = status === 'FINISHED';
  const result =
    status === 'RUNNING' ? undefined : write({ success, errors: success ? 0 : 1, stopped: false, elapsed });
  return { name, status, result };
}

export function readStatus(kind: FlowKind, root: XmlElement): HopStatus {
  const result = childNamed(root, 'result');
  return {
    kind,
    id: textIn(root, 'id'),
    name: textIn(root, kind === 'pipeline' ? 'pipeline_name' : 'workflowname'),
    description: textIn(root, 'status_desc'),
    error: textIn(root, 'error_desc'),
    started: parseHopDate(textIn(root, 'execution_start_date')),
    ended: parseHopDate(textIn(root, 'execution_end_date')),
    transforms: elementsAt(root, 'transform_status_list/transform_status').map(readTransform),
    actions: elementsAt(root, 'action_status_list/action_status').map((action) => ({
      name: textIn(action, 'name'),
      status: textIn(action, 'status') as ActionStatus['status'],
      elapsed: numberIn(action, 'result/elapsedTimeMillis'),
    })),
    log: {
      first: numberIn(root, 'first_log_line_nr'),
      last: numberIn(root, 'last_log_line_nr'),
      packed: textIn(root, 'logging_string').slice(OPENER.length, -CLOSER.length),
    },
    result: result && {
      success: flagIn(result, 'result'),
      errors: numberIn(result, 'nr_errors'),
      stopped: flagIn(result, 'is_stopped'),
    },
  };
}

function readTransform(status: XmlElement): TransformStatus {
  return {
    transform: textIn(status, 'transformName'),
    copy: numberIn(status, 'copy'),
    read: numberIn(status, 'linesRead'),
    written: numberIn(status, 'linesWritten'),
    input: numberIn(status, 'linesInput'),
    output: numberIn(status, 'linesOutput'),
    updated: numberIn(status, 'linesUpdated'),
    rejected: numberIn(status, 'linesRejected'),
    errors: numberIn(status, 'errors'),
    rowsIn: numberIn(status, 'input_buffer_size'),
    rowsOut: numberIn(status, 'output_buffer_size'),
    description: textIn(status, 'statusDescription'),
    seconds: numberIn(status, 'seconds'),
  };
}
