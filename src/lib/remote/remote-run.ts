import { failureOf } from '$lib/engine/failure';
import { Stopped } from '$lib/engine/gate';
import type { RemoteJob } from '$lib/engine/remote-engine';
import { failed } from '$lib/engine/result';
import type { FlowResult } from '$lib/engine/runtime';
import { Connection, type Network } from './connection';
import { followOnHop, startOnHop } from './hop-session';
import { identify } from './identify';
import { Link } from './link';
import { followOnSluice, startOnSluice } from './native-session';
import { loadServerAddress } from './server-address';

export async function runRemotely(job: RemoteJob, network: Network): Promise<FlowResult> {
  const { launch, log, configurationName, runtime, variables } = job;
  const { kind } = launch.flow;
  const engine = kind === 'pipeline' ? 'Remote Pipeline Engine' : 'Remote Workflow Engine';
  log.basic(`Executing this ${kind} using the ${engine} with run configuration '${configurationName}'`);
  let link: Link | undefined;
  try {
    const server = launch.ticket?.server ?? variables.resolve(job.settings.server);
    link = new Link(
      job,
      new Connection(await loadServerAddress(runtime.metadata, server, variables), network),
    );
    return await (launch.ticket ? follow(link) : start(link));
  } catch (error) {
    if (error instanceof Stopped) throw error;
    const failure = failureOf(error, launch.path);
    log.error(failure.message);
    return failed(launch.previous, failure);
  } finally {
    link?.report({ phase: 'ended' });
    log.basic(`Execution finished on a remote ${kind} engine with run configuration '${configurationName}'`);
  }
}

async function start(link: Link): Promise<FlowResult> {
  const identity = await identify(link.connection);
  link.checkStop();
  return identity.product === 'Sluice' ? startOnSluice(link, identity) : startOnHop(link);
}

function follow(link: Link): Promise<FlowResult> {
  const { product, id, mayAppend } = link.job.launch.ticket!;
  link.issueTicket(product, id, mayAppend);
  return product === 'Sluice' ? followOnSluice(link, id) : followOnHop(link, id);
}
