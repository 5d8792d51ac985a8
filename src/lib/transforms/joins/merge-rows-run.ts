import { Batch } from '$lib/data/batch';
import { buildColumn, columnFromValues, textAt } from '$lib/data/cells';
import { changeType } from '$lib/data/change-type';
import type { Column } from '$lib/data/column';
import { NO_ROW, takeColumn } from '$lib/data/column-rows';
import { isNumeric, requireField, type Field } from '$lib/data/field';
import { javaTexts } from '$lib/data/java-text';
import { rowOrder } from '$lib/data/keys/row-order';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { indexesOf } from '../list-settings';
import { changedSource, comparingKeys, KeyedStream } from './keyed-stream';
import { aligned } from './layouts';
import { sharedFields, type MergeRowsSettings } from './merge-rows';

type Context = TransformContext<MergeRowsSettings>;

const VERDICTS = ['identical', 'changed', 'new', 'deleted'];
const [IDENTICAL, CHANGED, NEW, DELETED] = VERDICTS.keys();

export function compareStreams(context: Context): Promise<void> {
  const { settings } = context;
  const names = [settings.reference, settings.compare];
  const readers = names.map((name) => context.info(name));
  const shared = sharedFields(settings, readers[0].fields, readers[1].fields);
  const [older, newer] = readers.map((reader, side) => {
    // The fields that are added from one side follow, as that side has them.
    const extras = indexesOf(
      reader.fields,
      settings.extras.filter(({ isOld }) => isOld === (side === 0)),
    );
    const fields = [...shared, ...extras.map((index) => reader.fields[index])];
    const source = changedSource(reader, fields, (batch) =>
      aligned(batch, shared, changeType).append(fields, ...extras.map((index) => batch.stored[index])),
    );
    return new KeyedStream(
      names[side],
      source,
      settings.keys.map(({ name }) => name),
    );
  });
  return comparingKeys([older, newer], () => pairRows(context, shared, older, newer));
}

/** Rows with the same key pair off one to one. */
async function pairRows(
  context: Context,
  shared: readonly Field[],
  older: KeyedStream,
  newer: KeyedStream,
): Promise<void> {
  const order = rowOrder(older.keyFields);
  const [oldRows, newRows] = [new Int32Array(context.batchRows), new Int32Array(context.batchRows)];
  for (;;) {
    if (older.needsRows) await older.load(order);
    if (newer.needsRows) await newer.load(order);
    if (older.ended && newer.ended) return;
    let count = 0;
    for (; count < oldRows.length && !older.needsRows && !newer.needsRows; count++) {
      const sign = older.ended
        ? 1
        : newer.ended
          ? -1
          : order.compare(older.keys, older.row, newer.keys, newer.row);
      oldRows[count] = sign <= 0 ? older.row++ : NO_ROW;
      newRows[count] = sign >= 0 ? newer.row++ : NO_ROW;
    }
    const verdicts = oldRows
      .subarray(0, count)
      .map((row, at) => (row === NO_ROW ? NEW : newRows[at] === NO_ROW ? DELETED : IDENTICAL));
    const pairs = [
      older.batch.take(oldRows.subarray(0, count)),
      newer.batch.take(newRows.subarray(0, count)),
    ];
    await context.output.write(judge(context, shared, pairs, verdicts));
  }
}

/** `verdicts` comes with every pair marked identical. */
function judge(
  { settings, outputFields }: Context,
  shared: readonly Field[],
  pairs: Batch[],
  verdicts: Int32Array,
): Batch {
  const { length } = verdicts;
  const changes = new Map<number, string[]>();
  for (const { name } of settings.values) {
    const index = requireField(shared, name);
    const order = rowOrder([shared[index]]);
    const [before, after] = pairs.map((side) => order.keysOf(side, [index]));
    let describe: ((row: number) => string) | undefined;
    for (let row = 0; row < length; row++) {
      if (verdicts[row] > CHANGED || order.compare(before, row, after, row) === 0) continue;
      verdicts[row] = CHANGED;
      if (!settings.differenceField) continue;
      describe ??= changeWriter(pairs, index);
      changes.set(row, [...(changes.get(row) ?? []), describe(row)]);
    }
  }
  const shown = Batch.concat(shared, pairs).take(
    verdicts.map((verdict, row) => (verdict === DELETED ? row : length + row)),
  );
  const [ofOld, ofNew] = pairs.map(({ stored }) => stored.slice(shared.length));
  const added: Column[] = [
    takeColumn(columnFromValues('String', VERDICTS), verdicts),
    ...settings.extras.map(({ isOld }) => (isOld ? ofOld : ofNew).shift()!),
  ];
  if (settings.differenceField)
    added.unshift(
      buildColumn('String', length, (row) => `{"changes":[${changes.get(row)?.join(',') ?? ''}]}`),
    );
  return shown.append(outputFields, ...added);
}

function changeWriter(pairs: readonly Batch[], index: number): (row: number) => string {
  const field = pairs[0].fields[index];
  const isBare = isNumeric(field.type) || field.type === 'Boolean' || field.type === 'JSON';
  const sides = pairs.map((side) => javaTexts(side.column(index), field));
  return (row) => {
    const [from, to] = sides.map((texts) => {
      const text = textAt(texts, row);
      if (text === null || /^(NaN|-?Infinity)$/.test(isBare ? text : '')) return 'null';
      return isBare ? text : quoted(text);
    });
    return `{${quoted(field.name)}:{"from":${from},"to":${to}}}`;
  };
}

/** Hop escapes more than it must. */
function quoted(text: string): string {
  return JSON.stringify(text)
    .replaceAll('/', '\\/')
    .replace(
      /[\x7f-\x9f\u2000-\u20ff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
    );
}
