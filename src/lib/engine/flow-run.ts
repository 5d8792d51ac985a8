import { UserError } from '$lib/data/errors';
import type { Flow, FlowKind, FlowNode } from '$lib/model/flow/flow';
import { ChildRuns } from './child-runs';
import { DatabaseDesk } from './database/desk';
import { RunTransaction } from './database/transaction';
import { failureOf, RunFailure } from './failure';
import { Stopped } from './gate';
import { INTERNAL_PREFIXES, internalVariables } from './internal-variables';
import { Logger, type LogLine } from './log';
import { applyParameters } from './parameters';
import { stemOf } from './paths';
import {
  loadRunConfiguration,
  type RemoteSettings,
  type RunConfiguration,
} from './project/run-configuration';
import { CommandQueue } from './remote-engine';
import { failed, type ResultFile } from './result';
import type { RunRecorder } from './run-record';
import type { RunCommand, RunEventBody, RunStatus } from './run-types';
import type { FlowResult, FlowRun, Launch, Runtime } from './runtime';
import { PIPELINE_RESOLVER } from './resolvers';
import { Scope } from './scope';
import type { VariableValues } from './variables';

/** What running a pipeline and running a workflow have in common: variables, log, status and the last word on errors. */
export abstract class BaseRun<F extends Flow> implements FlowRun {
  readonly kind: FlowKind;
  readonly id: number;
  readonly name: string;
  readonly scope: Scope;
  readonly log: Logger;
  /** The pipelines and workflows that it starts. Pause and stop reach them. */
  readonly children: ChildRuns;
  /** Set while a pipeline or workflow log watches it. */
  recorder: RunRecorder | undefined;
  /** Set while it runs here. */
  desk: DatabaseDesk | undefined;
  /** As given, without defaults. */
  protected parameters: VariableValues = {};
  protected status: RunStatus = 'Preparing';
  /** For a server, should the run configuration turn out to name one. */
  private commands: CommandQueue | undefined = new CommandQueue();

  constructor(
    readonly runtime: Runtime,
    readonly launch: Launch<F>,
  ) {
    const { flow, path, caller, logLevel } = launch;
    this.kind = flow.kind;
    this.id = runtime.nextRunId();
    this.name = nameOf(flow, path);
    this.scope = new Scope(caller.variables.copy(), caller);
    this.children = new ChildRuns(this);
    this.log = new Logger((line) => this.writeLine(line), logLevel, this.name);
  }

  protected abstract execute(configuration: RunConfiguration): Promise<FlowResult>;
  protected abstract pass(command: RunCommand): void;

  async run(): Promise<FlowResult> {
    const { path, parent, runConfiguration } = this.launch;
    this.emit({ type: 'started', kind: this.kind, name: this.name, path, parent });
    let result: FlowResult;
    try {
      const wanted = this.scope.variables.resolve(runConfiguration ?? '');
      const configuration = await loadRunConfiguration(this.runtime.metadata, this.kind, wanted);
      this.setVariables(configuration);
      if (this.launch.ticket && !configuration.remote)
        throw new UserError(
          `The run on the server cannot be followed: '${configuration.name}' is no longer a remote run configuration.`,
        );
      if (this.launch.streams && configuration.remote)
        throw new UserError(
          `Rows cannot be streamed to or from a server, as '${configuration.name}' would need.`,
        );
      if (this.launch.isConfined && configuration.remote)
        throw new RunFailure({ message: `It would send a run to a server.`, isWithheld: true });
      if (!configuration.remote) this.commands = undefined;
      result = await (configuration.remote
        ? this.delegate(configuration.name, configuration.remote)
        : this.executeLogged(configuration));
    } catch (error) {
      result = this.resultOf(error);
    }
    this.setStatus(statusOf(result));
    return { ...result, variables: this.scope.variables };
  }

  pause(): void {
    if (this.status !== 'Running' && this.status !== 'Preparing') return;
    this.setStatus('Paused');
    this.command('pause');
  }

  resume(): void {
    if (this.status !== 'Paused') return;
    this.setStatus('Running');
    this.command('resume');
  }

  stop(): void {
    if (!['Preparing', 'Running', 'Paused'].includes(this.status)) return;
    this.setStatus('Halting');
    this.command('stop');
  }

  emit(event: RunEventBody): void {
    this.recorder?.see(event);
    this.runtime.emit({ ...event, run: this.id });
  }

  writeLine(line: LogLine): void {
    this.copyLine(line);
    this.emit({ type: 'log', line });
  }

  /** For its own lines, and those of the runs under it. */
  copyLine(line: LogLine): void {
    this.recorder?.addLine(line);
    this.launch.logCopy?.(line);
  }

  /** Runs the pipelines of the variable resolvers that these nodes use, or this server's metadata. */
  protected async answerResolvers(nodes: readonly FlowNode[], server = ''): Promise<void> {
    const resolvers = [...this.scope.variables.resolvers.values()];
    if (resolvers.some(({ source }) => source === PIPELINE_RESOLVER))
      await (await import('./answer-resolvers')).answerResolvers(this, nodes, server);
  }

  /** Preparing is over. A stop or pause that came meanwhile holds. */
  protected begin(): void {
    if (this.status === 'Halting') throw new Stopped();
    if (this.status === 'Preparing') this.setStatus('Running');
  }

  protected stamped(file: ResultFile): ResultFile {
    return { flow: this.name, time: Date.now(), ...file };
  }

  protected logDuration(noun: 'Pipeline' | 'Workflow', start: number): void {
    const seconds = Math.round(performance.now() - start) / 1000;
    this.log.basic(`${noun} duration : ${seconds} seconds [ ${seconds.toFixed(3).padStart(6)} ]`);
  }

  private command(command: RunCommand): void {
    this.pass(command);
    this.children.command(command);
    this.commands?.push(command);
  }

  private async executeLogged(configuration: RunConfiguration): Promise<FlowResult> {
    if (this.runtime.runLogs[this.kind].length === 0) return this.executeAtDesk(configuration);
    const { withRunLogs } = await import('./run-logs');
    return withRunLogs(this, () => this.executeAtDesk(configuration).catch((error) => this.resultOf(error)));
  }

  private async executeAtDesk(configuration: RunConfiguration): Promise<FlowResult> {
    const { host } = this.runtime;
    const outer = this.launch.desk;
    const { isConfined } = this.launch;
    const own =
      (configuration.isTransactional || isConfined) && !outer?.transaction
        ? new RunTransaction(host)
        : undefined;
    const desk = (this.desk = new DatabaseDesk(host, own ?? outer?.transaction, outer));
    let result: FlowResult | undefined;
    try {
      return (result = await this.execute(configuration));
    } finally {
      this.desk = undefined;
      await desk.close();
      const commits = !isConfined && !!result && statusOf(result) === 'Finished';
      await own?.end(commits, (message) => this.log.basic(message));
    }
  }

  private async delegate(configurationName: string, settings: RemoteSettings): Promise<FlowResult> {
    const { runtime, launch, id, name, log } = this;
    if (!runtime.remote)
      throw new UserError(
        `The run configuration '${configurationName}' is a remote one, and this engine reaches no servers.`,
      );
    await this.answerResolvers([], settings.server);
    return runtime.remote({
      runtime,
      launch,
      id,
      name,
      log,
      configurationName,
      settings,
      variables: this.scope.variables,
      commands: this.commands!,
      emit: (event) => this.emit(event),
      writeLine: (line) => this.writeLine(line),
      setStatus: (status) => {
        if (status !== this.status && this.status !== 'Halting') this.setStatus(status);
      },
    });
  }

  private setStatus(status: RunStatus): void {
    this.status = status;
    this.emit({ type: 'status', status });
  }

  private resultOf(error: unknown): FlowResult {
    if (error instanceof Stopped) return { ...this.launch.previous, success: false, stopped: true };
    const failure = failureOf(error, this.launch.path);
    new Logger(this.log.sink, this.log.level, this.name, failure.node).error(failure.message);
    if (error instanceof Error && error.stack) this.log.debug(error.stack);
    return failed(this.launch.previous, failure);
  }

  private setVariables(configuration: RunConfiguration): void {
    const { variables } = this.scope;
    const { flow, path } = this.launch;
    variables.set(`${INTERNAL_PREFIXES[this.kind]}.ParentID`, variables.get('Internal.Action.ID') ?? null);
    variables.setAll({ ...this.launch.variables, ...internalVariables(this.kind, this.name, path) });
    for (const [name, value] of Object.entries(configuration.variables))
      variables.set(name, variables.resolve(value));
    this.parameters = applyParameters(flow.parameters, this.launch.parameters, variables);
  }
}

export function nameOf(flow: Flow, path: string): string {
  return flow.namedAfterFile || !flow.name ? stemOf(path) : flow.name;
}

export function statusOf(result: FlowResult): 'Finished' | 'Stopped' | 'Failed' {
  if (result.stopped && !result.failure) return 'Stopped';
  return result.success ? 'Finished' : 'Failed';
}
