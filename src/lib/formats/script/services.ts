// What every script may ask of the host.
import { charsetOf } from '$lib/data/binary-text';
import { textParser, valueConverter } from '$lib/data/convert';
import { doubleText } from '$lib/data/decimal';
import { excerpt, ValueError } from '$lib/data/errors';
import { makeField, TYPE_IDS, type Field, type ValueType } from '$lib/data/field';
import { addMonths } from '$lib/data/masks/calendar';
import { translateRegex } from '$lib/data/regex/translate';
import type { Logger, LogLevel } from '$lib/engine/log';
import type { Variables } from '$lib/engine/variables';
import type { FieldInfo } from './guest/row-meta';
import * as java from './java-strings';
import type { Services } from './sandbox';
import { fromWire, toWire, type Wire } from './wire';

export function fieldInfos(fields: readonly Field[]): FieldInfo[] {
  return fields.map((field) => ({ ...field, typeId: TYPE_IDS[field.type] }));
}

function formattable(value: unknown): java.Formattable {
  // Rhino hands every number to Java as a double.
  return { value, text: typeof value === 'number' ? doubleText(value) : String(value) };
}

export function commonServices({ log, variables }: { log: Logger; variables: Variables }): Services {
  return {
    log: (level: LogLevel, message: string) => log.write(level, message),
    variable: (name: string) => variables.get(name) ?? null,
    resolve: (text: string) => variables.resolve(text),
    uuid: () => crypto.randomUUID(),
    bytes: (text: string, encoding: string) => Array.from(charsetOf(encoding).encode(text)),
    text: (bytes: number[], encoding: string) => charsetOf(encoding).decode(Uint8Array.from(bytes)),
    toBase64: (bytes: number[]) => btoa(bytes.map((byte) => String.fromCharCode(byte & 0xff)).join('')),
    fromBase64(text: string) {
      try {
        return Array.from(atob(text), (character) => character.charCodeAt(0));
      } catch {
        throw new ValueError(`'${excerpt(text)}' is not Base64`);
      }
    },
    addMonths: (millis: number, months: number) => addMonths(millis, months),
    dateText: java.dateText,
    formatDate: java.printDate,
    parseDate: java.readDate,
    // As text, because JSON has no NaN.
    formatNumber: (value: string, pattern: string, locale?: string) =>
      java.printNumber(Number(value), pattern, locale),
    parseNumber: (text: string, pattern: string, locale?: string) =>
      String(java.readNumber(text, pattern, locale)),
    format: (pattern: string, ...values: unknown[]) => java.formatText(pattern, values.map(formattable)),
    compareTexts: java.compareTexts,
    split: java.splitText,
    matchWhole: (text: string, pattern: string) => java.regexOf(pattern).matchWhole(text)?.groups ?? null,
    replace: (text: string, pattern: string, replacement: string, once = false) =>
      once
        ? java.replaceFirst(text, pattern, replacement)
        : java.regexOf(pattern).replaceAll(text, replacement),
    regex(pattern: string) {
      const { source, flags } = translateRegex(pattern, '');
      return [source, `g${flags}`];
    },
    canonical: (type: ValueType, text: string) => textParser(makeField('', type))(text),
    convert: (from: Field, wire: Wire, type: ValueType) =>
      toWire(valueConverter(from, makeField('', type))(fromWire(wire, from.type)), type),
  };
}
