// Runs flows as the product does, but with its workers on this thread so that sources need no build.
import { unpack } from '$lib/data/packing';
import { formatLogLine } from '$lib/engine/log';
import { Catalogue } from '$lib/engine/plugin/catalogue';
import { startRun } from '$lib/engine/start-run';
import { saveFlow } from '$lib/model/flow/flow';
import { standardCatalogue } from '$lib/workers/catalogue';
import { WorkerExecutor } from '$lib/workers/executor';
import { WorkerPool } from '$lib/workers/pool';
import { serveCopies } from '$lib/workers/worker-loop';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createHost } from '../../src/node/host';
import { createThreadHost } from '../../src/node/thread-host';

/** A folder that goes when the test ends. Values are text, bytes, flows or JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-test-')).replaceAll('\\', '/');
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries<unknown>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytesOf(content));
  }
  return folder;
}

function bytesOf(content) {
  if (typeof content === 'string' || content instanceof Uint8Array) return content;
  return content.xml ? saveFlow(content) : JSON.stringify(content);
}

export function threadsInProcess(catalogue) {
  return () => {
    const { port1, port2 } = new MessageChannel();
    serveCopies(port2, catalogue, createThreadHost);
    return { endpoint: port1, terminate: () => port1.close() };
  };
}

/**
 * Options, besides those of a `RunRequest`: `folder` (the current one, and `PROJECT_HOME`), `variables`,
 * `engine` (Local or LocalSingle), `batchRows`, `memoryMb`, `workerCap`, and `transforms` and `actions` to add.
 */
export function startFlow(flow, options = {}) {
  const {
    folder = tmpdir(),
    engine = 'Local',
    batchRows = 10_000,
    memoryMb = 256,
    transforms = [],
    actions = [],
    ...rest
  } = options;
  const catalogue = new Catalogue(
    [...standardCatalogue.transforms.values(), ...transforms],
    [...standardCatalogue.actions.values(), ...actions],
  );
  const pool = new WorkerPool(threadsInProcess(catalogue), rest.workerCap);
  const host = { ...createHost(pool, folder), executor: new WorkerExecutor(pool, { currentFolder: folder }) };
  const local = {
    name: 'local',
    engineRunConfiguration: { [engine]: { rowset_size: String(batchRows), safe_mode: rest.safeMode } },
  };
  const workspace = {
    variables: { PROJECT_HOME: folder, SLUICE_MEMORY_BUDGET_MB: String(memoryMb), ...rest.variables },
    metadataFolders: [`${folder}/metadata`],
    metadata: { 'pipeline-run-configuration': [local] },
  };
  const events = [];
  const request = {
    kind: flow.kind,
    path: `${flow.name}.${flow.kind === 'pipeline' ? 'hpl' : 'hwf'}`,
    content: saveFlow(flow),
    sampleRows: Infinity,
    ...rest,
  };
  const control = startRun({ host, catalogue }, workspace, request, (event) => events.push(event));

  const batches = (transform, purpose = 'sample') =>
    events
      .filter((event) => event.type === 'rows' && event.transform === transform && event.purpose === purpose)
      .map((event) => unpack(event.rows));
  const view = {
    events,
    batches,
    /** Every row that a transform wrote. */
    rows: (transform) => batches(transform).flatMap((batch) => batch.rows()),
    metrics: (transform, copy = 0) =>
      events
        .flatMap((event) => (event.type === 'metrics' ? event.copies : []))
        .findLast((m) => m.transform === transform && m.copy === copy),
    log: () =>
      events.flatMap((event) =>
        event.type === 'log'
          ? formatLogLine(event.line)
              .split('\n')
              .map((line) => line.slice(22))
          : [],
      ),
    status: () => events.findLast((event) => event.type === 'status' && event.run === 0)?.status,
  };
  const finished = control.finished.then((outcome) => ({ ...view, ...outcome })).finally(() => pool.close());
  return { ...control, ...view, finished };
}

export function runFlow(flow, options = {}) {
  return startFlow(flow, options).finished;
}
