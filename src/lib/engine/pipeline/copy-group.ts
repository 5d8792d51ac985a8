import { configureValues } from '$lib/data/value-options';
import type { ThreadHost } from '../host';
import type { Catalogue } from '../plugin/catalogue';
import { CopyRun } from './copy-run';
import { CopyState, type CopyThread } from './copy-state';
import {
  sameCopy,
  type Command,
  type Coordinator,
  type CopyId,
  type Link,
  type PipelinePlan,
} from './executor';
import { DirectOutbox, Inbox, type Outbox } from './hop';
import { CopyInputs } from './inputs';
import { CopyOutputs } from './outputs';
import { Reporter } from './reporter';

const BREATHE_EVERY_MS = 10;

/** Gives this thread's end of a link. */
export interface Wiring {
  inbox(link: Link): Inbox;
  outbox(link: Link): Outbox;
}

/** For a whole pipeline on one thread. */
export function directWiring(): Wiring {
  const inboxes: Inbox[] = [];
  const inbox = (link: Link): Inbox => (inboxes[link.id] ??= new Inbox());
  return { inbox, outbox: (link) => new DirectOutbox(inbox(link)) };
}

/** The transform copies of one run that share a thread. They take turns wherever one waits. */
export class CopyGroup implements CopyThread {
  readonly reporter: Reporter;
  private readonly runs: CopyRun[];
  private lastBreath = performance.now();

  constructor(
    readonly plan: PipelinePlan,
    copies: readonly CopyId[],
    wiring: Wiring,
    readonly host: ThreadHost,
    readonly catalogue: Catalogue,
    readonly coordinator: Coordinator,
  ) {
    this.reporter = new Reporter(coordinator, () => this.runs.map((run) => run.metrics()));
    this.runs = copies.map((id) => {
      const state = new CopyState(id, this);
      const declaration = state.transform.standIn
        ? undefined
        : catalogue.transforms.get(state.transform.type);
      const incoming = plan.links
        .filter(({ to }) => sameCopy(to, id))
        .map((link) => ({ link, inbox: wiring.inbox(link) }));
      const outgoing = plan.links
        .filter(({ from }) => sameCopy(from, id))
        .map((link) => ({ link, outbox: wiring.outbox(link) }));
      const inputs = new CopyInputs(state, incoming, !declaration || declaration.input === 'any-rows');
      return new CopyRun(state, inputs, new CopyOutputs(state, outgoing), declaration);
    });
  }

  async run(): Promise<void> {
    configureValues(this.plan.variables);
    const stopReporting = this.reporter.reportRegularly();
    try {
      await Promise.all(this.runs.map((run) => run.run()));
    } finally {
      stopReporting();
    }
  }

  command(command: Command): void {
    for (const run of this.runs) run.command(command);
    this.reporter.hasNews = true;
  }

  async breathe(): Promise<void> {
    if (this.reporter.isFull) await this.reporter.flush();
    if (performance.now() - this.lastBreath < BREATHE_EVERY_MS) return;
    await this.host.yieldToEvents();
    this.lastBreath = performance.now();
  }
}
