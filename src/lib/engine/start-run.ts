import { openFlow, type Flow, type FlowKind, type Pipeline, type Workflow } from '$lib/model/flow/flow';
import { failureOf } from './failure';
import { statusOf } from './flow-run';
import type { Host } from './host';
import { Logger } from './log';
import { withInherited } from './parameters';
import { stemOf } from './paths';
import { PipelineRun } from './pipeline/pipeline-run';
import type { Catalogue } from './plugin/catalogue';
import { MetadataStore } from './project/metadata';
import type { Workspace } from './project/project';
import type { RemoteEngine } from './remote-engine';
import { readResolvers, RESOLVER_TYPE } from './resolvers';
import { EMPTY_RESULT, failed } from './result';
import type { RunCommand, RunControl, RunEvent, RunOutcome, RunRequest } from './run-types';
import type { FlowResult, FlowRun, Launch, PipelineOrder, Runtime } from './runtime';
import { Scope } from './scope';
import { Variables } from './variables';
import { loadFile } from './whole-files';
import { WorkflowRun } from './workflow/workflow-run';

/** Metadata that acts on a run without being named in it. */
const WHOLE_RUN_TYPES = [RESOLVER_TYPE, 'pipeline-log', 'workflow-log', 'pipeline-probe'];

export interface Engine {
  readonly host: Host;
  readonly catalogue: Catalogue;
  readonly remote?: RemoteEngine;
}

/** For a server, which runs one part of a client's workflow. */
export type FlowRequest = RunRequest & Partial<Pick<Launch, 'previous' | 'capture'>>;

export interface FlowControl extends Omit<RunControl, 'finished'> {
  /** Never rejects. */
  readonly finished: Promise<FlowResult>;
  order(order: PipelineOrder): void;
}

/** The way into the engine: runs a pipeline or workflow, and tells `emit` all that happens. */
export function startRun(
  engine: Engine,
  workspace: Workspace,
  request: RunRequest,
  emit: (event: RunEvent) => void,
): RunControl {
  const control = startFlow(engine, workspace, request, emit);
  return { ...control, finished: control.finished.then(outcomeOf) };
}

export function outcomeOf(result: FlowResult): RunOutcome {
  return { status: statusOf(result), errors: result.errors, failure: result.failure, files: result.files };
}

/** As `startRun`, but it takes and gives rows too, and so its arguments cannot cross a thread. */
export function startFlow(
  engine: Engine,
  workspace: Workspace,
  request: FlowRequest,
  emit: (event: RunEvent) => void,
): FlowControl {
  const { host } = engine;
  const logLevel = request.logLevel ?? 'Basic';
  const log = new Logger((line) => emit({ run: 0, type: 'log', line }), logLevel, stemOf(request.path));
  let run: FlowRun | undefined;
  const early: RunCommand[] = [];
  const command = (name: RunCommand): void => void (run ? run[name]() : early.push(name));

  const execute = async (): Promise<FlowResult> => {
    const path = host.files.resolve(request.path);
    const flow = await loadFlow(host, request.kind, path, request.content);
    await engine.catalogue.loadFor(flow);
    const metadata = new MetadataStore(host.files, workspace.metadataFolders, workspace.metadata);
    const [resolvers, ...observers] = await Promise.all(WHOLE_RUN_TYPES.map((type) => metadata.all(type)));
    const [pipeline, workflow, probes] = observers.map((all) => all.filter(({ enabled }) => enabled));
    for (const { name } of probes)
      log.warn(`The pipeline-probe '${name}' is enabled, but Sluice does not run its pipeline.`);
    const runLogs = request.trial ? { pipeline: [], workflow: [] } : { pipeline, workflow };
    const runtime = createRuntime({ ...engine, emit, metadata, runLogs });
    const caller = new Scope(
      new Variables({ ...host.systemProperties, ...workspace.variables }, readResolvers(resolvers)),
    );
    const parameters = withInherited(request.parameters ?? {});
    run = runtime.createRun({
      ...request,
      isConfined: !!request.trial,
      flow,
      path,
      caller,
      parameters,
      logLevel,
      previous: request.previous ?? EMPTY_RESULT,
    });
    early.forEach(command);
    return run.run();
  };
  const refuse = (error: unknown): FlowResult => {
    const failure = failureOf(error, request.path);
    log.error(failure.message);
    emit({ run: 0, type: 'status', status: 'Failed' });
    return failed(EMPTY_RESULT, failure);
  };
  return {
    finished: execute().catch(refuse),
    order: (order) => run?.order?.(order),
    pause: () => command('pause'),
    resume: () => command('resume'),
    stop: () => command('stop'),
  };
}

async function loadFlow(host: Host, kind: FlowKind, path: string, content?: Uint8Array): Promise<Flow> {
  return content ? openFlow(kind, content) : loadFile(host.files, path, (bytes) => openFlow(kind, bytes));
}

function createRuntime(shared: Omit<Runtime, 'nextRunId' | 'createRun'>): Runtime {
  let runs = 0;
  return {
    ...shared,
    nextRunId: () => runs++,
    createRun(launch) {
      return launch.flow.kind === 'pipeline'
        ? new PipelineRun(this, launch as Launch<Pipeline>)
        : new WorkflowRun(this, launch as Launch<Workflow>);
    },
  };
}
