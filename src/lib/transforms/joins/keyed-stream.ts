import { Batch } from '$lib/data/batch';
import { UserError, ValueError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import type { RowKeys, RowOrder } from '$lib/data/keys/row-order';
import type { RowReader } from '$lib/engine/plugin/transform';

export type BatchSource = Pick<RowReader, 'fields' | 'read'>;

/** A sorted stream, and the row that a merge has come to in it. */
export class KeyedStream {
  readonly keyFields: readonly Field[];
  batch: Batch;
  keys!: RowKeys;
  row = 0;
  ended = false;
  private readonly indexes: number[];
  private rowsBefore = 0;

  constructor(
    readonly name: string,
    private readonly source: BatchSource,
    keys: readonly string[],
  ) {
    const { fields } = source;
    this.indexes = keys.map((key) => requireField(fields, key));
    this.keyFields = this.indexes.map((index) => fields[index]);
    this.batch = Batch.fromRows(fields, []);
  }

  get needsRows(): boolean {
    return this.row === this.batch.length && !this.ended;
  }

  get rowNumber(): number {
    return this.rowsBefore + this.row + 1;
  }

  async load(order: RowOrder): Promise<void> {
    const batch = await this.source.read();
    this.ended = !batch;
    if (!batch) return;
    this.rowsBefore += this.batch.length;
    this.batch = batch;
    this.keys = order.keysOf(batch, this.indexes);
    this.row = 0;
  }
}

/** `change` gives each batch the `fields`. */
export function changedSource(
  source: BatchSource,
  fields: readonly Field[],
  change: (batch: Batch) => Batch,
): BatchSource {
  return { fields, read: () => source.read().then((batch) => batch && change(batch)) };
}

/** Runs a merge of different streams, and says which rows it was at if their keys cannot be compared. */
export async function comparingKeys(
  streams: readonly KeyedStream[],
  merge: () => Promise<void>,
): Promise<void> {
  if (new Set(streams.map(({ name }) => name.toLowerCase())).size < streams.length)
    throw new UserError('Each of its streams must come from a different transform.');
  try {
    await merge();
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    const rows = streams.map(({ rowNumber, name }) => `row ${rowNumber} of '${name}'`).join(' and ');
    const names = streams[0].keyFields.map(({ name }) => `'${name}'`).join(', ');
    throw new UserError(`The keys of ${rows} cannot be compared by ${names}: ${error.message}`);
  }
}
