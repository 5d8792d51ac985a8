import { Batch } from '$lib/data/batch';
import { changeType } from '$lib/data/change-type';
import { NO_ROW } from '$lib/data/column-rows';
import { comparedAs } from '$lib/data/compare';
import { repeatLimit } from '$lib/data/keys/repeat-limit';
import { rowOrder, type RowKeys, type RowOrder } from '$lib/data/keys/row-order';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shareOf } from '$lib/engine/spill';
import { HeldRows } from './held-rows';
import { comparingKeys, KeyedStream } from './keyed-stream';
import { keyedStreams, type MultiwaySettings } from './multiway-merge-join';
import { product } from './product';

type Context = TransformContext<MultiwaySettings>;

export function joinMany(context: Context): Promise<void> {
  const streams = keyedStreams(context.settings).map(
    ({ name, keys }) => new KeyedStream(name, context.info(name), keys),
  );
  return comparingKeys(streams, () => new MultiwayJoin(context, streams).run());
}

/** One order for the keys of all streams, whose types may differ. */
function commonOrder(streams: readonly KeyedStream[]): RowOrder {
  const fields = streams[0].keyFields.map((_, part) =>
    streams.map(({ keyFields }) => keyFields[part]).reduce(comparedAs),
  );
  const order = rowOrder(fields);
  const keysOf = (batch: Batch, indexes: readonly number[]): RowKeys => {
    const columns = indexes.map((index, part) =>
      changeType(batch.column(index), batch.fields[index], fields[part]),
    );
    return order.keysOf(new Batch(fields, columns, batch.length), [...fields.keys()]);
  };
  return { ...order, keysOf };
}

/** Of the combinations for one key, those of the first stream change fastest, as in Hop. */
class MultiwayJoin {
  private readonly order: RowOrder;
  /** By stream: how many rows from its present one on, within its batch, have the key in hand. */
  private readonly counts: Int32Array;
  /** By stream: its row in each combination that is on its way out. */
  private readonly picked: Int32Array[];
  private pickedCount = 0;
  private readonly held: HeldRows[];

  constructor(
    private readonly context: Context,
    private readonly streams: readonly KeyedStream[],
  ) {
    this.order = commonOrder(streams);
    this.counts = new Int32Array(streams.length);
    this.picked = streams.map(() => new Int32Array(context.batchRows));
    this.held = streams.map(() => new HeldRows(shareOf(context, 1 / streams.length)));
  }

  async run(): Promise<void> {
    const { streams, counts } = this;
    const { batchRows, settings } = this.context;
    const isInner = settings.kind === 'INNER';
    for (;;) {
      for (const stream of streams) if (stream.needsRows) await this.load(stream);
      const least = this.leastStream();
      if (!least || (isInner && streams.some(({ ended }) => ended))) return this.flush();
      let [combinations, mayGoOn] = [1, false];
      for (let at = 0; at < streams.length; at++) {
        const stream = streams[at];
        const count = (counts[at] = this.countEqual(stream, least.keys, least.row));
        combinations *= isInner ? count : Math.max(count, 1);
        mayGoOn ||= count > 0 && stream.row + count === stream.batch.length;
      }
      if (combinations > batchRows || (mayGoOn && combinations > 0))
        await this.joinHeld(least.keys, least.row);
      else {
        if (this.pickedCount + combinations > batchRows) await this.flush();
        this.pick(combinations);
      }
    }
  }

  private leastStream(): KeyedStream | undefined {
    let least: KeyedStream | undefined;
    for (const stream of this.streams) {
      if (stream.ended) continue;
      if (!least || this.order.compare(stream.keys, stream.row, least.keys, least.row) < 0) least = stream;
    }
    return least;
  }

  private countEqual(stream: KeyedStream, keys: RowKeys, row: number): number {
    let end = stream.row;
    while (end < stream.batch.length && this.order.compare(stream.keys, end, keys, row) === 0) end++;
    return end - stream.row;
  }

  private pick(combinations: number): void {
    const { streams, counts, picked, pickedCount } = this;
    for (let at = 0, repeats = 1; at < streams.length; at++) {
      const count = counts[at];
      for (let index = 0; index < combinations; index++)
        picked[at][pickedCount + index] =
          count === 0 ? NO_ROW : streams[at].row + (((index / repeats) | 0) % count);
      streams[at].row += count;
      repeats *= Math.max(count, 1);
    }
    this.pickedCount += combinations;
  }

  /** For a key whose rows may go on in the next batch, or make more than a batch. */
  private async joinHeld(keys: RowKeys, row: number): Promise<void> {
    const { streams, held, context } = this;
    await this.flush();
    for (const [at, stream] of streams.entries()) {
      held[at].clear();
      for (let count; (count = this.countEqual(stream, keys, row)) > 0;) {
        await held[at].add(stream.batch.slice(stream.row, (stream.row += count)));
        if (stream.needsRows) await stream.load(this.order);
      }
      if (!held[at].batch) await held[at].add(Batch.fromRows(stream.batch.fields, [[]]));
    }
    const [slowest, ...others] = held.toReversed();
    for await (const { stored, length } of product(slowest, others, context.batchRows)) {
      const rest = [...stored];
      const columns = streams.flatMap(({ batch }) => rest.splice(rest.length - batch.fields.length));
      await context.output.write(new Batch(context.outputFields, columns, length));
    }
  }

  /** Rows go out before any wait, so that a slow stream stays live. */
  private async load(stream: KeyedStream): Promise<void> {
    await this.flush();
    await stream.load(this.order);
  }

  private async flush(): Promise<void> {
    const { streams, picked, pickedCount, context } = this;
    if (pickedCount === 0) return;
    this.pickedCount = 0;
    const step = repeatLimit(streams.flatMap(({ batch }) => batch.stored));
    for (let start = 0; start < pickedCount; start += step) {
      const end = Math.min(start + step, pickedCount);
      const columns = streams.flatMap(({ batch }, at) => batch.take(picked[at].subarray(start, end)).stored);
      await context.output.write(new Batch(context.outputFields, columns, end - start));
    }
  }
}
