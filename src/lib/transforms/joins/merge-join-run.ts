import { Batch } from '$lib/data/batch';
import { UserError, ValueError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { rowOrder, type RowKeys, type RowOrder } from '$lib/data/keys/row-order';
import { RowPicker } from '$lib/data/row-picker';
import type { RowReader, TransformContext } from '$lib/engine/plugin/transform';
import type { JoinSettings } from './merge-join';

type Context = TransformContext<JoinSettings>;

export async function join(context: Context): Promise<void> {
  const { settings } = context;
  if (settings.left.toLowerCase() === settings.right.toLowerCase()) {
    throw new UserError('The left and right streams must come from two different transforms.');
  }
  const left = new Side(context, settings.left, settings.leftKeys);
  const right = new Side(context, settings.right, settings.rightKeys);
  try {
    await new Join(context, left, right).run();
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    const rows = [left, right].map((side) => `row ${side.rowNumber} of '${side.name}'`).join(' and ');
    const names = left.keyFields.map(({ name }) => `'${name}'`).join(', ');
    throw new UserError(`The keys of ${rows} cannot be compared by ${names}: ${error.message}`);
  }
}

/** One stream, and the row that the join has come to in it. */
class Side {
  readonly keyFields: readonly Field[];
  readonly picker: RowPicker;
  batch: Batch;
  keys!: RowKeys;
  row = 0;
  ended = false;
  private readonly reader: RowReader;
  private readonly indexes: number[];
  private rowsBefore = 0;

  constructor(
    context: Context,
    readonly name: string,
    keys: readonly { name: string }[],
  ) {
    const { fields } = (this.reader = context.info(name));
    this.indexes = keys.map((key) => requireField(fields, key.name));
    this.keyFields = this.indexes.map((index) => fields[index]);
    this.picker = new RowPicker(fields, context.batchRows);
    this.batch = Batch.fromRows(fields, []);
  }

  get needsRows(): boolean {
    return this.row === this.batch.length && !this.ended;
  }

  get rowNumber(): number {
    return this.rowsBefore + this.row + 1;
  }

  async load(order: RowOrder): Promise<void> {
    const batch = await this.reader.read();
    this.ended = !batch;
    if (!batch) return;
    this.rowsBefore += this.batch.length;
    this.batch = batch;
    this.keys = order.keysOf(batch, this.indexes);
    this.row = 0;
  }

  pick(batch = this.batch, row = this.row): void {
    this.picker.pick(this.picker.sourceOf(batch), row);
  }
}

/** Waits only where it must, since a promise for each row would take most of the time. */
class Join {
  private readonly order: RowOrder;
  private readonly keepsLeft: boolean;
  private readonly keepsRight: boolean;

  constructor(
    private readonly context: Context,
    private readonly left: Side,
    private readonly right: Side,
  ) {
    const { kind } = context.settings;
    this.order = rowOrder(left.keyFields, right.keyFields);
    this.keepsLeft = kind === 'LEFT OUTER' || kind === 'FULL OUTER';
    this.keepsRight = kind === 'RIGHT OUTER' || kind === 'FULL OUTER';
  }

  async run(): Promise<void> {
    const { left, right, order } = this;
    // The right rows that have one key, and that key.
    let matches: { batch: Batch; start: number; end: number }[] = [];
    let matchKeys!: RowKeys;
    let matchRow = 0;
    for (;;) {
      if (left.needsRows) await this.load(left);
      if (right.needsRows) await this.load(right);
      if (matches.length > 0) {
        if (!left.ended && order.compare(left.keys, left.row, matchKeys, matchRow) === 0) {
          for (const { batch, start, end } of matches) {
            for (let row = start; row < end; row++) {
              left.pick();
              right.pick(batch, row);
              if (left.picker.isFull) await this.flush();
            }
          }
          left.row++;
          continue;
        }
        matches = [];
      }
      if (left.ended && right.ended) return this.flush();
      const sign = left.ended
        ? 1
        : right.ended
          ? -1
          : order.compare(left.keys, left.row, right.keys, right.row);
      if (sign !== 0) {
        if (sign < 0) this.passUnmatched(left, right, this.keepsLeft);
        else this.passUnmatched(right, left, this.keepsRight);
        if (left.picker.isFull) await this.flush();
        continue;
      }
      matchKeys = right.keys;
      matchRow = right.row;
      do {
        const { batch, row: start } = right;
        while (right.row < batch.length && order.compare(left.keys, left.row, right.keys, right.row) === 0)
          right.row++;
        if (right.row > start) matches.push({ batch, start, end: right.row });
        if (right.row < batch.length) break;
        await this.load(right);
      } while (!right.ended);
    }
  }

  private passUnmatched(side: Side, other: Side, isKept: boolean): void {
    if (isKept) {
      side.pick();
      other.picker.pickNulls();
    }
    side.row++;
  }

  /** Rows go out before any wait, so that a slow stream stays live and old batches can be freed. */
  private async load(side: Side): Promise<void> {
    await this.flush();
    await side.load(this.order);
  }

  private async flush(): Promise<void> {
    const { left, right, context } = this;
    if (left.picker.count === 0) return;
    await context.output.write(
      left.picker.build().append(context.outputFields, ...right.picker.build().stored),
    );
  }
}
