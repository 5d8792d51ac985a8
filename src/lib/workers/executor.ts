import { messageOf, UserError } from '$lib/data/errors';
import { failureAt } from '$lib/engine/failure';
import {
  copiesOf,
  copyLabel,
  type Command,
  type Coordinator,
  type CopyExecutor,
  type CopyId,
  type Execution,
  type PipelinePlan,
} from '$lib/engine/pipeline/executor';
import { transfer } from 'comlink';
import type { PooledWorker, WorkerPool } from './pool';

/** How long a stopped transform has to clean up before its worker is ended by force. */
const STOP_GRACE_MS = 2000;
const MOST_BATCH_ROWS = 16_384;

interface Seat {
  readonly worker: PooledWorker;
  readonly copies: CopyId[];
  readonly inPorts: Map<number, MessagePort>;
  readonly outPorts: Map<number, MessagePort>;
  isDone: boolean;
}

/** Runs each transform copy in a worker of its own, with a MessageChannel for each link. */
export class WorkerExecutor<Setup> implements CopyExecutor {
  constructor(
    private readonly pool: WorkerPool,
    private readonly setup: Setup,
    readonly mostBatchRows = MOST_BATCH_ROWS,
  ) {}

  warm(threads: number): void {
    this.pool.warm(threads);
  }

  start(plan: PipelinePlan, coordinator: Coordinator): Execution {
    const seats = this.seat(plan);
    let deadline: ReturnType<typeof setTimeout> | undefined;
    const finished = Promise.all(seats.map((seat) => this.occupy(seat, plan, coordinator))).then(() => {
      clearTimeout(deadline);
      for (const { worker } of seats) if (worker.isAlive) void worker.remote.release();
      this.pool.giveBack(seats.map(({ worker }) => worker));
    });
    const busy = (): Seat[] => seats.filter(({ isDone }) => !isDone);
    const command = (command: Command): void => {
      for (const { worker } of busy()) void worker.remote.command(command);
      if (command !== 'stop') return;
      deadline ??= setTimeout(() => busy().forEach(({ worker }) => worker.kill()), STOP_GRACE_MS);
    };
    return { finished, command };
  }

  private seat(plan: PipelinePlan): Seat[] {
    const copies = copiesOf(plan);
    const seats = this.pool
      .lease(Math.min(copies.length, plan.singleThread ? 1 : Infinity))
      .map((worker): Seat => ({
        worker,
        copies: [],
        inPorts: new Map(),
        outPorts: new Map(),
        isDone: false,
      }));
    const seatOf = new Map<string, Seat>();
    copies.forEach((copy, index) => {
      const seat = seats[index % seats.length];
      seat.copies.push(copy);
      seatOf.set(copyLabel(copy), seat);
    });
    for (const link of plan.singleThread ? [] : plan.links) {
      const { port1, port2 } = new MessageChannel();
      seatOf.get(copyLabel(link.from))!.outPorts.set(link.id, port1);
      seatOf.get(copyLabel(link.to))!.inPorts.set(link.id, port2);
    }
    return seats;
  }

  private async occupy(seat: Seat, plan: PipelinePlan, coordinator: Coordinator): Promise<void> {
    const { worker, copies, inPorts, outPorts } = seat;
    worker.lease.coordinator = coordinator;
    const assignment = { plan, copies, inPorts, outPorts, setup: this.setup };
    const crash = await new Promise<string | undefined>((settle) => {
      worker.onDeath = settle;
      worker.remote.run(transfer(assignment, [...inPorts.values(), ...outPorts.values()])).then(
        () => settle(undefined),
        (error) => worker.kill(messageOf(error)),
      );
    });
    seat.isDone = true;
    if (crash === undefined) return;
    const node = copies[0].transform;
    const failure = failureAt(
      { file: plan.path, noun: 'Transform', node },
      new UserError(`Its worker ended: ${crash}`),
    );
    const line = {
      time: Date.now(),
      level: 'Error',
      subject: copyLabel(copies[0]),
      node,
      message: failure.message,
    } as const;
    await coordinator.report({ lines: plan.logLevel === 'Nothing' ? [] : [line], metrics: [], rows: [] });
    await coordinator.fail(failure);
  }
}
