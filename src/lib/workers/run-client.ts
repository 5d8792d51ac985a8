import { messageOf, UserError } from '$lib/data/errors';
import type { AskDesk } from '$lib/engine/database/access';
import type { DatabaseReply } from '$lib/engine/database/desk';
import type { Workspace } from '$lib/engine/project/project';
import type { RunCommand, RunControl, RunEvent, RunOutcome, RunRequest } from '$lib/engine/run-types';
import { transfer, wrap, type Remote } from 'comlink';
import type { ThreadStarter } from './pool';
import type { RunMessage, RunService } from './run-service';

/** A `DatabaseDesk` in the worker that coordinates runs. */
export interface WorkerDesk {
  readonly ask: AskDesk;
  close(): Promise<void>;
}

/** Starts runs in the worker that called `serveRuns`, and starts that worker again if it dies. */
export class RunClient<Setup> {
  private service: Remote<RunService<unknown>> | undefined;
  private readonly running = new Set<(reason: string) => void>();

  constructor(private readonly startThread: ThreadStarter) {}

  /** Gets workers ready, so that the first run starts at once. */
  warm(setup: Setup, threads: number): void {
    void this.connect().warm(setup, threads);
  }

  start(
    setup: Setup,
    workspace: Workspace,
    request: RunRequest,
    onEvents: (events: RunEvent[]) => void,
  ): RunControl {
    const { port1: port, port2 } = new MessageChannel();
    const finished = new Promise<RunOutcome>((resolve) => {
      const receive = ({ events, outcome }: RunMessage): void => {
        onEvents(events);
        if (!outcome) return;
        this.running.delete(fail);
        port.close();
        resolve(outcome);
      };
      const fail = (reason: string): void => receive(lostEngine(reason));
      this.running.add(fail);
      port.onmessage = ({ data }: MessageEvent<RunMessage>) => receive(data);
      this.connect()
        .start(setup, workspace, request, transfer(port2, [port2]))
        .catch((error) => fail(messageOf(error)));
    });
    const send = (command: RunCommand) => (): void => port.postMessage(command);
    return { finished, pause: send('pause'), resume: send('resume'), stop: send('stop') };
  }

  openDesk(setup: Setup): WorkerDesk {
    const id = crypto.randomUUID();
    return {
      ask: (call) => this.unlessLost<DatabaseReply>(this.connect().askDesk(setup, id, call)),
      close: () => this.unlessLost(this.connect().closeDesk(id)),
    };
  }

  /** A call to a worker that dies would never be answered. */
  private unlessLost<T>(call: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const fail = (reason: string): void => {
        this.running.delete(fail);
        reject(new UserError(`The engine stopped: ${reason}`));
      };
      this.running.add(fail);
      void call.then(resolve, reject).finally(() => this.running.delete(fail));
    });
  }

  private connect(): Remote<RunService<unknown>> {
    if (this.service) return this.service;
    const thread = this.startThread((reason) => {
      thread.terminate();
      this.service = undefined;
      for (const fail of this.running) fail(reason);
    });
    return (this.service = wrap<RunService<unknown>>(thread.endpoint));
  }
}

function lostEngine(reason: string): RunMessage {
  const message = `The engine stopped: ${reason}`;
  const events: RunEvent[] = [
    { run: 0, type: 'log', line: { time: Date.now(), level: 'Error', subject: 'Sluice', message } },
    { run: 0, type: 'status', status: 'Failed' },
  ];
  return { events, outcome: { status: 'Failed', errors: 1, failure: { message }, files: [] } };
}
