// JSON in memory, with its keys in order and its numbers exact.
import { doubleText } from '$lib/data/decimal';

/** A number with a fraction or an exponent, or past 2^53, as it was written. */
export class JsonNumber {
  constructor(readonly text: string) {}

  get isWhole(): boolean {
    return /^-?\d+$/.test(this.text);
  }

  valueOf(): number {
    return Number(this.text);
  }
}

/** A plain number is a safe integer. */
export type Json = null | boolean | string | number | JsonNumber | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

export function isNumber(value: Json | undefined): value is number | JsonNumber {
  return typeof value === 'number' || value instanceof JsonNumber;
}

export function jsonDouble(value: number): JsonNumber {
  return new JsonNumber(doubleText(value));
}

/** Hop's JSON transforms use two kinds of library, which print the same value differently. */
export interface JsonStyle {
  string(text: string): string;
  number(number: JsonNumber): string;
  nonFinite(number: number): string;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '/': '\\/',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function quoter(characters: string): (text: string) => string {
  const [any, all] = [new RegExp(`[${characters}]`), new RegExp(`[${characters}]`, 'g')];
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return (text) => `"${any.test(text) ? text.replace(all, escape) : text}"`;
}

function asDouble(number: JsonNumber): string {
  return number.isWhole || !Number.isFinite(+number) ? number.text : doubleText(+number);
}

const LONGEST_DOUBLE = 18;

/** Of JSON input on text, and of JSON output. */
export const SLASH_STYLE: JsonStyle = {
  string: quoter('"\\\\/\\0-\\x1f\\x7f-\\x9f\\u2000-\\u20ff'),
  number: (number) => (number.text.length > LONGEST_DOUBLE ? number.text : asDouble(number)),
  nonFinite: () => 'null',
};

/** Of the other JSON transforms, and of the JSON type. */
export const PLAIN_STYLE: JsonStyle = {
  string: quoter('"\\\\\\0-\\x1f'),
  number: asDouble,
  nonFinite: (number) => `"${number}"`,
};

export function printJson(value: Json, style: JsonStyle): string {
  if (typeof value === 'string') return style.string(value);
  if (value === null || typeof value !== 'object') return String(value);
  if (value instanceof JsonNumber) return style.number(value);
  if (Array.isArray(value)) return `[${value.map((item) => printJson(item, style)).join(',')}]`;
  return `{${Array.from(value, ([key, member]) => `${style.string(key)}:${printJson(member, style)}`).join(',')}}`;
}
