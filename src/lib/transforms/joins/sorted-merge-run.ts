// Sorted merge and Sorted schema merge. Each gives rows with equal keys in the order that Hop does.
import { Batch } from '$lib/data/batch';
import { javaTexts } from '$lib/data/java-text';
import { rowOrder } from '$lib/data/keys/row-order';
import { RowPicker } from '$lib/data/row-picker';
import { requireSameFields } from '$lib/data/same-fields';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { changedSource, KeyedStream } from './keyed-stream';
import { aligned, type SortKey } from './layouts';

type Context = TransformContext<{ keys: SortKey[] }>;

export function mergeAlike(context: Context): Promise<void> {
  const { outputFields } = context;
  const conform = (batch: Batch, from: string): Batch => {
    requireSameFields(from, batch.fields, outputFields, false);
    return new Batch(outputFields, batch.stored, batch.length);
  };
  return merge(context, conform, false);
}

export function mergeUnlike(context: Context): Promise<void> {
  const conform = (batch: Batch): Batch =>
    aligned(batch, context.outputFields, (column, from) => javaTexts(column, from));
  return merge(context, conform, true);
}

async function merge(
  { settings, output, outputFields, batchRows, readApart }: Context,
  conform: (batch: Batch, from: string) => Batch,
  laterHopWinsTies: boolean,
): Promise<void> {
  const keys = settings.keys.map(({ name }) => name);
  const streams = readApart('copy')
    .toReversed()
    .map(({ from, reader }) => {
      const source = changedSource(reader, outputFields, (batch) => conform(batch, from));
      return new KeyedStream(from, source, keys);
    });
  if (streams.length === 0) return;
  const order = rowOrder(streams[0].keyFields);
  const compare = (a: KeyedStream, b: KeyedStream): number =>
    order.compare(a.keys, a.row, b.keys, b.row) ||
    (laterHopWinsTies ? streams.indexOf(a) - streams.indexOf(b) : 0);
  for (const stream of streams) await stream.load(order);
  const line = streams.filter(({ ended }) => !ended).sort(compare);
  const picker = new RowPicker(outputFields, batchRows);
  for (let next; (next = line.shift());) {
    picker.pick(picker.sourceOf(next.batch), next.row++);
    if (picker.isFull || next.needsRows) await output.write(picker.build());
    if (next.needsRows) await next.load(order);
    if (!next.ended) line.splice(placeIn(line, next, compare), 0, next);
  }
}

/** A binary search that ends at the first equal one that it meets. */
function placeIn<T>(line: readonly T[], item: T, compare: (a: T, b: T) => number): number {
  let [low, high] = [0, line.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const sign = compare(line[middle], item);
    if (sign === 0) return middle;
    if (sign < 0) low = middle + 1;
    else high = middle - 1;
  }
  return low;
}
