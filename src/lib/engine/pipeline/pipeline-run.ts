import type { Batch } from '$lib/data/batch';
import { pack, unpack } from '$lib/data/packing';
import { configureValues } from '$lib/data/value-options';
import type { Pipeline } from '$lib/model/flow/flow';
import { requireAbility } from '../abilities';
import { embeddedOnly } from '../confinement';
import { OwnedDatabases, type Databases } from '../database/access';
import { BaseRun } from '../flow-run';
import { Gate } from '../gate';
import { memoryBudgetOf } from '../memory-budget';
import type { RunConfiguration } from '../project/run-configuration';
import { isWriter } from '../plugin/writers';
import { wholeNumber } from '../resolve-settings';
import { lineCounts, mergeFiles, type Failure, type ResultFile } from '../result';
import { factsOf } from '../run-facts';
import type { CopyMetrics } from '../run-types';
import type { FlowResult, PipelineOrder } from '../runtime';
import { batchRowsFor, USUAL_BATCH_ROWS } from './batch-size';
import { CallDesk } from './call-desk';
import { runningTransforms } from './check';
import { emptyMetrics } from './copy-state';
import {
  copiesOf,
  copyLabel,
  type Command,
  type Coordinator,
  type Execution,
  type PipelinePlan,
  type Report,
} from './executor';
import { planGraph } from './plan';
import { prepareTransforms } from './prepare';

/** Coordinates one run of a pipeline. Its rows move elsewhere, on the executor's threads. */
export class PipelineRun extends BaseRun<Pipeline> {
  private execution: Execution | undefined;
  private failure: Failure | undefined;
  private errors = 0;
  private halted = false;
  /** For what is awaited before the copies start. */
  private readonly gate = new Gate();
  private readonly calls = new CallDesk(this);
  private readonly metrics = new Map<string, CopyMetrics>();
  private readonly counters = new Map<string, number>();
  private readonly resultRows: Batch[] = [];
  private readonly resultFiles: ResultFile[] = [];
  private readonly captured = new Map<string, Batch[]>();

  protected async execute(configuration: RunConfiguration): Promise<FlowResult> {
    const databases = new OwnedDatabases(this.gate, this.desk!.answer);
    const plan = await this.prepare(configuration, databases).finally(() => databases.releaseAll());
    this.begin();
    this.log.basic(
      `Executing this pipeline using the Local Pipeline Engine with run configuration '${configuration.name}'`,
    );
    this.log.basic(`Execution started for pipeline [${this.name}]`);
    this.logPlan(plan);
    this.updateMetrics(copiesOf(plan).map(emptyMetrics));

    const start = performance.now();
    this.execution = this.runtime.host.executor.start(plan, this.coordinator());
    if (this.status === 'Paused') this.execution.command('pause');
    await this.execution.finished;
    await this.calls.close();
    this.closeMetrics();

    this.logDuration('Pipeline', start);
    this.log.basic(
      `Execution finished on a local pipeline engine with run configuration '${configuration.name}'`,
    );
    const { failure, errors, captured } = this;
    const files = mergeFiles(this.resultFiles);
    return {
      success: errors === 0,
      errors,
      stopped: this.halted,
      rows: this.resultRows,
      files,
      counts: lineCounts([...this.metrics.values()]),
      exitStatus: 0,
      failure,
      captured,
    };
  }

  order(order: PipelineOrder): void {
    this.execution?.command(order);
  }

  protected pass(command: Command): void {
    if (command === 'stop') {
      this.halted = true;
      this.gate.stop();
    }
    this.execution?.command(command);
    if (typeof command === 'string' && command !== 'drain') this.calls.command(command);
  }

  private async prepare(configuration: RunConfiguration, databases: Databases): Promise<PipelinePlan> {
    const plan = await this.plan(configuration, databases);
    for (const { name, type, standIn } of plan.transforms) {
      const place = { file: this.launch.path, noun: 'Transform', node: name } as const;
      if (!standIn) requireAbility(this.runtime.host, this.runtime.catalogue.transforms.get(type)!, place);
    }
    const prepared = await prepareTransforms(this, plan, databases);
    if (prepared.size === 0) return plan;
    // Tables may have changed.
    const { transforms, ...rest } = await this.plan(configuration, databases);
    return { ...rest, transforms: transforms.map((own) => ({ ...own, prepared: prepared.get(own.name) })) };
  }

  private async plan(
    { singleThread, safeMode, rowSetSize }: RunConfiguration,
    databases: Databases,
  ): Promise<PipelinePlan> {
    const { flow, path, logLevel, sampleRows = 0, capture = [], wholeSamples = [] } = this.launch;
    const { substitutes, trial, isConfined } = this.launch;
    const { variables } = this.scope;
    const { host, catalogue, metadata } = this.runtime;
    host.executor.warm(singleThread ? 1 : flow.nodes.length);
    configureValues(variables.toRecord());
    await this.answerResolvers(runningTransforms(flow));
    const skipped = this.skippedWriters();
    const graph = await planGraph(flow, {
      ...this.launch,
      catalogue,
      metadata,
      files: host.files,
      databases: isConfined ? embeddedOnly(databases) : databases,
      substitutes: { ...Object.fromEntries(skipped.map((name) => [name, 'bypass'])), ...substitutes },
      skipped,
      depth: this.scope.depth,
      variables,
      sampleRows: (name) => (capture.includes(name) || wholeSamples.includes(name) ? Infinity : sampleRows),
    });
    for (const { name } of graph.transforms) if (capture.includes(name)) this.captured.set(name, []);
    const rowSet = wholeNumber(variables.resolve(rowSetSize), 'Row set size', USUAL_BATCH_ROWS);
    const batchRows = batchRowsFor(graph.transforms, rowSet, host.executor.mostBatchRows);
    return {
      ...graph,
      path,
      metadata: { folders: metadata.folders, overrides: metadata.overrides },
      logLevel,
      singleThread,
      safeMode,
      isTransactional: !!this.desk!.transaction,
      isConfined,
      isTrial: !!trial,
      batchRows,
      memoryBudget: memoryBudgetOf(variables),
      variables: variables.toRecord(),
      resolvers: variables.resolvers,
    };
  }

  private skippedWriters(): string[] {
    const { flow, substitutes = {}, skipsWriters, isConfined } = this.launch;
    if (!skipsWriters && !isConfined) return [];
    const writers = flow.nodes.filter((node) => isWriter(this.runtime.catalogue, node));
    return writers.map(({ name }) => name).filter((name) => !Object.hasOwn(substitutes, name));
  }

  private logPlan(plan: PipelinePlan): void {
    this.log.detailed(
      `${copiesOf(plan).length} transform copies and ${plan.links.length} hops will run${plan.singleThread ? ' on one thread' : ''}.`,
    );
    if (!this.log.shows('Debug')) return;
    for (const { name, outputFields } of plan.transforms) {
      this.log.debug(
        `Fields of '${name}': ${outputFields.map((field) => `${field.name} ${field.type}`).join(', ')}`,
      );
    }
  }

  private receive({ lines, metrics, rows }: Report): void {
    for (const line of lines) this.writeLine(line);
    this.updateMetrics(metrics);
    for (const report of rows) {
      const captured = report.purpose === 'sample' && this.captured.get(report.transform);
      if (captured) captured.push(unpack(report.rows));
      else this.emit({ type: 'rows', ...report });
    }
  }

  private updateMetrics(copies: readonly CopyMetrics[]): void {
    for (const copy of copies) this.metrics.set(copyLabel(copy), copy);
    this.emit({ type: 'metrics', copies });
  }

  /** A copy whose worker died or was ended by force has sent no last report. */
  private closeMetrics(): void {
    const open = [...this.metrics.values()].filter(({ ended }) => ended === 0);
    this.updateMetrics(
      open.map((copy) => ({
        ...copy,
        ended: Date.now(),
        status: copy.transform === this.failure?.node ? 'Failed' : 'Stopped',
      })),
    );
  }

  private coordinator(): Coordinator {
    return {
      report: async (report) => this.receive(report),
      fail: async (failure, transform) => {
        this.errors++;
        this.failure ??= failure;
        if (this.launch.trial && transform) this.emit({ type: 'failure', transform, failure });
        else this.stop();
      },
      request: async (command) => (command === 'drain' ? this.pass(command) : this[command]()),
      reserve: async (counter, count) => {
        const first = this.counters.get(counter) ?? 0;
        this.counters.set(counter, first + count);
        return first;
      },
      setVariable: async (name, value, scope) => void this.scope.assign(name, value, scope),
      previousRows: async () => this.launch.previous.rows.map((batch) => pack(batch)),
      previousResult: async () => ({ ...this.launch.previous, rows: undefined, captured: undefined }),
      facts: () => factsOf(this),
      call: (id, call, previous) => this.calls.call(id, call, previous),
      feedCall: (id, rows) => this.calls.feed(id, rows),
      readCall: (id) => this.calls.read(id),
      database: this.desk!.answer,
      takeCallerRows: () => this.launch.streams!.input.take(),
      giveCallerRows: (rows) => this.launch.streams!.output.put(rows),
      addResultRows: async (rows) => void this.resultRows.push(unpack(rows)),
      addResultFile: async (file) => void this.resultFiles.push(this.stamped(file)),
      observed: async () => this.launch.observed,
    };
  }
}
