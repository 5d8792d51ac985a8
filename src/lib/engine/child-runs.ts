import { UserError } from '$lib/data/errors';
import { openFlow, type Flow, type FlowKind } from '$lib/model/flow/flow';
import type { DatabaseDesk } from './database/desk';
import type { LogLine } from './log';
import { OpenedFlows } from './opened-flows';
import { withInherited } from './parameters';
import { EMPTY_RESULT } from './result';
import type { RunCommand, RunEventBody } from './run-types';
import type { FlowResult, FlowRun, Launch, Runtime } from './runtime';
import type { Scope } from './scope';
import { loadFile } from './whole-files';

/** Far above real use, and low enough that a file which calls itself is refused at once. */
export const MAX_NESTING = 100;

interface Caller {
  readonly runtime: Runtime;
  readonly launch: Launch;
  readonly scope: Scope;
  readonly desk: DatabaseDesk | undefined;
  emit(event: RunEventBody): void;
  copyLine(line: LogLine): void;
}

export function tooDeep(path: string): UserError {
  return new UserError(`Calls are nested more than ${MAX_NESTING} deep. Does ${path} call itself?`);
}

/** The pipelines and workflows that one run has started. */
export class ChildRuns {
  private readonly running = new Map<FlowRun, Promise<FlowResult>>();
  private readonly opened = new OpenedFlows();

  constructor(private readonly caller: Caller) {}

  /** For children of which there may be one for each of a million rows: only their log lines show, as the caller's. */
  static quiet(caller: Caller): Runtime {
    return { ...caller.runtime, emit: (event) => event.type === 'log' && caller.emit(event) };
  }

  /** For the pipelines of logs and resolvers, which would otherwise set off the logs again without end. */
  static unwatched(caller: Caller): Runtime {
    return { ...ChildRuns.quiet(caller), runLogs: { pipeline: [], workflow: [] } };
  }

  /** `content` stands in for the file's. */
  async open(kind: FlowKind, name: string, content?: Uint8Array): Promise<{ flow: Flow; path: string }> {
    const { files } = this.caller.runtime.host;
    const path = files.resolve(name);
    if (this.caller.scope.depth > MAX_NESTING) throw tooDeep(path);
    const flow = content
      ? openFlow(kind, content)
      : await loadFile(files, path, (bytes) => this.opened.open(kind, bytes));
    await this.caller.runtime.catalogue.loadFor(flow);
    return { path, flow };
  }

  async run(
    launch: Pick<Launch, 'flow' | 'path'> & Partial<Launch>,
    runtime = this.caller.runtime,
  ): Promise<FlowResult> {
    const own = this.caller.launch;
    const logCopy = (line: LogLine): void => {
      launch.logCopy?.(line);
      this.caller.copyLine(line);
    };
    const child = runtime.createRun({
      parameters: withInherited({}),
      previous: EMPTY_RESULT,
      skipsWriters: own.skipsWriters,
      isConfined: own.isConfined,
      desk: this.caller.desk ?? own.desk,
      ...launch,
      logCopy,
      logLevel: launch.logLevel ?? own.logLevel,
      caller: this.caller.scope,
    });
    this.running.set(child, child.run());
    const result = await this.running.get(child)!;
    this.running.delete(child);
    return result;
  }

  command(command: RunCommand): void {
    for (const child of this.running.keys()) child[command]();
  }

  async ended(): Promise<void> {
    await Promise.all(this.running.values());
  }
}
