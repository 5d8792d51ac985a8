// Between text and values, and between types, a value at a time. column-text.ts does it for columns.
import { charsetOf } from './binary-text';
import { castBetween } from './casts';
import { Decimal, doubleText } from './decimal';
import { excerpt, ValueError } from './errors';
import type { Field, ValueType } from './field';
import { dateMaskOf, numberPrintMask, numberReadMask } from './field-masks';
import { canonicalAddress, canonicalUuid } from './identifiers';
import { compactJson, prettyJson, readJson } from './json-text';
import { formatDate } from './masks/date-format';
import { parseDate } from './masks/date-parse';
import { formatNumber } from './masks/number-format';
import { scannedDecimal, scannedDouble, scannedInteger, scanNumber } from './masks/number-parse';
import { parseSqlTimestamp, timestampMillis, timestampNanos, timestampOf } from './timestamp';
import type { Value } from './value';
import { cachedByOptions, valueOptions } from './value-options';
import { trimText } from './whitespace';

export type TextParser = (text: string | null) => Value;
export type TextFormatter = (value: Value) => string | null;
export type ValueConverter = (value: Value) => Value;

function withArticle(type: ValueType): string {
  return `${/^[AI]/.test(type) ? 'an' : 'a'} ${type}`;
}

function refuseText(text: string, { type }: Field, pattern?: string): never {
  const format = pattern ? ` in the format ${pattern}` : '';
  throw new ValueError(`'${excerpt(text)}' is not ${withArticle(type)}${format}`);
}

function numberParser(field: Field): (text: string) => Value {
  const mask = numberReadMask(field);
  const lenient = field.lenientNumber || valueOptions().lenientNumbers;
  const read = { Integer: scannedInteger, Number: scannedDouble }[field.type as string] ?? scannedDecimal;
  return (text) => {
    const scanned = scanNumber(text, mask);
    const value = scanned && (lenient || scanned.end === text.length) ? read(scanned, mask) : null;
    if (value !== null) return value;
    // Hop gives a BigNumber a second chance, with no mask.
    if (field.type === 'BigNumber' && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text))
      return Decimal.parse(text);
    return refuseText(text, field, field.mask);
  };
}

function dateParser(field: Field): (text: string) => Value {
  const mask = dateMaskOf(field);
  const byMask = (text: string) => parseDate(text, mask) ?? refuseText(text, field, mask.pattern);
  if (field.type === 'Date') return (text) => byMask(text).instant;
  return (text) => {
    // Hop tries this form first, whatever the mask and zone.
    const plain = parseSqlTimestamp(text);
    if (plain !== null) return plain;
    const { instant, nanos } = byMask(text);
    return timestampOf(instant, nanos);
  };
}

/** For text that is trimmed and not empty. */
function contentParser(field: Field): (text: string) => Value {
  switch (field.type) {
    case 'Integer':
    case 'Number':
    case 'BigNumber':
      return numberParser(field);
    case 'Date':
    case 'Timestamp':
      return dateParser(field);
    case 'Boolean':
      return (text) => /^(y|yes|true|1)$/i.test(text);
    case 'JSON':
      return (text) => (text.trim() === '' ? null : compactJson(readJson(text)));
    case 'UUID':
      return canonicalUuid;
    case 'Internet Address':
      return canonicalAddress;
    default:
      return (text) => refuseText(text, field);
  }
}

/**
 * Reads text as a value of `field`, by its mask, symbols and trimming. Throws `ValueError`.
 * Empty text is null, except for a String where the two are set to differ.
 */
export const textParser: (field: Field) => TextParser = cachedByOptions((field: Field): TextParser => {
  if (field.type === 'String' || field.type === 'None') {
    const keepsEmpty = valueOptions().emptyDiffersFromNull;
    return (text) => (text === null || (text === '' && !keepsEmpty) ? null : trimText(text, field.trim));
  }
  if (field.type === 'Binary') {
    const { encode } = charsetOf(field.encoding);
    return (text) => (text ? encode(text) : null);
  }
  const parse = contentParser(field);
  return (text) => {
    const content = text && trimText(text, field.trim);
    return content ? parse(content) : null;
  };
});

/** For a value that is not null. */
function contentFormatter(field: Field): TextFormatter {
  switch (field.type) {
    case 'String':
      return (value) => trimText(value as string, field.trim);
    case 'Integer':
    case 'Number':
    case 'BigNumber': {
      const mask = numberPrintMask(field);
      return (value) => formatNumber(value as number | bigint | Decimal, mask);
    }
    case 'Date': {
      const mask = dateMaskOf(field);
      return (value) => formatDate(value as number, mask);
    }
    case 'Timestamp': {
      const mask = dateMaskOf(field);
      return (value) => formatDate(timestampMillis(value as bigint), mask, timestampNanos(value as bigint));
    }
    case 'Boolean':
      return field.length >= 3 ? String : (value) => (value ? 'Y' : 'N');
    case 'JSON':
      return (value) => (value === '' ? null : prettyJson(readJson(value as string)));
    case 'Binary':
    case 'Serializable':
    case 'Avro Record': {
      const { decode } = charsetOf(field.encoding);
      return (value) => decode(value as Uint8Array) || null;
    }
    default:
      return String;
  }
}

/** Prints a value of `field`, by its mask and symbols. A String is trimmed as its field says. */
export const textFormatter: (field: Field) => TextFormatter = cachedByOptions(
  (field: Field): TextFormatter => {
    const format = contentFormatter(field);
    return (value) => (value === null ? null : format(value));
  },
);

// The same object each time, so that what is compiled for it is found again.
const readersOf = cachedByOptions((): Partial<Record<ValueType, Field>> => ({}));

/** The field that reads the text of `from`, a String, as `type`. */
export function readingAs(from: Field, type: ValueType): Field {
  return (readersOf(from)[type] ??= { ...from, type, mask: from.mask ?? '' });
}

function toJson(value: Value): string {
  if (typeof value !== 'number') return String(value);
  return Number.isFinite(value) ? doubleText(value) : `"${value}"`;
}

/**
 * Converts a value of `from` to the type of `to`. Throws `ValueError`.
 * As in Hop, the mask, symbols and trimming are always those of `from`, even when it is the String.
 */
export function valueConverter(from: Field, to: Field): ValueConverter {
  if (to.type === 'String' || to.type === 'None') return textFormatter(from);
  if (from.type === to.type) return (value) => value;
  if (from.type === 'String' || from.type === 'None')
    return textParser(readingAs(from, to.type)) as ValueConverter;
  const isScalar = ['Integer', 'Number', 'BigNumber', 'Boolean'].includes(from.type);
  const cast = to.type === 'JSON' && isScalar ? toJson : castBetween(from.type, to.type);
  return (value) => {
    if (value === null) return null;
    if (cast) return cast(value);
    const reason = `${withArticle(from.type)} cannot be converted to ${withArticle(to.type)}`;
    throw new ValueError(`A${reason.slice(1)}`);
  };
}
