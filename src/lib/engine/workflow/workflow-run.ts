import { findNode, type ActionNode, type Workflow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import { ChildRuns } from '../child-runs';
import { failureAt } from '../failure';
import { BaseRun } from '../flow-run';
import { Gate, Stopped } from '../gate';
import { Logger } from '../log';
import { OwnedFiles } from '../owned-files';
import type { ActionContext, ChildRequest } from '../plugin/action';
import type { RunConfiguration } from '../project/run-configuration';
import { resolveSettings } from '../resolve-settings';
import { failed, mergeFiles, type Result } from '../result';
import type { FlowResult } from '../runtime';
import { checkWorkflow } from './check';

export class WorkflowRun extends BaseRun<Workflow> {
  private readonly gate = new Gate();
  private readonly children = new ChildRuns(this);
  private readonly detached: Promise<unknown>[] = [];
  private steps = 0;
  /** The result of the action that aborted the workflow. */
  private aborted: Result | undefined;

  protected async execute(configuration: RunConfiguration): Promise<FlowResult> {
    const { flow, path, startAction, previous } = this.launch;
    const first = checkWorkflow(flow, this.runtime.catalogue, path, startAction);
    this.begin();
    this.log.write('Minimal', 'Start of workflow execution');
    this.log.detailed(`Using the run configuration '${configuration.name}'`);
    const start = performance.now();
    const last = await this.follow(first, previous);
    await Promise.allSettled(this.detached);
    this.log.write('Minimal', 'Workflow execution finished');
    this.logDuration('Workflow', start);
    return (
      this.aborted ??
      (this.gate.stopped ? { ...last, success: false, stopped: true } : { ...last, stopped: false })
    );
  }

  protected pass(command: 'pause' | 'resume' | 'stop'): void {
    if (command === 'stop') this.gate.stop();
    else this.gate.setPaused(command === 'pause');
    this.children.command(command);
  }

  /** Runs an action and all that follows from it. As in Hop, the branch that runs last gives the result. */
  private async follow(first: ActionNode, previous: Result): Promise<Result> {
    // The last branch goes on in this loop, so that a workflow that loops for days takes no more memory.
    for (let node = first, result = previous; ;) {
      const own = await this.perform(node, result);
      const next = this.gate.stopped ? [] : this.nextActions(node, own);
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

  private nextActions(node: ActionNode, result: Result): ActionNode[] {
    const { flow } = this.launch;
    const hops = flow.hops.filter((hop) => hop.enabled && findNode(flow, hop.from) === node);
    const evaluates = !this.runtime.catalogue.actions.get(node.type)!.unconditional;
    for (const hop of evaluates ? [] : hops.filter(({ unconditional }) => !unconditional)) {
      this.log.warn(`The hop from '${hop.from}' to '${hop.to}' is never followed. Make it unconditional.`);
    }
    return hops
      .filter((hop) => hop.unconditional || (evaluates && hop.onSuccess === result.success))
      .map((hop) => findNode(flow, hop.to)!);
  }

  private async perform(node: ActionNode, previous: Result): Promise<Result> {
    const step = this.steps++;
    const log = new Logger(this.log.sink, this.log.level, node.name, node.name);
    const files = new OwnedFiles(this.runtime.host.files);
    const announce = (state: 'started' | 'succeeded' | 'failed'): void =>
      this.emit({ type: 'action', step, action: node.name, time: Date.now(), state });
    let aborts = false;
    let result: Result;
    const detached: Promise<unknown>[] = [];
    this.log.basic(`Starting action [${node.name}]`);
    announce('started');
    try {
      // A loop of quick actions would otherwise never hear of a stop.
      await this.runtime.host.yieldToEvents();
      await this.gate.pass();
      const declaration = this.runtime.catalogue.actions.get(node.type)!;
      const { variables } = this.scope;
      variables.set('Internal.Action.ID', crypto.randomUUID());
      const context: ActionContext = {
        name: node.name,
        settings: resolveSettings(
          declaration.settings,
          readSettings(declaration.settings, node.element),
          variables,
        ),
        variables,
        log,
        files,
        metadata: this.runtime.metadata,
        previous,
        parameters: this.parameters,
        setVariable: (name, value, scope) => this.scope.assign(name, value, scope),
        runChild: (request) => this.runChild(request, step),
        detach: (work) => void detached.push(work.catch((error) => this.describeFailure(node, log, error))),
        abortWorkflow: () => void (aborts = true),
        sleep: (milliseconds) => this.gate.sleep(milliseconds),
      };
      result = await declaration.run(context);
    } catch (error) {
      result = failed(previous, this.describeFailure(node, log, error));
    }
    const released = Promise.all(detached).then(() => files.releaseAll());
    if (detached.length > 0) this.detached.push(released);
    else await released;
    this.log.basic(`Finished action [${node.name}] (result=[${result.success}])`);
    announce(result.success ? 'succeeded' : 'failed');
    if (aborts && !this.gate.stopped) {
      this.aborted = { ...result, stopped: false };
      this.stop();
    }
    return result;
  }

  private describeFailure(node: ActionNode, log: Logger, error: unknown): Result['failure'] {
    if (error instanceof Stopped) return undefined;
    const failure = failureAt({ file: this.launch.path, noun: 'Action', node: node.name }, error);
    log.error(failure.message);
    return failure;
  }

  private async runChild(request: ChildRequest, step: number): Promise<FlowResult> {
    const opened = await this.children.open(request.kind, request.path);
    await this.gate.pass();
    const { sampleRows } = this.launch;
    return this.children.run({ ...request, ...opened, sampleRows, parent: { run: this.id, step } });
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
