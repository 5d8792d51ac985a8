// Pipeline and workflow logs: metadata that names a pipeline to be told of other runs.
import { messageOf, UserError } from '$lib/data/errors';
import type { Flow } from '$lib/model/flow/flow';
import { jsonList, jsonObject, jsonText, type JsonObject } from '$lib/model/json-document';
import { ChildRuns } from './child-runs';
import type { BaseRun } from './flow-run';
import { parseLogLevel } from './log';
import { wholeNumber } from './resolve-settings';
import { failed } from './result';
import { RunRecorder, type RunRecord } from './run-record';
import type { FlowResult } from './runtime';

type Run = BaseRun<Flow>;

const USUAL_INTERVAL_SECONDS = 30;

/** Does `work`, and runs the logging pipelines that apply before, during and after it. */
export async function withRunLogs(run: Run, work: () => Promise<FlowResult>): Promise<FlowResult> {
  const logs = run.runtime.runLogs[run.kind].filter((log) => appliesTo(run, log));
  if (logs.length === 0) return work();
  const { kind, name, launch, scope } = run;
  const prefix = kind === 'pipeline' ? 'Internal.Pipeline' : 'Internal.Workflow';
  const [id = '', parentId] = ['ID', 'ParentID'].map((part) => scope.variables.get(`${prefix}.${part}`));
  const recorder = (run.recorder = new RunRecorder({ kind, name, path: launch.path, id, parentId }));
  // Not the run's own children: a stopped run is logged too.
  const loggers = new ChildRuns(run);
  let fault: string | undefined;
  const tell = async (log: JsonObject, record: RunRecord): Promise<void> => {
    const problem = await runLogger(run, loggers, log, record).catch(messageOf);
    if (!problem) return;
    const message = `The ${kind} log '${jsonText(log.name)}' failed. ${problem}`;
    if (log.failParentOnLoggingFailure !== true) return run.log.warn(message);
    run.log.error((fault ??= message));
    if (record.phase === 'interval') run.stop();
  };

  const periodic = logs
    .filter((log) => log.executingPeriodically === true)
    .map((log) => ({ log, every: intervalOf(run, log) }));
  for (const log of logs) if (log.executingAtStart === true) await tell(log, recorder.record('start'));
  if (fault) return failed(launch.previous, { file: launch.path, message: fault });
  const enders = periodic.map(({ log, every }) =>
    repeat(every, () => tell(log, recorder.record('interval'))),
  );
  const result = await work();
  await Promise.all(enders.map((end) => end()));
  for (const log of logs) if (log.executingAtEnd === true) await tell(log, recorder.record('end', result));
  return fault && !result.failure ? failed(result, { file: launch.path, message: fault }) : result;
}

function appliesTo({ launch, scope, runtime }: Run, log: JsonObject): boolean {
  const isThisFile = (name: string): boolean =>
    runtime.host.files.resolve(scope.variables.expand(name)) === launch.path;
  const only = [
    ...jsonList(log.pipelinesToLog).map((entry) => jsonObject(entry).pipelineToLogFilename),
    ...jsonList(log.workflowToLog),
  ]
    .map(jsonText)
    .filter(Boolean);
  if (log.loggingParentsOnly === true && scope.depth > 1) return false;
  return !isThisFile(jsonText(log.pipelineFilename)) && (only.length === 0 || only.some(isThisFile));
}

function intervalOf({ scope }: Run, log: JsonObject): number {
  const text = scope.variables.resolve(jsonText(log.intervalInSeconds));
  const seconds = wholeNumber(text, `Interval of ${jsonText(log.name)}`, USUAL_INTERVAL_SECONDS);
  if (seconds < 1)
    throw new UserError(`The interval of the log '${jsonText(log.name)}' must be at least 1 second.`);
  return seconds * 1000;
}

/** Returns what went wrong. */
async function runLogger(
  run: Run,
  loggers: ChildRuns,
  log: JsonObject,
  observed: RunRecord,
): Promise<string | undefined> {
  const opened = await loggers.open('pipeline', run.scope.variables.resolve(jsonText(log.pipelineFilename)));
  const logLevel = parseLogLevel(jsonText(log.logLevel) || 'Error');
  const result = await loggers.run(
    {
      ...opened,
      runConfiguration: 'local',
      logLevel,
      observed,
      desk: (run.desk ?? run.launch.desk)?.apart(),
    },
    ChildRuns.unwatched(run),
  );
  return result.failure?.message;
}

/** A turn that comes while the last is still at work is skipped. Returns what ends it. */
function repeat(milliseconds: number, work: () => Promise<void>): () => Promise<void> {
  let turn: Promise<void> | undefined;
  const timer = setInterval(() => (turn ??= work().finally(() => (turn = undefined))), milliseconds);
  return async () => {
    clearInterval(timer);
    await turn;
  };
}
