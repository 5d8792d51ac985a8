import { Batch } from '$lib/data/batch';
import { buildColumn, valueAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { NO_ROW } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import { textParser, valueConverter } from '$lib/data/convert';
import { Decimal, doubleText } from '$lib/data/decimal';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import { isNumeric, makeField, requireField, type Field, type ValueType } from '$lib/data/field';
import { wrapInteger } from '$lib/data/integer';
import { exactKeys, KeyTable } from '$lib/data/keys/key-table';
import type { Value } from '$lib/data/value';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { LookupSettings } from './stream-lookup';

type Context = TransformContext<LookupSettings>;

export async function lookUp(context: Context): Promise<void> {
  const { settings, input, outputFields } = context;
  const source = context.info(settings.source);
  const keyIndexes = settings.keys.map(({ lookupField }) => requireField(source.fields, lookupField));
  const keyFields = keyIndexes.map((index) => source.fields[index]);
  const valueIndexes = settings.values.map(({ name }) => requireField(source.fields, name));
  const valueFields = outputFields.slice(input.fields.length);

  // Row 0 is for keys that are not found.
  const parts = [
    Batch.fromRows(valueFields, [valueFields.map((field, at) => fallbackOf(context, at, field))]),
  ];
  const table = new KeyTable();
  const rowOfKey: number[] = [];
  let rowCount = 1;
  for await (const batch of source) {
    const keys = keyIndexes.map((index) => batch.column(index));
    for (const key of table.add(exactKeys(keys, keyFields, batch.length))) rowOfKey[key] = rowCount++;
    parts.push(
      new Batch(
        valueFields,
        valueIndexes.map((index) => batch.column(index)),
        batch.length,
      ).copy(),
    );
  }
  const values = Batch.concat(valueFields, parts.splice(0));

  const indexes = settings.keys.map(({ field }) => requireField(input.fields, field));
  await mapBatches(context, (batch, report) => {
    let rows: Int32Array = new Int32Array(batch.length);
    if (table.size > 0) {
      const keys = indexes.map((index, at) =>
        asKey(batch.column(index), batch.fields[index], keyFields[at], report),
      );
      rows = table.find(exactKeys(keys, keyFields, batch.length));
      for (let row = 0; row < rows.length; row++) rows[row] = rows[row] === NO_ROW ? 0 : rowOfKey[rows[row]];
    }
    return batch.append(outputFields, ...values.take(rows).stored);
  });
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
