// The contract between the engine and whatever runs a pipeline or workflow on a server.
import type { Logger, LogLine } from './log';
import type { RemoteSettings } from './project/run-configuration';
import type { RunCommand, RunEventBody, RunStatus } from './run-types';
import type { FlowResult, Launch, Runtime } from './runtime';
import type { Variables } from './variables';

/** Holds commands until there is someone to take them. */
export class CommandQueue {
  /** Whether a stop has been asked for, taken or not. */
  stopped = false;
  private readonly waiting: RunCommand[] = [];
  private taker: ((command: RunCommand) => void) | undefined;

  push(command: RunCommand): void {
    this.stopped ||= command === 'stop';
    if (this.taker) this.taker(command);
    else this.waiting.push(command);
  }

  takeWith(taker: (command: RunCommand) => void): void {
    this.taker = taker;
    this.waiting.splice(0).forEach(taker);
  }
}

export interface RemoteJob {
  readonly runtime: Runtime;
  readonly launch: Launch;
  /** The run's number in events. */
  readonly id: number;
  readonly name: string;
  readonly configurationName: string;
  readonly settings: RemoteSettings;
  /** With the parameters set. */
  readonly variables: Variables;
  readonly log: Logger;
  readonly commands: CommandQueue;
  emit(event: RunEventBody): void;
  writeLine(line: LogLine): void;
  /** For what the server says while the run lasts. The result gives the last status. */
  setStatus(status: RunStatus): void;
}

export type RemoteEngine = (job: RemoteJob) => Promise<FlowResult>;
