// Runs are coordinated off the page's thread. `serveRuns` is that worker's side, and `RunClient` the page's.
import { DatabaseDesk, type DatabaseCall, type DatabaseReply } from '$lib/engine/database/desk';
import type { Workspace } from '$lib/engine/project/project';
import type { RunCommand, RunControl, RunEvent, RunOutcome, RunRequest } from '$lib/engine/run-types';
import { startRun, type Engine } from '$lib/engine/start-run';
import { expose, type Endpoint } from 'comlink';

const EVENTS_EVERY_MS = 100;

/** The outcome comes last, on the same port, so that no event can arrive after it. */
export type RunMessage = { readonly events: RunEvent[]; readonly outcome?: RunOutcome };

export interface RunService<Setup> {
  /** `port` carries `RunMessage`s out and `RunCommand`s in. */
  start(setup: Setup, workspace: Workspace, request: RunRequest, port: MessagePort): void;
  warm(setup: Setup, threads: number): void;
  /** The page's own calls. They are made here, so that they share an embedded database's one link with runs. */
  askDesk(setup: Setup, desk: string, call: DatabaseCall): Promise<DatabaseReply>;
  closeDesk(desk: string): Promise<void>;
}

export function serveRuns<Setup>(endpoint: Endpoint, createEngine: (setup: Setup) => Engine): void {
  const desks = new Map<string, DatabaseDesk>();
  const service: RunService<Setup> = {
    start(setup, workspace, request, port) {
      const events: RunEvent[] = [];
      let timer: ReturnType<typeof setTimeout> | undefined;
      const flush = (outcome?: RunOutcome): void => {
        clearTimeout(timer);
        timer = undefined;
        port.postMessage({ events: events.splice(0), outcome } satisfies RunMessage);
      };
      const control: RunControl = startRun(createEngine(setup), workspace, request, (event) => {
        events.push(event);
        timer ??= setTimeout(flush, EVENTS_EVERY_MS);
      });
      port.onmessage = ({ data }: MessageEvent<RunCommand>) => control[data]();
      void control.finished.then(flush);
    },
    warm: (setup, threads) => createEngine(setup).host.executor.warm(threads),
    askDesk(setup, desk, call) {
      if (!desks.has(desk)) desks.set(desk, new DatabaseDesk(createEngine(setup).host));
      return desks.get(desk)!.answer(call);
    },
    async closeDesk(desk) {
      const closing = desks.get(desk)?.close();
      desks.delete(desk);
      await closing;
    },
  };
  expose(service, endpoint);
}
