// One run, inside the process that does it.
import { pack } from '$lib/data/packing';
import { encodeUtf8 } from '$lib/data/utf8';
import { failureOf } from '$lib/engine/failure';
import type { Host } from '$lib/engine/host';
import { USUAL_BATCH_ROWS } from '$lib/engine/pipeline/batch-size';
import { InlineExecutor } from '$lib/engine/pipeline/inline-executor';
import type { Workspace } from '$lib/engine/project/project';
import { liveResult, plainResult } from '$lib/engine/plain-result';
import { failed } from '$lib/engine/result';
import type { RunEvent } from '$lib/engine/run-types';
import type { FlowResult } from '$lib/engine/runtime';
import { startFlow, type FlowControl } from '$lib/engine/start-run';
import { remoteEngine } from '$lib/remote/engine';
import { decode, encode, type RunRows } from '$lib/remote/messages/native';
import type { Submission } from '$lib/remote/messages/submission';
import { standardCatalogue as catalogue } from '$lib/workers/catalogue';
import { WorkerExecutor } from '$lib/workers/executor';
import type { WorkerPool } from '$lib/workers/pool';
import { nodeNetwork } from '../../network';
import { createThreadHost, type NodeSetup } from '../../thread-host';
import { RunFolder } from '../runs/run-folder';
import type { Ending, Job } from './messages';
import { writeResponse } from './service-response';

export interface Surroundings {
  readonly host: Host;
  readonly pool: WorkerPool;
  readonly workspace: Workspace;
}

export function perform(
  job: Job,
  { host, pool, workspace }: Surroundings,
  emit: (event: RunEvent) => void,
): { control: FlowControl; ending: Promise<Ending> } {
  const submission = decode<Submission>(job.submission);
  const { mirror, previous, variables, metadata, xml } = submission;
  const folder = new RunFolder(job.folder);
  const currentFolder = process.cwd();
  const setup: NodeSetup = {
    currentFolder,
    mirror: mirror && {
      folder: folder.mirror,
      roots: mirror.roots,
      currentFolder: mirror.currentFolder ?? host.files.resolve('.'),
    },
  };
  const thread = createThreadHost(setup);
  const executor = job.hasThreads
    ? new WorkerExecutor(pool, setup, USUAL_BATCH_ROWS)
    : new InlineExecutor(thread, catalogue);
  const before = mirror && folder.snapshot();
  const control = startFlow(
    { host: { ...host, ...thread, executor }, catalogue, remote: remoteEngine(nodeNetwork) },
    { ...workspace, variables: { ...workspace.variables, ...variables }, metadata },
    {
      ...submission,
      content: encodeUtf8(xml),
      previous: previous && liveResult(previous),
      capture: job.service ? [job.service.transform] : submission.capture,
    },
    emit,
  );
  const ending = control.finished.then((result): Ending => {
    const written = before ? folder.writtenSince(before, mirror.roots) : [];
    const ending = job.service && result.success ? serviceEnding(result, job, folder) : endingOf(result);
    return { ...ending, end: { ...ending.end, written } };
  });
  return { control, ending };
}

function endingOf(result: FlowResult): Ending {
  const { rows, ...end } = plainResult(result);
  const captured = [...(result.captured ?? [])].map(
    ([name, batches]) => [name, batches.map((batch) => pack(batch))] as const,
  );
  const hasRows = rows.length + captured.length > 0;
  return {
    end: { ...end, written: [] },
    rows: hasRows ? encode({ rows, captured } satisfies RunRows) : undefined,
  };
}

function serviceEnding({ captured, ...result }: FlowResult, { service }: Job, folder: RunFolder): Ending {
  try {
    const responseStatus = writeResponse(folder.response, captured?.get(service!.transform) ?? [], service!);
    return { ...endingOf(result), responseStatus };
  } catch (error) {
    return endingOf(failed(result, failureOf(error, service!.transform)));
  }
}
