import { UserError } from '$lib/data/errors';
import { findNode, type ActionNode, type Workflow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import { abilitiesOf, filesOfRun } from '../abilities';
import { OwnedDatabases } from '../database/access';
import { failureAt } from '../failure';
import { BaseRun } from '../flow-run';
import { Gate, Stopped } from '../gate';
import { Logger, type LogLine } from '../log';
import { OwnedFiles } from '../owned-files';
import type { ActionContext, ActionDeclaration, ChildRequest } from '../plugin/action';
import type { RunConfiguration } from '../project/run-configuration';
import { resolveSettings } from '../resolve-settings';
import { failed, mergeFiles, type Failure, type Result } from '../result';
import type { FlowResult } from '../runtime';
import { Branches, hopsFrom } from './branches';
import { checkDeeply, checkWorkflow } from './check';
import { KeptLog } from './kept-log';

/** How long an action may work before messages, such as a stop, get their turn. */
const LONGEST_STRETCH_MS = 20;
const LONGEST_TRAIL = 100;
/** The next action can read at least so many of an action's last lines. */
const ACTION_LOG_LINES = 5000;

export class WorkflowRun extends BaseRun<Workflow> {
  private readonly gate = new Gate();
  private readonly branches = new Branches(this.launch.flow);
  /** What actions left running. */
  private readonly detached = new Set<Promise<unknown>>();
  /** The branches that go on from a Join. */
  private readonly joining: Promise<Result>[] = [];
  private readonly rounds = new Map<ActionNode, number>();
  private trail: ActionContext['trail'] = [];
  private steps = 0;
  private endsRepeat = false;
  private lastYield = 0;
  private readonly keptLog = new KeptLog(this.launch.flow, this.runtime.catalogue);
  /** The result of the action that aborted the workflow. */
  private aborted: Result | undefined;

  protected async execute(configuration: RunConfiguration): Promise<FlowResult> {
    const { flow, path, startAction, previous } = this.launch;
    const first = checkWorkflow(flow, this.runtime.catalogue, path, startAction, this.runtime.host);
    const { repeats, settings } = this.declarationOf(first);
    const isEndless = repeats?.(readSettings(settings, first.element));
    await checkDeeply(flow, first, this.runtime.catalogue, path);
    this.begin();
    this.log.write('Minimal', 'Start of workflow execution');
    this.log.detailed(`Using the run configuration '${configuration.name}'`);
    const start = performance.now();
    let last: Result;
    do last = await this.runOnce(first, previous);
    while (isEndless && !this.gate.stopped);
    await Promise.allSettled(this.detached);
    this.log.write('Minimal', 'Workflow execution finished');
    this.logDuration('Workflow', start);
    const { stopped } = this.gate;
    return {
      ...(this.aborted ?? { ...last, success: last.success && !stopped, stopped }),
      endsRepeat: this.endsRepeat,
    };
  }

  override writeLine(line: LogLine): void {
    this.keptLog.add(line);
    super.writeLine(line);
  }

  protected pass(command: 'pause' | 'resume' | 'stop'): void {
    if (command === 'stop') this.gate.stop();
    else this.gate.setPaused(command === 'pause');
  }

  private declarationOf(node: ActionNode): ActionDeclaration {
    return this.runtime.catalogue.actions.get(node.type)!;
  }

  private async runOnce(first: ActionNode, previous: Result): Promise<Result> {
    this.branches.begin(first);
    let result = await this.follow(first, previous);
    for (let joined; (joined = this.joining.shift());) result = joinBranches(await joined, [result]);
    return result;
  }

  /** Runs an action and all that follows from it. As in Hop, the branch that runs last gives the result. */
  private async follow(first: ActionNode, previous: Result, hasJoined = false): Promise<Result> {
    // The last branch goes on in this loop, so that a workflow that loops for days takes no more memory.
    for (let node = first, result = previous, mayPass = hasJoined; ; mayPass = false) {
      if (!mayPass && this.declarationOf(node).joins) return this.arrive(node, result);
      const own = await this.perform(node, result);
      const next = this.gate.stopped ? [] : this.nextActions(node, own);
      this.branches.moveOn(node, next, own.success);
      this.gate.notify();
      if (next.length === 0) return { ...own, success: own.success && own.errors === 0 };
      if (node.parallel)
        return joinBranches(own, await Promise.all(next.map((action) => this.follow(action, own))));
      for (const action of next.slice(0, -1)) {
        const branch = await this.follow(action, own);
        if (this.gate.stopped) return branch;
      }
      [node, result] = [next.at(-1)!, own];
    }
  }

  /** As in Hop, the first branch to arrive hands its result on, and the errors of any fail the workflow. */
  private arrive(join: ActionNode, result: Result): Result {
    if (this.branches.arrive(join)) {
      this.joining.push(
        this.gate
          .until(() => this.branches.release(join))
          .then(
            () => this.follow(join, result, true),
            () => result,
          ),
      );
    }
    this.gate.notify();
    return { ...result, success: true };
  }

  private nextActions(node: ActionNode, result: Result): ActionNode[] {
    const { flow } = this.launch;
    const hops = hopsFrom(flow, node);
    const evaluates = !this.declarationOf(node).unconditional;
    for (const hop of evaluates ? [] : hops.filter(({ unconditional }) => !unconditional)) {
      this.log.warn(`The hop from '${hop.from}' to '${hop.to}' is never followed. Make it unconditional.`);
    }
    return hops
      .filter((hop) => hop.unconditional || (evaluates && hop.onSuccess === result.success))
      .map((hop) => findNode(flow, hop.to)!);
  }

  private async perform(node: ActionNode, previous: Result): Promise<Result> {
    const step = this.steps++;
    const round = this.rounds.get(node) ?? 0;
    this.rounds.set(node, round + 1);
    const logLines: LogLine[] = [];
    const keep = (line: LogLine): void => {
      if (logLines.push(line) === 2 * ACTION_LOG_LINES) logLines.splice(0, ACTION_LOG_LINES);
    };
    const sink = (line: LogLine): void => {
      keep(line);
      this.log.sink(line);
    };
    const log = new Logger(sink, this.log.level, node.name, node.name);
    const files = new OwnedFiles(this.runtime.host.files);
    const databases = new OwnedDatabases(this.gate, this.desk!.answer);
    const announce = (state: 'started' | 'succeeded' | 'failed'): void =>
      this.emit({ type: 'action', step, action: node.name, time: Date.now(), state });
    const record = { name: node.name, id: crypto.randomUUID(), step, started: Date.now(), file: '' };
    let aborts = false;
    let result: Result;
    const detached: Promise<unknown>[] = [];
    this.log.basic(`Starting action [${node.name}]`);
    announce('started');
    try {
      // A loop of quick actions would otherwise never hear of a stop.
      await this.runtime.host.yieldToEvents();
      await this.gate.pass();
      const declaration = this.declarationOf(node);
      const [absent] = declaration.joins ? this.branches.takeAbsent(node) : [];
      if (absent) throw new UserError(`The branch of '${absent.name}' failed.`);
      const { variables } = this.scope;
      await this.answerResolvers([node]);
      variables.set('Internal.Action.ID', record.id);
      const context: ActionContext = {
        name: node.name,
        settings: resolveSettings(
          declaration.settings,
          readSettings(declaration.settings, node.element),
          variables,
        ),
        variables,
        log,
        files: filesOfRun(this.runtime.host, files, this.gate),
        metadata: this.runtime.metadata,
        abilities: abilitiesOf(this.runtime.host, this.gate),
        databases,
        previous,
        round,
        step,
        logText: () => this.keptLog.text(),
        trail: this.trail,
        parameters: this.parameters,
        setVariable: (name, value, scope) => this.scope.assign(name, value, scope),
        runChild: (request) => this.runChild(request, record, keep),
        detach: (work) => void detached.push(work.catch((error) => this.describeFailure(node, log, error))),
        abortWorkflow: () => void (aborts = true),
        endRepeat: () => void (this.endsRepeat = true),
        report: (error) => this.describeFailure(node, log, error)!,
        checkpoint: () => this.checkpoint(),
        sleep: (milliseconds) => this.gate.sleep(milliseconds),
      };
      result = await declaration.run(context);
    } catch (error) {
      result = failed(previous, this.describeFailure(node, log, error));
    }
    await databases
      .releaseAll()
      .catch((error) => (result = failed(previous, this.describeFailure(node, log, error))));
    const released: Promise<unknown> = Promise.all(detached)
      .then(() => files.releaseAll())
      .then(() => this.detached.delete(released));
    if (detached.length > 0) this.detached.add(released);
    else await released;
    if (result.files !== previous.files)
      result = { ...result, files: result.files.map((file) => this.stamped(file)) };
    this.recorder?.addAction(record, result);
    this.log.basic(`Finished action [${node.name}] (result=[${result.success}])`);
    announce(result.success ? 'succeeded' : 'failed');
    this.trail = [...this.trail, { action: node.name, success: result.success, time: Date.now() }].slice(
      -LONGEST_TRAIL,
    );
    if (aborts && !this.gate.stopped) {
      this.aborted = { ...result, stopped: false };
      this.stop();
    }
    return { ...result, logLines };
  }

  private async checkpoint(): Promise<void> {
    if (performance.now() - this.lastYield > LONGEST_STRETCH_MS) {
      await this.runtime.host.yieldToEvents();
      this.lastYield = performance.now();
    }
    await this.gate.pass();
  }

  private describeFailure(node: ActionNode, log: Logger, error: unknown): Failure | undefined {
    if (error instanceof Stopped) return undefined;
    const failure = failureAt({ file: this.launch.path, noun: 'Action', node: node.name }, error);
    log.error(failure.message);
    return failure;
  }

  private async runChild(
    { metadata = this.runtime.metadata, ...request }: ChildRequest,
    action: { step: number; file: string },
    keep: (line: LogLine) => void,
  ): Promise<FlowResult> {
    const opened = await this.children.open(request.kind, request.path);
    action.file = opened.path;
    await this.gate.pass();
    const { sampleRows } = this.launch;
    const logCopy = (line: LogLine): void => {
      request.logCopy?.(line);
      keep(line);
      this.keptLog.add(line);
    };
    return this.children.run(
      {
        ...request,
        ...opened,
        logCopy,
        sampleRows,
        parent: { run: this.id, step: action.step },
      },
      { ...this.runtime, metadata },
    );
  }
}

function joinBranches(own: Result, branches: readonly Result[]): Result {
  const errors = branches.reduce((sum, branch) => sum + branch.errors, own.errors);
  return {
    ...own,
    errors,
    success: own.success && errors === 0,
    failure: [own, ...branches].find(({ failure }) => failure)?.failure,
    files: mergeFiles(own.files, ...branches.map((branch) => branch.files)),
  };
}
