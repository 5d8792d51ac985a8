// Rows in Hop's XML: one <row-meta>, then a <row-data> for each row.
import { Batch } from '$lib/data/batch';
import { textFormatter, textParser } from '$lib/data/convert';
import { Decimal, doubleText } from '$lib/data/decimal';
import { messageOf, UserError } from '$lib/data/errors';
import {
  isTemporal,
  makeField,
  parseValueType,
  type Field,
  type Trim,
  type ValueType,
} from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { childrenNamed, elementsAt, textOf, type XmlElement } from '$lib/model/xml/tree';
import type { Packer } from './base64';
import { flagIn, textIn, type XmlFields, type XmlValue } from './xml';

const MOMENTS: Partial<Record<ValueType, Field>> = {
  Date: makeField('', 'Date', { mask: 'yyyy/MM/dd HH:mm:ss.SSS' }),
  Timestamp: makeField('', 'Timestamp', { mask: 'yyyy/MM/dd HH:mm:ss.SSSSSSSSS' }),
};

/** As in Hop, the first batch's fields describe all rows. */
export function rowsXml(batches: readonly Batch[], packer: Packer): XmlFields {
  if (batches.length === 0) return {};
  return {
    'row-meta': { 'value-meta': batches[0].fields.map(fieldXml) },
    'row-data': batches.flatMap((batch) =>
      batch.rows().map((row) => ({
        'value-data': row.map((value, index) => valueXml(value, batch.fields[index].type, packer)),
      })),
    ),
  };
}

function fieldXml(field: Field): XmlFields {
  return {
    type: field.type,
    storagetype: 'normal',
    name: field.name,
    length: field.length,
    precision: field.precision,
    origin: null,
    comments: null,
    conversion_Mask: field.mask ?? null,
    decimal_symbol: field.decimal ?? null,
    grouping_symbol: field.grouping ?? null,
    currency_symbol: field.currency ?? null,
    trim_type: field.trim ?? 'none',
    case_insensitive: field.ignoreCase ?? false,
    collator_disabled: field.collatorStrength === undefined,
    collator_strength: field.collatorStrength ?? 0,
    sort_descending: field.descending ?? false,
    output_padding: false,
    date_format_lenient: field.lenientDate ?? false,
    date_format_locale: field.locale ?? null,
    date_format_timezone: field.timeZone ?? null,
    lenient_string_to_number: field.lenientNumber ?? false,
  };
}

function valueXml(value: Value, type: ValueType, packer: Packer): XmlValue {
  if (value === null) return null;
  if (value instanceof Uint8Array) return packer.pack(value);
  // Hop writes `true`, but reads only Y.
  if (typeof value === 'boolean') return value;
  if (isTemporal(type)) return textFormatter(MOMENTS[type]!)(value);
  return typeof value === 'number' ? doubleText(value) : String(value);
}

export function readRows(parent: XmlElement, packer: Packer): Batch[] {
  const fields = elementsAt(parent, 'row-meta/value-meta').map(readField);
  const rows = childrenNamed(parent, 'row-data').map((row, number) => {
    const cells = childrenNamed(row, 'value-data');
    return fields.map(({ name, type }, index) => {
      try {
        return cells[index] ? readValue(cells[index], type, packer) : null;
      } catch (error) {
        throw new UserError(`Result row ${number + 1}, field '${name}', is no ${type}: ${messageOf(error)}`);
      }
    });
  });
  return rows.length > 0 ? [Batch.fromRows(fields, rows)] : [];
}

function readField(meta: XmlElement): Field {
  const given = (path: string): string | undefined => textIn(meta, path) || undefined;
  return makeField(textIn(meta, 'name'), parseValueType(textIn(meta, 'type')), {
    length: Number(given('length') ?? -1),
    precision: Number(given('precision') ?? -1),
    mask: given('conversion_Mask'),
    decimal: given('decimal_symbol'),
    grouping: given('grouping_symbol'),
    currency: given('currency_symbol'),
    trim: given('trim_type') as Trim | undefined,
    ignoreCase: flagIn(meta, 'case_insensitive'),
    descending: flagIn(meta, 'sort_descending'),
    lenientDate: flagIn(meta, 'date_format_lenient'),
    lenientNumber: flagIn(meta, 'lenient_string_to_number'),
    locale: given('date_format_locale'),
    timeZone: given('date_format_timezone'),
  });
}

function readValue(cell: XmlElement, type: ValueType, packer: Packer): Value {
  const text = textOf(cell);
  if (text === '') return null;
  if (type === 'Binary') return packer.unpack(text);
  if (isTemporal(type)) return textParser(MOMENTS[type]!)(text);
  if (type === 'Integer') return BigInt(text);
  if (type === 'Number') return Number(text);
  if (type === 'BigNumber') return Decimal.parse(text);
  return type === 'Boolean' ? /^(y|true)$/i.test(text) : text;
}
