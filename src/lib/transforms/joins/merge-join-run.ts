import type { Batch } from '$lib/data/batch';
import { NO_ROW } from '$lib/data/column-rows';
import { rowOrder, type RowKeys, type RowOrder } from '$lib/data/keys/row-order';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { HeldRows } from './held-rows';
import { JoinedRows } from './joined-rows';
import { comparingKeys, KeyedStream } from './keyed-stream';
import type { JoinSettings } from './merge-join';

type Context = TransformContext<JoinSettings>;

export async function join(context: Context): Promise<void> {
  const { settings } = context;
  const names = (keys: readonly { name: string }[]): string[] => keys.map(({ name }) => name);
  const left = new KeyedStream(settings.left, context.info(settings.left), names(settings.leftKeys));
  const right = new KeyedStream(settings.right, context.info(settings.right), names(settings.rightKeys));
  await comparingKeys([left, right], () => new Join(context, left, right).run());
}

/** Waits only where it must, since a promise for each row would take most of the time. */
class Join {
  private readonly order: RowOrder;
  private readonly keepsLeft: boolean;
  private readonly keepsRight: boolean;
  private readonly joined: JoinedRows;
  /** The batch that the right rows in `joined` are of. */
  private joinedRight: Batch;
  private readonly matches: HeldRows;
  /** The key that `matches` have. */
  private matchKeys!: RowKeys;
  private matchRow = 0;

  constructor(
    private readonly context: Context,
    private readonly left: KeyedStream,
    private readonly right: KeyedStream,
  ) {
    const { kind } = context.settings;
    this.order = rowOrder(left.keyFields, right.keyFields);
    this.keepsLeft = kind === 'LEFT OUTER' || kind === 'FULL OUTER';
    this.keepsRight = kind === 'RIGHT OUTER' || kind === 'FULL OUTER';
    this.joined = new JoinedRows(context.outputFields, context.batchRows);
    this.joinedRight = right.batch;
    this.matches = new HeldRows(context);
  }

  async run(): Promise<void> {
    const { left, right, matches } = this;
    for (;;) {
      if (left.needsRows) await this.load(left);
      if (right.needsRows) await this.load(right);
      if (matches.batch && this.leftMatches()) {
        await this.pairWithMatches(matches.batch);
        continue;
      }
      matches.clear();
      if (left.ended && right.ended) return this.flush();
      await this.turnTo(right.batch);
      this.joinWithinBatches();
      if (matches.batch && right.needsRows) await this.readMoreMatches();
      if (this.joined.isFull) await this.flush();
    }
  }

  /** Goes on until a batch ends or the output is full. It may stop amid a key, whose `matches` it then leaves. */
  private joinWithinBatches(): void {
    const { left, right, order, joined, matches } = this;
    while (!left.needsRows && !right.needsRows && !joined.isFull) {
      const sign = left.ended
        ? 1
        : right.ended
          ? -1
          : order.compare(left.keys, left.row, right.keys, right.row);
      if (sign < 0) {
        if (this.keepsLeft) joined.add(left.row, NO_ROW);
        left.row++;
      } else if (sign > 0) {
        if (this.keepsRight) joined.add(NO_ROW, right.row);
        right.row++;
      } else {
        this.matchKeys = right.keys;
        const start = (this.matchRow = right.row++);
        this.passEqualRight();
        matches.begin(right.batch, start, right.row);
        if (right.needsRows || !this.pairWithinBatches()) return;
        matches.clear();
      }
    }
  }

  /** Returns whether it came to a left row with another key. */
  private pairWithinBatches(): boolean {
    const { left, joined } = this;
    const { start, end } = this.matches;
    do {
      if (joined.room < end - start) return false;
      joined.addRange(left.row++, start, end);
      if (left.needsRows) return false;
    } while (this.leftMatches());
    return true;
  }

  private leftMatches(): boolean {
    const { left } = this;
    return !left.ended && this.order.compare(left.keys, left.row, this.matchKeys, this.matchRow) === 0;
  }

  private passEqualRight(): void {
    const { left, right, order } = this;
    while (right.row < right.batch.length && order.compare(left.keys, left.row, right.keys, right.row) === 0)
      right.row++;
  }

  private async readMoreMatches(): Promise<void> {
    const { right } = this;
    while (right.needsRows) {
      await this.load(right);
      if (right.ended) return;
      this.passEqualRight();
      if (right.row > 0) await this.matches.extend(right.batch, right.row);
    }
  }

  /** Pairs one left row, and as many more as need no wait. */
  private async pairWithMatches(lastBatch: Batch): Promise<void> {
    const { left, matches } = this;
    for await (const batch of matches.earlier) await this.pairWith(batch, 0, batch.length);
    await this.pairWith(lastBatch, matches.start, matches.end);
    left.row++;
    if (matches.earlier.isEmpty && !left.needsRows && this.leftMatches()) this.pairWithinBatches();
    if (this.joined.isFull) await this.flush();
  }

  /** Pairs the left row with these right ones. */
  private async pairWith(batch: Batch, start: number, end: number): Promise<void> {
    await this.turnTo(batch);
    for (let row = start; row < end;) {
      row = this.joined.addRange(this.left.row, row, end);
      if (this.joined.isFull) await this.flush();
    }
  }

  private async turnTo(rightBatch: Batch): Promise<void> {
    if (rightBatch !== this.joinedRight) await this.flush();
    this.joinedRight = rightBatch;
  }

  /** Rows go out before any wait, so that a slow stream stays live and old batches can be freed. */
  private async load(side: KeyedStream): Promise<void> {
    await this.flush();
    await side.load(this.order);
  }

  private async flush(): Promise<void> {
    if (this.joined.count === 0) return;
    for (const batch of this.joined.build(this.left.batch, this.joinedRight))
      await this.context.output.write(batch);
  }
}
