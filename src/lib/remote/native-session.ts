// A run on Sluice's server, which hands over the engine's own events.
import { UserError } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import type { RemoteJob } from '$lib/engine/remote-engine';
import type { FlowResult } from '$lib/engine/runtime';
import { EventRelay } from './event-relay';
import type { Link } from './link';
import type { RunEnd, ServerInfo, WrittenFile } from './messages/native';
import { NativeRun } from './native-client';
import { packForSluice } from './parcel/parcel';
import { projectRoots } from './parcel/survey';
import { fetchFiles, sendFiles } from './transfer';

export async function startOnSluice(link: Link, { maxBody }: ServerInfo): Promise<FlowResult> {
  const { job, connection } = link;
  const { submission, sources, mayAppend } = await packForSluice(job, connection.network);
  const run = new NativeRun(connection, crypto.randomUUID());
  await link.persist(() => run.register(submission));
  link.issueTicket('Sluice', run.id, mayAppend);
  try {
    await sendFiles(link, run, sources, maxBody);
    link.checkStop();
    await link.persist(() => run.command('start'));
  } catch (error) {
    // The server keeps a run that did start.
    await run.remove().catch(() => {});
    throw error;
  }
  return followOnSluice(link, run.id);
}

export async function followOnSluice(link: Link, id: string): Promise<FlowResult> {
  const { launch } = link.job;
  const run = new NativeRun(link.connection, id);
  link.relayCommands((command) => run.command(command));
  const { written, ...result } = await relayEvents(link, run);
  await settleFiles(link, run, written);
  // Only a caller has a use for the rows.
  const { rows, captured } = launch.parent
    ? await link.persist(() => run.rows())
    : { rows: [], captured: [] };
  return {
    ...result,
    rows: rows.map(unpack),
    captured: new Map(captured.map(([transform, batches]) => [transform, batches.map(unpack)])),
  };
}

async function relayEvents(link: Link, run: NativeRun): Promise<RunEnd> {
  const relay = new EventRelay(link.job);
  for (let from = 0, phase = ''; ;) {
    const page = await link.persist(() => run.events(from, phase));
    if (page.phase === 'waiting') {
      await run.remove();
      throw new UserError('It did not run: the sending of its files was cut off. Run it again.');
    }
    relay.setClock(page.now);
    link.report({
      phase: page.phase === 'queued' ? 'queued' : 'running',
      bytes: undefined,
      started: relay.localTime(page.started),
      ended: page.end && relay.localTime(page.ended),
    });
    for (const event of page.events) relay.pass(event);
    if (page.end) return page.stopWasAsked ? afterStop(link.job, page.end) : page.end;
    [from, phase] = [page.next, page.phase];
  }
}

/** A pipeline that someone else stopped has not done its work, and a script must not take it for a success. */
function afterStop({ commands, log }: RemoteJob, end: RunEnd): RunEnd {
  if (commands.stopped || !end.stopped || end.errors > 0) return end;
  log.warn('The run was stopped on the server.');
  return { ...end, success: false, errors: 1 };
}

async function settleFiles(link: Link, run: NativeRun, written: readonly WrittenFile[]): Promise<void> {
  const { launch, runtime, log } = link.job;
  const files = written.map(({ path, size, isNew }) => ({
    path,
    size,
    isPartial: isNew && link.ticket?.mayAppend,
  }));
  if (files.length === 0) return;
  if (launch.leavesFiles) return link.report({ files });
  const stored = await fetchFiles(files, {
    files: runtime.host.files,
    roots: projectRoots(link.job),
    download: (path, offset, length) => link.persist(() => run.download(path, offset, length)),
    onProgress: (bytes) => link.report({ phase: 'fetching', bytes }),
  });
  stored.forEach((path, index) => {
    if (path === files[index].path) log.basic(`Fetched ${path} from the server`);
    else
      log.warn(
        `The server's ${files[index].path} may lack what the file here holds, so it is kept as ${path}.`,
      );
  });
}
