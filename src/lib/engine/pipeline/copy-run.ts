import type { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { RowError, UserError } from '$lib/data/errors';
import { UnknownFieldError, type Field } from '$lib/data/field';
import { unpack } from '$lib/data/packing';
import { abilitiesOf, filesOfRun } from '../abilities';
import { embeddedOnly, readOnly, Withheld } from '../confinement';
import { failureAt, StreamError } from '../failure';
import { Stopped } from '../gate';
import { mapBatches, writeInPieces } from '../plugin/streaming';
import type { TransformContext, TransformDeclaration } from '../plugin/transform';
import { MetadataStore } from '../project/metadata';
import { resolveSettings } from '../resolve-settings';
import { EMPTY_RESULT } from '../result';
import type { CopyMetrics } from '../run-types';
import { Spill } from '../spill';
import { Variables } from '../variables';
import type { CopyState } from './copy-state';
import { sameCopy, type Command } from './executor';
import { cellsOf } from './failed-row';
import type { CopyInputs } from './inputs';
import { Drained, type CopyOutputs } from './outputs';
import { enterPartition } from './partitioning';
import { BatchProblems } from './problems';
import { rebind } from './rebind';
import { servicesOf } from './services';

/** The life of one transform copy. */
export class CopyRun {
  constructor(
    private readonly state: CopyState,
    private readonly inputs: CopyInputs,
    private readonly outputs: CopyOutputs,
    private readonly declaration: TransformDeclaration | undefined,
  ) {}

  metrics(): CopyMetrics {
    const { metrics, gate } = this.state;
    const status = metrics.status === 'Running' && gate.paused ? 'Paused' : metrics.status;
    return { ...this.state.metricsNow(), status, hops: this.outputs.hopMetrics() };
  }

  command(command: Command): void {
    if (typeof command === 'object') {
      if (sameCopy(command, this.state.id)) this.state.sniffer.add(command);
    } else if (command === 'stop') this.state.gate.stop();
    else if (command === 'drain') this.outputs.draining = this.inputs.isEmpty;
    else this.state.gate.setPaused(command === 'pause');
  }

  async run(): Promise<void> {
    const { metrics, thread, log, files } = this.state;
    metrics.status = 'Running';
    metrics.started = Date.now();
    log.detailed('Starting to run...');
    metrics.status = await this.work();
    await this.state.databases.releaseAll().catch((error) => {
      metrics.status = 'Failed';
      return this.fail(error);
    });
    await files.releaseAll();
    metrics.ended = Date.now();
    this.outputs.flushTap();
    this.logSummary();
    // Reporting first keeps the log in order: a transform's last line comes before those of the next.
    await thread.reporter.flush();
    if (metrics.status === 'Stopped' || (metrics.status === 'Failed' && !thread.plan.isTrial)) return;
    this.outputs.end();
    await this.inputs.discardRest().catch(() => {});
  }

  private async work(): Promise<CopyMetrics['status']> {
    const { standIn, blankFields } = this.state.transform;
    if (standIn === 'discard') return 'Finished';
    try {
      await this.inputs.awaitSignals();
      const variables = this.variables();
      if (await this.inputs.learnFields(this.declaration?.input === 'apart')) await this.planAgain(variables);
      const context = this.context(variables);
      if (!standIn) await this.runDeclared(context);
      else if (standIn === 'bypass') await mapBatches(context, (batch) => withBlanks(batch, blankFields));
      else if (standIn === 'fed') await this.giveCallersRows(context);
      else if ('hops' in standIn) await this.outputs.replay(standIn);
      else await writeInPieces(context, unpack(standIn));
      return 'Finished';
    } catch (error) {
      if (error instanceof Drained) return 'Finished';
      if (error instanceof Stopped && !(error instanceof Withheld)) return 'Stopped';
      await this.fail(error);
      return 'Failed';
    }
  }

  private async giveCallersRows(context: TransformContext): Promise<void> {
    const { state } = this;
    for (let rows; (rows = await state.awaiting('starved', state.thread.coordinator.takeCallerRows()));) {
      const batch = unpack(rows);
      context.count('read', batch.length);
      await writeInPieces(context, batch);
    }
  }

  private async runDeclared(context: TransformContext): Promise<void> {
    const { fieldsUnknown, problem } = this.state.transform;
    try {
      if (problem) throw new UserError(problem);
      await this.declaration!.run(context);
    } catch (error) {
      const excusable = problem !== undefined || (fieldsUnknown && error instanceof UnknownFieldError);
      if (!excusable || this.state.metrics.read > 0 || (await context.input.read())) throw error;
    }
  }

  private async fail(error: unknown): Promise<void> {
    const { metrics, thread, log, id } = this.state;
    const unplaced = error instanceof RowError && !(error instanceof StreamError);
    const placed = unplaced
      ? new StreamError(
          error.problem,
          this.inputs.rowsBeforeLatest + error.problem.row + 1,
          undefined,
          this.inputs.latest,
        )
      : error;
    const place = { file: thread.plan.path, noun: 'Transform', node: id.transform } as const;
    const failure = { cells: cellsOf(placed), ...failureAt(place, placed) };
    metrics.errors++;
    if (placed instanceof StreamError && placed.origin === undefined)
      metrics.read -= this.inputs.rowsAfter(placed.problem.row);
    log.error(failure.message);
    if (error instanceof Error && error.stack) log.debug(error.stack);
    await Promise.all([thread.reporter.flush(), thread.coordinator.fail(failure, id.transform)]);
  }

  private logSummary(): void {
    const { input, output, read, written, updated, errors, rejected } = this.state.metrics;
    const idle = input + output + read + written + updated + errors + rejected === 0;
    const counts = `I=${input}, O=${output}, R=${read}, W=${written}, U=${updated}, E=${errors + rejected}`;
    this.state.log.write(idle ? 'Detailed' : 'Basic', `Finished processing (${counts})`);
  }

  private variables(): Variables {
    const { transform, thread, id } = this.state;
    const variables = new Variables(thread.plan.variables, thread.plan.resolvers);
    variables.setAll({
      'Internal.Transform.Name': transform.name,
      'Internal.Transform.CopyNr': String(id.copy),
      'Internal.Transform.ID': crypto.randomUUID(),
      'Internal.Transform.BundleNr': '0',
      ...enterPartition(this.state),
    });
    return variables;
  }

  /** What planning and running both see. */
  private surroundings(
    variables: Variables,
  ): Pick<TransformContext, 'settings' | 'variables' | 'files' | 'metadata' | 'catalogue' | 'databases'> {
    const { transform, thread, files, host, databases } = this.state;
    const { isConfined } = thread.plan;
    const { folders, overrides } = thread.plan.metadata;
    return {
      settings: resolveSettings(this.declaration?.settings ?? {}, transform.settings, variables),
      variables,
      files: filesOfRun(host, isConfined ? readOnly(files) : files, this.state.gate),
      metadata: new MetadataStore(thread.host.files, folders, overrides),
      catalogue: thread.catalogue,
      databases: isConfined ? embeddedOnly(databases) : databases,
    };
  }

  private async planAgain(variables: Variables): Promise<void> {
    const { state, inputs } = this;
    state.transform = await rebind(state.transform, this.declaration, {
      ...this.surroundings(variables),
      previous: EMPTY_RESULT,
      depth: 0,
      input: inputs.fieldsOf(),
      sources: inputs.apart('hop').map(({ from }) => from),
      fieldsOf: (name) => inputs.fieldsOf(name),
    });
  }

  private context(variables: Variables): TransformContext {
    const { state, inputs, outputs } = this;
    const { transform, thread, id, metrics } = state;
    const errorOutput = outputs.errors();
    let rowsMade = 0;
    return {
      name: transform.name,
      copy: id.copy,
      copies: transform.copies,
      ...this.surroundings(variables),
      log: state.log,
      pipeline: servicesOf(state),
      abilities: abilitiesOf(state.host, state.gate),
      prepared: transform.prepared,
      input: inputs.main(),
      info: (name) => inputs.info(name),
      readApart: (by) => inputs.apart(by),
      outputFields: transform.outputFields,
      output: outputs.main(),
      target: (name) => outputs.target(name),
      problems: (batch, origin) => {
        const rowsBefore = origin ? rowsMade : inputs.rowsBeforeLatest;
        if (origin) rowsMade += batch.length;
        return new BatchProblems(state, errorOutput, batch, rowsBefore, origin);
      },
      hasErrorHop: !!transform.errorHop,
      count: (counter, rows) => void (metrics[counter] += rows),
      progress: (done, total) => void (metrics.progress = { done, total }),
      batchRows: thread.plan.batchRows,
      memoryBudget: thread.plan.memoryBudget,
      openSpill: async (folder) => new Spill(await state.files.openScratch(folder)),
      checkpoint: () => state.checkpoint(),
      sleep: (milliseconds) => state.sleep(milliseconds),
    };
  }
}

function withBlanks(batch: Batch, fields: readonly Field[] = []): Batch {
  const blanks = fields.map(({ type }) => buildColumn(type, batch.length, () => null));
  return blanks.length > 0 ? batch.append([...batch.fields, ...fields], ...blanks) : batch;
}
