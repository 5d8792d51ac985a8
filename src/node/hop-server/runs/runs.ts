import { nameOf } from '$lib/engine/flow-run';
import { messageOf, UserError } from '$lib/data/errors';
import type { Logger } from '$lib/engine/log';
import type { Flow, FlowKind } from '$lib/model/flow/flow';
import type { Settings } from '$lib/model/settings/setting';
import { MOST_SECONDS } from '$lib/remote/messages/database';
import { encode, type FieldsQuestion } from '$lib/remote/messages/native';
import type { Submission } from '$lib/remote/messages/submission';
import { existsSync, readdirSync, renameSync } from 'node:fs';
import type { ServerConfig } from '../config';
import { runErrand } from './errand';
import { descriptionOf, type RunRecord, type RunSummary } from './record';
import { Run, type RunServices } from './run';
import { RunFolder } from './run-folder';
import { RunnerPool } from './runner-pool';
import type { RunStore } from './store';

/** Runs that are not active are read from the store, but for the latest few. */
const RECENT_KEPT = 200;
const UNWATCHED_PREVIEW_MS = 5 * 60_000;
const GUESS_LIMIT_MS = 50_000;
/** The process cancels its statement first, since one that is killed would leave it running in the database. */
const DATABASE_LIMIT_MS = (MOST_SECONDS + 5) * 1000;

export class ShuttingDown extends UserError {}
export class Conflict extends UserError {}

export type Registration = Partial<Pick<RunRecord, 'id' | 'isHidden' | 'hasSentFiles' | 'service'>>;

/** All the runs that the server knows. */
export class Runs {
  isDraining = false;
  readonly pool: RunnerPool;
  /** Since the server started, by kind and then status. */
  readonly totals = new Map<string, { kind: FlowKind; status: string; count: number; seconds: number }>();
  private readonly active = new Map<string, Run>();
  private readonly recent = new Map<string, Run>();
  private readonly services: RunServices;

  private constructor(
    readonly store: RunStore,
    private readonly config: ServerConfig,
    private readonly log: Logger,
    commands: URL,
  ) {
    this.pool = new RunnerPool(config, commands);
    this.services = { store, pool: this.pool, onEnd: (run) => this.noteEnd(run) };
  }

  static async open(store: RunStore, config: ServerConfig, log: Logger, commands: URL): Promise<Runs> {
    const runs = new Runs(store, config, log, commands);
    const cutOff = (await store.activeIds()).map((id) => runs.get(id)!);
    for (const run of cutOff) run.abort('The server ended before the run did.');
    await Promise.all(cutOff.map((run) => run.ended()));
    const parent = runs.folderOf('').path;
    for (const id of existsSync(parent) ? readdirSync(parent) : [])
      if (isRunId(id) && !store.record(id)) await runs.folderOf(id).remove();
    return runs;
  }

  get activeCount(): number {
    return this.active.size;
  }

  warm(): void {
    this.pool.warm();
  }

  folderOf(id: string): RunFolder {
    return new RunFolder(`${this.config.dataFolder}/runs/${id}`);
  }

  checkOpen(): void {
    if (this.isDraining) throw new ShuttingDown('The server is shutting down.');
  }

  get(id: string): Run | undefined {
    const known = this.active.get(id) ?? this.recent.get(id);
    const record = known ? undefined : this.store.record(id);
    return record ? this.remember(new Run(record, this.folderOf(id), this.services)) : known;
  }

  /** By id or, with none, the latest of that name. */
  async find(kind: FlowKind, id: string, name: string): Promise<Run | undefined> {
    if (id) return [this.get(id)].find((run) => run?.record.kind === kind);
    for await (const summary of this.store.summaries('newest'))
      if (summary.kind === kind && summary.name === name) return this.get(summary.id);
    return undefined;
  }

  /** The latest, and every one that is active. */
  async list(most: number): Promise<{ summaries: RunSummary[]; hasMore: boolean }> {
    const found = new Map<string, RunSummary>([...this.active].map(([id, { record }]) => [id, record]));
    let hasMore = false;
    for await (const summary of this.store.summaries('newest')) {
      if ((hasMore = found.size >= most && !found.has(summary.id))) break;
      found.set(summary.id, summary);
    }
    return {
      summaries: [...found.values()]
        .filter(({ isHidden }) => !isHidden)
        .sort((a, b) => b.registered - a.registered),
      hasMore,
    };
  }

  async register(submission: Submission, flow: Flow, registration: Registration = {}): Promise<Run> {
    const name = submission.path ? nameOf(flow, submission.path) : flow.name || flow.kind;
    const path =
      submission.path || `${name.replace(/[/\\:]/g, '_')}.${flow.kind === 'pipeline' ? 'hpl' : 'hwf'}`;
    const nodes = flow.kind === 'pipeline' ? flow.nodes.map((node) => node.name) : [];
    const isPreview = !!submission.breakpoints?.length;
    return this.add(
      { id: crypto.randomUUID(), ...registration, kind: flow.kind, name, nodes, isPreview },
      encode({ ...submission, path }),
    );
  }

  /** Does nothing to a run that has been started. */
  async start(run: Run): Promise<void> {
    if (!run.isWaiting || this.active.has(run.id)) return;
    this.checkOpen();
    this.pool.checkRoom();
    this.recent.delete(run.id);
    this.active.set(run.id, run);
    await run.enqueue();
  }

  /** A fresh run in place of one that has ended. */
  async renew(ended: Run, id: string): Promise<Run> {
    const { kind, name, nodes, hasSentFiles } = ended.record;
    if (hasSentFiles)
      throw new Conflict(`The files that were sent with '${name}' are gone. Run it again from its client.`);
    this.checkOpen();
    const submission = this.store.submission(ended.id);
    if (!submission || ended.isRemoved)
      throw new Conflict(`'${name}' has just been removed or started again.`);
    ended.isRemoved = true;
    if (id !== ended.id && existsSync(ended.folder.path))
      renameSync(ended.folder.path, this.folderOf(id).path);
    await this.store.remove(ended.record);
    this.recent.delete(ended.id);
    return this.add({ id, kind, name, nodes }, submission);
  }

  async remove(run: Run): Promise<void> {
    if (run.isActive) throw new Conflict(`'${run.record.name}' has not ended. Stop it first.`);
    run.isRemoved = true;
    if (run.isWaiting) await run.command('stop');
    await this.store.remove(run.record);
    this.recent.delete(run.id);
    await run.folder.remove();
  }

  /** In a run's process, because a file can be of any size and shape. */
  async guess(question: FieldsQuestion): Promise<Settings> {
    this.checkOpen();
    const { settings, error } = await runErrand(this.pool, {
      message: { type: 'guess', question },
      answerType: 'guessed',
      purpose: 'get the fields',
      limitMs: GUESS_LIMIT_MS,
    });
    if (settings) return settings;
    throw new UserError(error);
  }

  /** The question and its answer are encoded. */
  async askDatabase(question: string, signal: AbortSignal): Promise<string> {
    this.checkOpen();
    const { answer } = await runErrand(this.pool, {
      message: { type: 'database', question },
      answerType: 'answered',
      purpose: 'ask the database',
      limitMs: DATABASE_LIMIT_MS,
      signal,
    });
    return answer;
  }

  async purge(): Promise<void> {
    for (const run of this.active.values())
      if (run.record.isPreview && Date.now() - run.lastWatched > UNWATCHED_PREVIEW_MS)
        await run.command('stop');
    const limit = Date.now() - this.config.keepMinutes * 60_000;
    for await (const { id, registered, ended = registered } of this.store.summaries('oldest')) {
      if (registered > limit || this.isDraining) break;
      const run = ended <= limit ? this.get(id) : undefined;
      if (run && !run.isActive) await this.remove(run);
    }
  }

  /** Lets what is running and queued end, for as long as the configuration allows. */
  async drain(): Promise<void> {
    this.isDraining = true;
    const timer = setTimeout(() => this.stopAll(), this.config.shutdownSeconds * 1000);
    await Promise.all([...this.active.values()].map((run) => run.ended()));
    clearTimeout(timer);
    this.pool.close();
  }

  stopAll(): void {
    for (const run of this.active.values()) run.cutShort('The server shut down before the run had ended.');
  }

  private async add(
    fields: Registration & Pick<RunRecord, 'id' | 'kind' | 'name' | 'nodes' | 'isPreview'>,
    submission: string,
  ): Promise<Run> {
    this.checkOpen();
    const record: RunRecord = {
      ...fields,
      phase: 'waiting',
      status: 'Preparing',
      registered: Date.now(),
      copies: [],
      actions: [],
      eventCount: 0,
    };
    const run = this.remember(new Run(record, this.folderOf(record.id), this.services));
    await run.save({}, { submission });
    return run;
  }

  private remember(run: Run): Run {
    this.recent.set(run.id, run);
    if (this.recent.size > RECENT_KEPT) this.recent.delete(this.recent.keys().next().value!);
    return run;
  }

  private noteEnd(run: Run): void {
    const { id, kind, name, status, ended, started = ended, hasSentFiles } = run.record;
    if (this.active.delete(id)) this.remember(run);
    const { count = 0, seconds = 0 } = this.totals.get(kind + status) ?? {};
    this.totals.set(kind + status, {
      kind,
      status,
      count: count + 1,
      seconds: seconds + (ended! - started!) / 1000,
    });
    this.log.detailed(`The ${kind} '${name}' (${id}): ${descriptionOf(run.record)}`);
    if (hasSentFiles) run.folder.dropUnchanged().catch((error) => this.log.debug(messageOf(error)));
  }
}

export function isRunId(text: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text);
}
