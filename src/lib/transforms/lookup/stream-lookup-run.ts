import { Batch } from '$lib/data/batch';
import { buildColumn, valueAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { convertColumn } from '$lib/data/column-text';
import { textParser, valueConverter } from '$lib/data/convert';
import { Decimal, doubleText } from '$lib/data/decimal';
import { RowError, ValueError, type ReportProblem } from '$lib/data/errors';
import { isNumeric, makeField, requireField, type Field, type ValueType } from '$lib/data/field';
import { wrapInteger } from '$lib/data/integer';
import { MAX_TABLE_BYTES } from '$lib/data/keys/key-table';
import type { Value } from '$lib/data/value';
import { BatchQueue } from '$lib/engine/batch-queue';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shareOf } from '$lib/engine/spill';
import { LookupTable } from './lookup-table';
import { SortedLookup } from './sorted-lookup';
import type { LookupSettings } from './stream-lookup';

type Context = TransformContext<LookupSettings>;

export async function lookUp(context: Context): Promise<void> {
  const { settings, input, outputFields } = context;
  const { fields } = context.info(settings.source);
  const keyFields = settings.keys.map(({ lookupField }) => fields[requireField(fields, lookupField)]);
  const valueFields = outputFields.slice(input.fields.length);
  const fallback = Batch.fromRows(valueFields, [
    valueFields.map((field, at) => fallbackOf(context, at, field)),
  ]);
  const store = await readLookupRows(context, keyFields, fallback);

  if (store instanceof SortedLookup) return lookUpBySorting(context, store, keyFields);
  // With no lookup rows, keys are not even converted.
  await readWithKeys(context, store.isEmpty ? [] : keyFields, async (rows, keys) => {
    let start = 0;
    for (const found of store.find(keys, rows.length)) {
      await context.output.write(
        rows.slice(start, (start += found.length)).append(outputFields, ...found.stored),
      );
    }
  });
}

/** Gives `use` each borrowed batch of the main input and its keys, without the rows that go down an error hop. */
function readWithKeys(
  context: Context,
  keyFields: readonly Field[],
  use: (rows: Batch, keys: readonly Column[]) => Promise<void>,
): Promise<void> {
  const { fields } = context.input;
  const indexes = context.settings.keys.map(({ field }) => requireField(fields, field));
  const withKeys = [...fields, ...keyFields];
  const write = async ({ stored, length }: Batch): Promise<void> => {
    if (length > 0)
      await use(new Batch(fields, stored.slice(0, fields.length), length), stored.slice(fields.length));
  };
  return mapBatches({ ...context, output: { write } }, (batch, report) =>
    batch.append(
      withKeys,
      ...keyFields.map((to, at) => asKey(batch.column(indexes[at]), batch.fields[indexes[at]], to, report)),
    ),
  );
}

async function readLookupRows(
  context: Context,
  keyFields: readonly Field[],
  fallback: Batch,
): Promise<LookupTable | SortedLookup> {
  const { settings } = context;
  const source = context.info(settings.source);
  const names = [
    ...settings.keys.map(({ lookupField }) => lookupField),
    ...settings.values.map(({ name }) => name),
  ];
  const indexes = names.map((name) => requireField(source.fields, name));
  const fields = [...keyFields, ...fallback.fields];
  let store: LookupTable | SortedLookup = new LookupTable(keyFields, fallback);
  for await (const batch of source.borrow()) {
    await store.add(
      new Batch(
        fields,
        indexes.map((index) => batch.column(index)),
        batch.length,
      ).copy(),
    );
    if (store instanceof SortedLookup || store.byteSize <= Math.min(context.memoryBudget, MAX_TABLE_BYTES))
      continue;
    context.log.detailed('The lookup rows pass the memory budget, so no row goes on until all have come.');
    const parts: Batch[] = store.parts.reverse();
    store = new SortedLookup(keyFields, fallback, shareOf(context, 3 / 4));
    for (let part; (part = parts.pop());) await store.add(part);
  }
  return store;
}

async function lookUpBySorting(
  context: Context,
  store: SortedLookup,
  keyFields: readonly Field[],
): Promise<void> {
  const held = new BatchQueue(context.memoryBudget / 4, context.openSpill);
  let badRow: RowError | undefined;
  try {
    await readWithKeys(context, keyFields, async (rows, keys) => {
      await held.push(rows.copy());
      await store.ask(new Batch(keyFields, keys, rows.length).copy().stored, rows.length);
    });
  } catch (error) {
    if (!(error instanceof RowError)) throw error;
    // The rows before a bad one go on, as they do from a table.
    badRow = error;
  }
  await writeWithAnswers(context, held, store.answers());
  if (badRow) throw badRow;
}

async function writeWithAnswers(
  context: Context,
  held: BatchQueue,
  answers: AsyncIterable<Batch>,
): Promise<void> {
  const total = held.rows;
  let rows: Batch | undefined;
  let done = 0;
  for await (let found of answers) {
    while (found.length > 0) {
      if (!rows?.length) rows = (await held.shift())!;
      const count = Math.min(rows.length, found.length);
      await context.output.write(
        rows.slice(0, count).append(context.outputFields, ...found.slice(0, count).stored),
      );
      context.progress((done += count), total);
      [rows, found] = [rows.slice(count), found.slice(count)];
    }
  }
}

/** A key takes the type of the lookup's. For that, Hop prints a number without its mask. */
function asKey(column: Column, from: Field, to: Field, report: ReportProblem): Column {
  if (from.type === to.type) return column;
  if (to.type !== 'String' || !isNumeric(from.type)) return convertColumn(column, from, to, report);
  return buildColumn('String', column.length, (row) => {
    const value = valueAt(column, from.type, row);
    return typeof value === 'number' ? doubleText(value) : value === null ? null : String(value);
  });
}

function fallbackOf({ settings, log }: Context, at: number, field: Field): Value {
  const { fallback, type } = settings.values[at];
  if (fallback === '') return null;
  const stated = type === 'None' || type === 'String' ? field.type : type;
  try {
    return valueConverter(makeField('', stated), field)(parseFallback(fallback, stated));
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    log.warn(`The default of '${field.name}' is null, as in Hop, because ${error.message}.`);
    return null;
  }
}

/** Hop reads these as Java does with no format given, whatever the field's mask. */
function parseFallback(text: string, type: ValueType): Value {
  if (type === 'Number') return Decimal.parse(text.trim()).toNumber();
  if (type === 'BigNumber') return Decimal.parse(text);
  if (type === 'Boolean') return /^(y|true)$/i.test(text);
  if (type === 'Date')
    return textParser(makeField('', type, { mask: 'M/d/yy, h:mm a' }))(text.replace('\u202f', ' '));
  if (type !== 'Integer') return textParser(makeField('', type))(text);
  if (/^[+-]?\d+$/.test(text) && wrapInteger(BigInt(text)) === BigInt(text)) return BigInt(text);
  throw new ValueError(`'${text}' is not an Integer`);
}
