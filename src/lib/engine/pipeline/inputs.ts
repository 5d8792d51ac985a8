import { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import { requireSameFields } from '$lib/data/same-fields';
import { BatchQueue } from '../batch-queue';
import type { IncomingStream, RowReader } from '../plugin/transform';
import { Spill } from '../spill';
import type { CopyState } from './copy-state';
import type { Link } from './executor';
import type { Delivery, Inbox } from './hop';
import { logRows } from './row-log';

// A hop that must grow shares the budget with the transform that it feeds.
const OVERFLOW_SHARE = 1 / 4;

interface Source {
  link: Link;
  readonly inbox: Inbox;
  /** Batches taken off an elastic link to keep its sender going. They come before those in the inbox. */
  readonly overflow: BatchQueue;
}

/** The incoming links of one copy. */
export class CopyInputs {
  /** How many rows the reader last used had given before its latest batch. */
  rowsBeforeLatest = 0;
  latest: Batch | undefined;
  private readonly sources: Source[];
  private readonly signals: Source[];
  private readonly readers = new Map<string, RowReader>();

  constructor(
    private readonly state: CopyState,
    ends: readonly { link: Link; inbox: Inbox }[],
    private readonly acceptsAnyRows: boolean,
  ) {
    const openSpill = async (): Promise<Spill> => new Spill(await state.files.openScratch());
    const all = ends.map(({ link, inbox }) => {
      inbox.onChange = state.gate.notify;
      return {
        link,
        inbox,
        overflow: new BatchQueue(state.thread.plan.memoryBudget * OVERFLOW_SHARE, openSpill),
      };
    });
    this.sources = all.filter(({ link }) => !link.isSignal);
    this.signals = all.filter(({ link }) => link.isSignal);
  }

  get isEmpty(): boolean {
    return this.sources.length === 0;
  }

  /** How many rows of the latest batch come after this one. A transform that fails on it never reached them. */
  rowsAfter(row: number): number {
    return Math.max((this.latest?.length ?? 0) - row - 1, 0);
  }

  main(): RowReader {
    return this.reader(
      this.sources.filter(({ link }) => !link.isInfo),
      this.state.transform.inputFields,
    );
  }

  info(transform: string): RowReader {
    const name = transform.toLowerCase();
    if (!this.readers.has(name)) {
      const sources = this.sources.filter(
        ({ link }) => link.isInfo && link.from.transform.toLowerCase() === name,
      );
      this.readers.set(name, this.reader(sources, sources[0]?.link.fields ?? []));
    }
    return this.readers.get(name)!;
  }

  apart(by: 'hop' | 'copy'): IncomingStream[] {
    const streams = new Map<string | number, Source[]>();
    for (const source of this.sources) {
      const key = by === 'hop' ? source.link.from.transform : source.link.id;
      streams.set(key, [...(streams.get(key) ?? []), source]);
    }
    return Array.from(streams.values(), (sources) => {
      const { from, fields } = sources[0].link;
      return { from: from.transform, reader: this.reader(sources, fields) };
    });
  }

  /** Until the copies that this one waits for have finished. */
  async awaitSignals(): Promise<void> {
    if (this.signals.length > 0) await this.take(this.signals);
  }

  /**
   * Waits for the first rows of each stream whose fields planning could not tell, and takes their fields for the
   * stream's. Returns whether any came.
   */
  async learnFields(readsApart: boolean): Promise<boolean> {
    const { transforms } = this.state.thread.plan;
    const isOpen = ({ link }: Source): boolean =>
      transforms.some(({ name, fieldsUnknown }) => fieldsUnknown && name === link.from.transform);
    const streamOf = ({ link }: Source): string => (readsApart || link.isInfo ? link.from.transform : '');
    let hasLearnt = false;
    for (const name of new Set(this.sources.filter(isOpen).map(streamOf))) {
      const stream = this.sources.filter((source) => streamOf(source) === name);
      await this.arrival(stream);
      const fields = stream.map(({ inbox }) => inbox.fields).find(Boolean);
      if (!fields) continue;
      for (const source of stream) source.link = { ...source.link, fields };
      hasLearnt = true;
    }
    return hasLearnt;
  }

  /** Those of the main input, or of the hop from a transform. */
  fieldsOf(transform?: string): readonly Field[] {
    const matches = ({ link }: Source): boolean =>
      transform === undefined ? !link.isInfo : link.from.transform.toLowerCase() === transform.toLowerCase();
    return this.sources.find(matches)?.link.fields ?? [];
  }

  /** Throws away what the transform left unread, so that its senders can finish. */
  async discardRest(): Promise<void> {
    const inboxes = this.sources.map(({ inbox }) => inbox);
    await this.state.gate.until(() => {
      for (const { deliveries } of inboxes)
        for (const delivery of deliveries.splice(0)) delivery.release(true);
      return inboxes.every(({ ended }) => ended);
    });
  }

  private reader(sources: Source[], fields: readonly Field[]): RowReader {
    let rows = 0;
    const next = async (): Promise<Delivery | undefined> => {
      const taken = await this.take(sources);
      if (!taken) return undefined;
      const batch = this.conform(taken.batch, fields, taken.from);
      this.rowsBeforeLatest = rows;
      this.latest = batch;
      rows += batch.length;
      this.state.metrics.read += batch.length;
      logRows(this.state.log, 'Read', batch);
      this.state.sniffer.see('input', batch);
      return { batch, release: taken.release };
    };
    const read = async (): Promise<Batch | undefined> => {
      const delivery = await next();
      delivery?.release(false);
      return delivery?.batch;
    };
    return {
      fields,
      connected: sources.length > 0,
      read,
      async *[Symbol.asyncIterator]() {
        for (let batch; (batch = await read());) yield batch;
      },
      async *borrow() {
        for (let delivery; (delivery = await next());) {
          // A failure still shows its row, so the memory of a batch that was left midway is not reused.
          let isDone = false;
          try {
            yield delivery.batch;
            isDone = true;
          } finally {
            delivery.release(isDone);
          }
        }
      },
    };
  }

  /** Until one of them has rows, or all have ended. */
  private async arrival(wanted: readonly Source[]): Promise<void> {
    const growing = this.sources.filter((source) => source.link.elastic && !wanted.includes(source));
    const settled = (): boolean => wanted.some(hasRows) || wanted.every(({ inbox }) => inbox.ended);
    while (!settled()) {
      await this.state.wait(
        'starved',
        () => settled() || growing.some(({ inbox }) => inbox.deliveries.length > 0),
      );
      if (!settled()) for (const source of growing) await absorb(source);
    }
  }

  private async take(wanted: Source[]): Promise<(Delivery & { from: string }) | undefined> {
    await this.state.checkpoint();
    if (!wanted.some(hasRows)) await this.arrival(wanted);
    const source = wanted.find(hasRows);
    if (!source) return undefined;
    // It goes to the back of the line, so that no sender is starved.
    wanted.push(...wanted.splice(wanted.indexOf(source), 1));
    const from = source.link.from.transform;
    const held = await source.overflow.shift();
    return held ? { batch: held, release: () => {}, from } : { ...source.inbox.deliveries.shift()!, from };
  }

  /** Rows from several hops are read by position, under the names that the first hop gives. */
  private conform(batch: Batch, fields: readonly Field[], from: string): Batch {
    const { safeMode } = this.state.thread.plan;
    if (batch.fields === fields || (this.acceptsAnyRows && !safeMode)) return batch;
    requireSameFields(from, batch.fields, fields, safeMode);
    return new Batch(fields, batch.stored, batch.length);
  }
}

function hasRows({ inbox, overflow }: Source): boolean {
  return inbox.deliveries.length > 0 || !overflow.isEmpty;
}

async function absorb({ inbox, overflow }: Source): Promise<void> {
  for (const delivery of inbox.deliveries.splice(0)) {
    await overflow.push(delivery.batch);
    delivery.release(false);
  }
}
