import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import { textColumns } from '$lib/engine/pipeline/row-log';
import type { FlowKind } from '$lib/model/flow/flow';
import { parseXml } from '$lib/model/xml/parse';
import { decode, type RunRows } from '$lib/remote/messages/native';
import { resultContentXml } from '$lib/remote/messages/result';
import { rowsXml } from '$lib/remote/messages/rows';
import { statusJson, statusXml } from '$lib/remote/messages/status';
import type { Submission } from '$lib/remote/messages/submission';
import { element } from '$lib/remote/messages/xml';
import * as os from 'node:os';
import { limitedPacker } from '../http/packer';
import { jsonReply, pageReply, reply, xmlReply } from '../http/replies';
import { isYes, NotFound, required, wholeParameter, type Call, type Route } from '../http/route';
import { listPage } from '../pages/list-page';
import { rowsPage } from '../pages/plain-pages';
import { runPage } from '../pages/run-page';
import { fullStatus, listedStatus } from '../runs/hop-status';
import type { Run } from '../runs/run';
import { logTail, logText } from '../runs/run-log';
import { findRun, flowOf, KINDS, WHICH_RUN } from './finding';

const [RUNS_ON_PAGE, RUNS_IN_STATUS] = [200, 10_000];
const LINES_ON_PAGE = 1000;
const [USUAL_SNIFF_ROWS, MOST_SNIFF_ROWS, SNIFF_WAIT_MS] = [10, 10_000, 10_000];
const { pack: packBytes } = limitedPacker(0);

const serverStatus: Route = {
  path: '/hop/status',
  summary: `The server and its latest ${RUNS_IN_STATUS.toLocaleString('en-US')} runs`,
  isReadOnly: true,
  async handle(call) {
    const { runs, format } = call;
    if (format === 'html') return pageReply(listPage(call, await runs.list(RUNS_ON_PAGE)));
    const { summaries } = await runs.list(RUNS_IN_STATUS);
    const [pipelines, workflows] = KINDS.map((kind) =>
      summaries.filter((summary) => summary.kind === kind).map(listedStatus),
    );
    const { user, system } = process.cpuUsage();
    const facts = [
      ['statusdesc', 'statusDescription', runs.isDraining ? 'Shutting down' : 'Online'],
      ['shutting_down', 'shuttingDown', runs.isDraining],
      ['memory_free', 'memoryFree', os.freemem()],
      ['memory_total', 'memoryTotal', os.totalmem()],
      ['cpu_cores', 'cpuCores', os.availableParallelism()],
      ['cpu_process_time', 'cpuProcessTime', (user + system) * 1000],
      ['uptime', 'uptime', Math.round(process.uptime() * 1000)],
      ['thread_count', 'threadCount', runs.pool.size + 1],
      ['load_avg', 'loadAvg', os.loadavg()[0]],
      ['os_name', 'osName', os.type()],
      ['os_version', 'osVersion', os.release()],
      ['os_arch', 'osArchitecture', os.arch()],
    ] as const;
    const named = Object.fromEntries(
      facts.map(([xml, json, value]) => [format === 'xml' ? xml : json, value]),
    );
    if (format === 'json')
      return jsonReply({
        ...named,
        pipelineStatusList: pipelines.map((one) => statusJson(one)),
        workflowStatusList: workflows.map((one) => statusJson(one)),
      });
    return xmlReply(
      element('serverstatus', {
        ...named,
        pipeline_status_list: { 'pipeline-status': pipelines.map((one) => statusXml(one)) },
        workflow_status_list: { 'workflow-status': workflows.map((one) => statusXml(one)) },
      }),
    );
  },
};

function runStatus(kind: FlowKind): Route {
  return {
    path: `/hop/${kind}Status`,
    summary: `How a ${kind} stands, with its log as gzip in base64`,
    parameters: {
      ...WHICH_RUN,
      from: 'The last_log_line_nr of the reply before, to get only newer lines',
      sendResult: "Y adds the result's rows and files",
    },
    isReadOnly: true,
    async handle(call) {
      const { runs, config, format, parameters } = call;
      const run = await findRun(call, kind);
      const { record } = run;
      if (format === 'html')
        return pageReply(runPage(config.base, record, await logTail(runs.store, record, 0, LINES_ON_PAGE)));
      const from = wholeParameter(call, 'from', 0);
      const { lines, isCut } = await logTail(runs.store, record, from, config.maxLogLines);
      if (isCut)
        lines.unshift({
          ...lines[0],
          level: 'Basic',
          subject: 'HopServer',
          message: `Earlier lines are at /sluice/runs/${record.id}/log`,
        });
      const packed = lines.length > 0 ? packBytes(Buffer.from(logText(lines))) : EMPTY_LOG;
      const status = fullStatus(record, { first: from, last: record.eventCount, packed });
      const content = isYes(parameters.sendResult)
        ? { files: record.end?.files ?? [], rows: rowsOf(call, run).rows }
        : undefined;
      if (format === 'xml')
        return xmlReply(
          element(
            `${kind}-status`,
            statusXml(status, content && resultContentXml(content, limitedPacker(0))),
          ),
        );
      return jsonReply(
        statusJson(
          status,
          content && { resultFiles: content.files, ...rowsAsText(content.rows.map(unpack)) },
        ),
      );
    },
  };
}

const EMPTY_LOG = packBytes(new Uint8Array());

export function rowsOf({ runs }: Call, { id }: Run): RunRows {
  const stored = runs.store.rows(id);
  return stored ? decode(stored) : { rows: [], captured: [] };
}

function rowsAsText(batches: readonly Batch[]): {
  fields: { name: string; type: string }[];
  rows: (string | null)[][];
} {
  return {
    fields: batches[0]?.fields.map(({ name, type }) => ({ name, type })) ?? [],
    rows: batches.flatMap((batch) => {
      const columns = textColumns(batch);
      return Array.from({ length: batch.length }, (_, row) => columns.map((column) => textAt(column, row)));
    }),
  };
}

function image(kind: FlowKind): Route {
  return {
    path: `/hop/${kind}Image`,
    summary: `A picture of a ${kind}`,
    parameters: WHICH_RUN,
    gives: 'image/svg+xml',
    isReadOnly: true,
    async handle(call) {
      const { drawFlow } = await import('$lib/look/picture');
      const { xml } = JSON.parse(call.runs.store.submission((await findRun(call, kind)).id)!) as Submission;
      return reply(drawFlow(flowOf(kind, parseXml(xml).root)).svg, 'image/svg+xml', 200, {
        'Content-Security-Policy': "default-src 'none'",
      });
    },
  };
}

const sniff: Route = {
  path: '/hop/sniffTransform',
  summary: `The next rows that pass a transform of a running pipeline, within ${SNIFF_WAIT_MS / 1000} seconds`,
  parameters: {
    id: WHICH_RUN.id,
    pipeline: WHICH_RUN.name,
    transform: "The transform's name",
    copynr: 'Its copy, from 0',
    lines: `How many rows (${USUAL_SNIFF_ROWS})`,
    type: 'input or output (output)',
  },
  isReadOnly: true,
  async handle(call) {
    const run = await findRun(call, 'pipeline', call.parameters.pipeline);
    const [transform, copy] = [required(call, 'transform'), wholeParameter(call, 'copynr', 0)];
    const side = (call.parameters.type || 'output').toLowerCase();
    if (side !== 'input' && side !== 'output')
      throw new UserError(`The type must be input or output, not '${side}'.`);
    // The copies are known with the run's first update.
    while (run.record.phase === 'running' && run.record.copies.length === 0) await run.changed(SNIFF_WAIT_MS);
    const { name, phase, copies } = run.record;
    if (phase !== 'running') throw new UserError(`Pipeline [${name}] is not running, so no rows pass.`);
    if (!copies.some((known) => known.transform === transform && known.copy === copy))
      throw new NotFound(`Pipeline [${name}] has no copy ${copy} of a transform called '${transform}'.`);
    const rows = Math.min(wholeParameter(call, 'lines', 0) || USUAL_SNIFF_ROWS, MOST_SNIFF_ROWS);
    const batches = await run.sniff({ transform, copy, side, rows }, SNIFF_WAIT_MS);
    if (call.format === 'xml') return xmlReply(element('row-buffer', rowsXml(batches, limitedPacker(0))));
    return call.format === 'json'
      ? jsonReply(rowsAsText(batches))
      : pageReply(rowsPage(call.config.base, `${transform} in ${name}`, rowsAsText(batches)));
  },
};

export const statusRoutes: readonly Route[] = [
  serverStatus,
  ...KINDS.map(runStatus),
  ...KINDS.map(image),
  sniff,
];
