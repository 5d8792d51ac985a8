// What runs inside a transform worker. Each host's worker entry calls `serveCopies`.
import type { ThreadHost } from '$lib/engine/host';
import { CopyGroup, directWiring, type Wiring } from '$lib/engine/pipeline/copy-group';
import type { Command, Coordinator, CopyId, PipelinePlan } from '$lib/engine/pipeline/executor';
import type { Catalogue } from '$lib/engine/plugin/catalogue';
import { expose, wrap, type Endpoint } from 'comlink';
import { channelInbox, ChannelOutbox } from './channel-hop';

export interface Assignment<Setup> {
  readonly plan: PipelinePlan;
  readonly copies: readonly CopyId[];
  /** By link id. Both are empty when the whole pipeline is on this thread. */
  readonly inPorts: ReadonlyMap<number, MessagePort>;
  readonly outPorts: ReadonlyMap<number, MessagePort>;
  /** Tells the worker how to reach files, such as which project they are in. */
  readonly setup: Setup;
}

/** What a worker may call on whoever has it on lease. */
export interface Lease {
  coordinator: Coordinator;
}

export interface CopyWorker<Setup> {
  run(assignment: Assignment<Setup>): Promise<void>;
  command(command: Command): void;
  /** Closes the ports of the last run. Until every copy has ended, rows may still be on their way. */
  release(): void;
}

export function serveCopies<Setup>(
  endpoint: Endpoint,
  catalogue: Catalogue,
  createHost: (setup: Setup) => ThreadHost,
): void {
  const { coordinator } = wrap(endpoint) as unknown as Lease;
  let group: CopyGroup | undefined;
  let ports: MessagePort[] = [];
  /** Those that came while the declarations were loading. */
  const early: Command[] = [];
  const worker: CopyWorker<Setup> = {
    async run({ plan, copies, inPorts, outPorts, setup }) {
      early.length = 0;
      ports = [...inPorts.values(), ...outPorts.values()];
      const own = plan.transforms.filter(({ name }) => copies.some(({ transform }) => transform === name));
      await catalogue.load(
        'pipeline',
        own.map(({ type }) => type),
      );
      const channels: Wiring = {
        inbox: (link) => channelInbox(inPorts.get(link.id)!),
        outbox: (link) => new ChannelOutbox(outPorts.get(link.id)!),
      };
      const wiring = plan.singleThread ? directWiring() : channels;
      group = new CopyGroup(plan, copies, wiring, createHost(setup), catalogue, coordinator);
      const running = group.run();
      for (const command of early.splice(0)) group.command(command);
      return running;
    },
    command: (command) => void (group ? group.command(command) : early.push(command)),
    release() {
      for (const port of ports.splice(0)) port.close();
      group = undefined;
    },
  };
  expose(worker, endpoint);
}
