// A run on Apache Hop's server, which must be asked again and again how it goes.
import { UserError } from '$lib/data/errors';
import { fileNameOf } from '$lib/engine/paths';
import { wholeNumber } from '$lib/engine/resolve-settings';
import type { RunCommand } from '$lib/engine/run-types';
import type { FlowResult } from '$lib/engine/runtime';
import { HopRun, register, registerPackage } from './hop-client';
import { HopProgress } from './hop-progress';
import { sleep, type Link } from './link';
import { liveResult } from '$lib/engine/plain-result';
import { hasEnded, type HopStatus } from './messages/status';
import { packForHop } from './parcel/parcel';

const [DEFAULT_DELAY_MS, DEFAULT_INTERVAL_MS] = [100, 500];
/** Time for a start whose answer was lost to show in the status. */
const SETTLE_MS = 2000;

export async function startOnHop(link: Link): Promise<FlowResult> {
  const { job, connection } = link;
  const { flow, breakpoints = [], substitutes = {}, capture = [] } = job.launch;
  if (breakpoints.length + Object.keys(substitutes).length + capture.length > 0) {
    throw new UserError(
      `Previews, debugging and unit tests need Sluice's hop-server, and ${connection.label} is Apache Hop's. Choose a local run configuration for them.`,
    );
  }
  const binary = job.launch.previous.rows[0]?.fields.find(({ type }) => type === 'Binary');
  if (binary)
    throw new UserError(
      `The result rows have the Binary field '${binary.name}', whose values Apache Hop's server would lose.`,
    );
  // A bad setting stops the run before anything is sent.
  pollTimes(link);
  const { submission, zip } = await packForHop(job, connection.network);
  // A repeat may leave a second entry on the server, but only the one whose id came back is ever started.
  const id = await link.persist(() =>
    zip
      ? registerPackage(connection, flow.kind, fileNameOf(submission.path), zip)
      : register(connection, submission),
  );
  link.issueTicket('Hop', id);
  link.checkStop();
  const run = new HopRun(connection, flow.kind, job.name, id);
  if (flow.kind === 'pipeline')
    await once(link, run, 'prepareExec', ({ transforms }) => transforms.length > 0);
  await once(
    link,
    run,
    flow.kind === 'pipeline' ? 'startExec' : 'startWorkflow',
    ({ description }) => description !== 'Waiting',
  );
  return followOnHop(link, id);
}

/** After a lost answer, the status says whether the order arrived. */
function once(
  link: Link,
  run: HopRun,
  verb: Parameters<HopRun['order']>[0],
  hasArrived: (status: HopStatus) => boolean,
): Promise<void> {
  return link.persist(async (isRepeat) => {
    if (isRepeat) await sleep(SETTLE_MS);
    if (!isRepeat || !hasArrived(await run.status())) await run.order(verb);
  });
}

export async function followOnHop(link: Link, id: string): Promise<FlowResult> {
  const { job, connection } = link;
  const run = new HopRun(connection, job.launch.flow.kind, job.name, id);
  const progress = new HopProgress(job);
  const [delay, interval] = pollTimes(link);
  link.report({ phase: 'running' });
  link.relayCommands((command) => steer(link, run, command));

  let from = 0;
  const poll = async (): Promise<HopStatus> => {
    const status = await link.persist(() => run.status(from));
    from = Math.max(from, status.log.last);
    progress.take(status);
    return status;
  };
  await sleep(delay);
  let status = await poll();
  if (job.launch.ticket && status.description === 'Waiting')
    await sleep(SETTLE_MS).then(async () => (status = await poll()));
  if (job.launch.ticket && status.description === 'Waiting')
    throw new UserError('It was sent to the server, but never started. Run it again.');
  while (!hasEnded(status)) {
    await sleep(interval);
    status = await poll();
  }
  // Hop says that a run has ended before it has written the last lines of its log.
  await sleep(DEFAULT_DELAY_MS);
  status = await poll();

  const handedOn = job.launch.parent && (await link.persist(() => run.result(from)));
  const { rows, files } = handedOn ? liveResult(handedOn) : { rows: [], files: [] };
  return { ...progress.outcome(status), rows, files };
}

async function steer({ job }: Link, run: HopRun, command: RunCommand): Promise<void> {
  if (command === 'stop') return run.order(run.kind === 'pipeline' ? 'stopPipeline' : 'stopWorkflow');
  if (run.kind === 'workflow') return job.log.warn("Apache Hop's server cannot pause a workflow.");
  // Its one order toggles, so look first.
  const status = await run.status();
  if (!hasEnded(status) && (status.description === 'Paused') !== (command === 'pause'))
    await run.order('pausePipeline');
}

function pollTimes({ job: { settings, variables } }: Link): [delay: number, interval: number] {
  return [
    wholeNumber(variables.resolve(settings.pollDelay), 'Server poll delay', DEFAULT_DELAY_MS),
    wholeNumber(variables.resolve(settings.pollInterval), 'Server poll interval', DEFAULT_INTERVAL_MS),
  ];
}
