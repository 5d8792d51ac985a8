import { UserError } from '$lib/data/errors';
import { Stopped } from '$lib/engine/gate';
import type { RemoteJob } from '$lib/engine/remote-engine';
import { wholeNumber } from '$lib/engine/resolve-settings';
import type { RemoteState, RemoteTicket, RunCommand } from '$lib/engine/run-types';
import { Unreachable, type Connection } from './connection';

const PATIENCE_VARIABLE = 'SLUICE_RECONNECT_SECONDS';
const DEFAULT_PATIENCE_SECONDS = 600;
/** Someone who has asked for a stop is waiting for it. */
const PATIENCE_AFTER_STOP_MS = 5000;
const [FIRST_DELAY_MS, LONGEST_DELAY_MS] = [250, 4000];

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** One run's tie to its server. It outlasts a broken connection, and says how things stand. */
export class Link {
  private state: RemoteState;
  private isLost = false;
  private readonly patience: number;

  constructor(
    readonly job: RemoteJob,
    readonly connection: Connection,
  ) {
    this.state = { server: connection.address.name, phase: 'connecting' };
    this.patience =
      1000 *
      wholeNumber(job.variables.get(PATIENCE_VARIABLE) ?? '', PATIENCE_VARIABLE, DEFAULT_PATIENCE_SECONDS);
    this.publish();
  }

  get ticket(): RemoteTicket | undefined {
    return this.state.ticket;
  }

  report(change: Partial<RemoteState>): void {
    const names = Object.keys(change) as (keyof RemoteState)[];
    if (names.every((name) => change[name] === this.state[name])) return;
    this.state = { ...this.state, ...change };
    this.publish();
  }

  issueTicket(product: RemoteTicket['product'], id: string, mayAppend?: boolean): void {
    const { launch, name, configurationName } = this.job;
    this.report({
      ticket: { id, product, server: this.state.server, runConfiguration: configurationName, mayAppend },
      page: this.connection.urlOf(`hop/${launch.flow.kind}Status`, { name, id }),
    });
  }

  /** For the steps before the start. */
  checkStop(): void {
    if (this.job.commands.stopped) throw new Stopped();
  }

  /** Repeats a call until an answer comes. `isRepeat` says that an earlier one may have taken effect. */
  async persist<T>(call: (isRepeat: boolean) => Promise<T>): Promise<T> {
    let lostAt: number | undefined;
    for (let delay = FIRST_DELAY_MS; ; delay = Math.min(2 * delay, LONGEST_DELAY_MS)) {
      try {
        const answer = await call(lostAt !== undefined);
        this.setLost(undefined);
        return answer;
      } catch (error) {
        if (!(error instanceof Unreachable)) throw error;
        lostAt ??= Date.now();
        const patience = this.job.commands.stopped ? PATIENCE_AFTER_STOP_MS : this.patience;
        if (Date.now() - lostAt >= patience) throw this.givingUp(error);
        this.setLost(error);
        await sleep(delay);
      }
    }
  }

  /** Passes the user's commands on, one at a time and in order. */
  relayCommands(send: (command: RunCommand) => Promise<void>): void {
    let sent = Promise.resolve();
    this.job.commands.takeWith((command) => {
      sent = sent
        .then(() => this.persist(() => send(command)))
        .catch((error) => this.job.log.warn(`The ${command} did not reach the server. ${error.message}`));
    });
  }

  private givingUp({ message }: Unreachable): UserError {
    const { ticket } = this.state;
    this.state = { ...this.state, isAbandoned: true };
    return new UserError(ticket ? `${message} The run ${ticket.id} may still be going on there.` : message);
  }

  private setLost(error: Unreachable | undefined): void {
    if (this.isLost === !!error) return;
    this.isLost = !!error;
    if (error) this.job.log.warn(`${error.message} Trying again.`);
    else this.job.log.basic('The connection to the server is back.');
    this.publish();
  }

  private publish(): void {
    const isLost = this.isLost && this.state.phase !== 'ended';
    this.job.emit({ type: 'remote', state: isLost ? { ...this.state, phase: 'reconnecting' } : this.state });
  }
}
