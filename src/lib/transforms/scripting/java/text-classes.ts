import { charsetOf } from '$lib/data/binary-text';
import { excerpt, ValueError } from '$lib/data/errors';
import {
  compareTexts,
  formatText,
  regexOf,
  replaceFirst,
  splitText,
  type Formattable,
} from '$lib/formats/script/java-strings';
import type { Members } from './members';
import { BITS, textOf, unboxed, type Dynamic } from './types';

function within(text: string, start: number, end = text.length): string {
  if (start < 0 || end > text.length || start > end)
    throw new ValueError(`'${excerpt(text)}' has no characters from ${start} to ${end}`);
  return text.slice(start, end);
}

function formattable(value: Dynamic | null): Formattable {
  return {
    text: textOf(value, 'Object'),
    value: value?.value ?? null,
    bits: BITS[unboxed(value?.type ?? '')],
  };
}

const character = String.fromCodePoint;
const trim = (text: string): string => text.replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$/g, '');
const fold = (text: string): string => text.toUpperCase().toLowerCase();
const joined = (separator: string, ...texts: (string | null)[]): string => texts.map(String).join(separator);

export const STRING: Members = {
  'static new():String': () => '',
  'static new(String):String': (text) => text,
  'static new(byte[]):String': (bytes) => charsetOf().decode(bytes),
  'static new(byte[],String):String': (bytes, encoding) => charsetOf(encoding).decode(bytes),
  'static valueOf(Object):String': (value) => textOf(value, 'Object'),
  'static format(String,Object...):String': (pattern, ...values) =>
    formatText(pattern, values.map(formattable)),
  'static join(String,String[]):String': (separator, texts) => joined(separator, ...texts),
  'static join(String,String...):String': joined,
  'length():int': (text) => text.length,
  'isEmpty():boolean': (text) => text === '',
  'isBlank():boolean': (text) => text.trim() === '',
  'toString():String': (text) => text,
  'intern():String': (text) => text,
  'trim():String': trim,
  'strip():String': (text) => text.trim(),
  'stripLeading():String': (text) => text.trimStart(),
  'stripTrailing():String': (text) => text.trimEnd(),
  'toUpperCase():String': (text) => text.toUpperCase(),
  'toLowerCase():String': (text) => text.toLowerCase(),
  'toUpperCase(Locale):String': (text) => text.toUpperCase(),
  'toLowerCase(Locale):String': (text) => text.toLowerCase(),
  'charAt(int):char': (text, at) => within(text, at, at + 1).charCodeAt(0),
  'codePointAt(int):int': (text, at) => within(text, at, at + 1) && text.codePointAt(at),
  'substring(int):String': within,
  'substring(int,int):String': within,
  'concat(String):String': (text, more) => text + more,
  'repeat(int):String': (text, count) => text.repeat(count),
  'equals(String?):boolean': (text, other) => text === other,
  'equalsIgnoreCase(String?):boolean': (text, other) => other !== null && fold(text) === fold(other),
  'compareTo(String):int': compareTexts,
  'compareToIgnoreCase(String):int': (text, other) => compareTexts(fold(text), fold(other)),
  'contains(String):boolean': (text, wanted) => text.includes(wanted),
  'startsWith(String):boolean': (text, wanted) => text.startsWith(wanted),
  'startsWith(String,int):boolean': (text, wanted, at) => at >= 0 && text.startsWith(wanted, at),
  'endsWith(String):boolean': (text, wanted) => text.endsWith(wanted),
  ...Object.fromEntries(
    (['indexOf', 'lastIndexOf'] as const).flatMap((name) =>
      ['String', 'String,int', 'int', 'int,int'].map((parameters) => [
        `${name}(${parameters}):int`,
        (text: string, wanted: string | number, from?: number) =>
          text[name](typeof wanted === 'string' ? wanted : character(wanted), from),
      ]),
    ),
  ),
  'replace(char,char):String': (text, wanted, by) => text.replaceAll(character(wanted), () => character(by)),
  'replace(String,String):String': (text, wanted, by) => text.replaceAll(wanted, () => by),
  'replaceAll(String,String):String': (text, pattern, by) => regexOf(pattern).replaceAll(text, by),
  'replaceFirst(String,String):String': replaceFirst,
  'matches(String):boolean': (text, pattern) => regexOf(pattern).matches(text),
  'split(String):String[]': splitText,
  'split(String,int):String[]': splitText,
  'toCharArray():char[]': (text: string) => text.split('').map((unit) => unit.charCodeAt(0)),
  'getBytes():byte[]': (text) => charsetOf().encode(text),
  'getBytes(String):byte[]': (text, encoding) => charsetOf(encoding).encode(text),
  'hashCode():int': (text: string) =>
    text.split('').reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0),
};

/** An expression has no variables, so a builder is never seen again after a call, and can be plain text. */
export const STRING_BUILDER: Members = {
  'static new():StringBuilder': () => '',
  'static new(int):StringBuilder': () => '',
  'static new(String):StringBuilder': (text) => text,
  'append(Object):StringBuilder': (text, more) => text + textOf(more, 'Object'),
  'insert(int,Object):StringBuilder': (text, at, more) =>
    within(text, 0, at) + textOf(more, 'Object') + text.slice(at),
  'reverse():StringBuilder': (text) => [...text].reverse().join(''),
  'length():int': (text) => text.length,
  'substring(int):String': within,
  'substring(int,int):String': within,
};

const isLike = (pattern: RegExp) => (code: number) => pattern.test(character(code));
const changed = (code: number, text: string): number => (text.length === 1 ? text.charCodeAt(0) : code);

export const CHARACTER: Members = {
  'static valueOf(char):Character': (code) => code,
  'static toString(char):String': character,
  'static isDigit(int):boolean': isLike(/\p{Nd}/u),
  'static isLetter(int):boolean': isLike(/\p{L}/u),
  'static isLetterOrDigit(int):boolean': isLike(/[\p{L}\p{Nd}]/u),
  'static isWhitespace(int):boolean': isLike(/[^\S\u00a0\u2007\u202f\ufeff]/),
  'static isUpperCase(int):boolean': isLike(/\p{Uppercase}/u),
  'static isLowerCase(int):boolean': isLike(/\p{Lowercase}/u),
  'static toUpperCase(char):char': (code) => changed(code, character(code).toUpperCase()),
  'static toLowerCase(char):char': (code) => changed(code, character(code).toLowerCase()),
  'static getNumericValue(char):int': (code) =>
    /[\da-z]/i.test(character(code)) ? parseInt(character(code), 36) : -1,
};

/** A null text gives null. */
const lenient =
  (give: (text: string, ...rest: never[]) => unknown) =>
  (text: string | null, ...rest: never[]) =>
    text === null ? null : give(text, ...rest);
const padded = (side: 'padStart' | 'padEnd') =>
  lenient((text, size: number, filler: string | number | null = ' ') =>
    text[side](size, (typeof filler === 'number' ? character(filler) : filler) || ' '),
  );

export const STRING_UTILS: Members = {
  'static isEmpty(String?):boolean': (text) => !text,
  'static isNotEmpty(String?):boolean': (text) => !!text,
  'static isBlank(String?):boolean': (text) => !text?.trim(),
  'static isNotBlank(String?):boolean': (text) => !!text?.trim(),
  'static isNumeric(String?):boolean': (text) => /^\p{Nd}+$/u.test(text ?? ''),
  'static length(String?):int': (text) => text?.length ?? 0,
  'static equals(String?,String?):boolean': (a, b) => a === b,
  'static contains(String?,String?):boolean': (text, wanted) =>
    text !== null && wanted !== null && text.includes(wanted),
  'static defaultString(String?):String': (text) => text ?? '',
  'static defaultString(String?,String?):String': (text, otherwise) => text ?? otherwise,
  'static defaultIfEmpty(String?,String?):String': (text, otherwise) => text || otherwise,
  'static defaultIfBlank(String?,String?):String': (text, otherwise) => (text?.trim() ? text : otherwise),
  'static trim(String?):String': lenient(trim),
  'static trimToEmpty(String?):String': (text) => trim(text ?? ''),
  'static trimToNull(String?):String': (text) => trim(text ?? '') || null,
  'static upperCase(String?):String': lenient((text) => text.toUpperCase()),
  'static lowerCase(String?):String': lenient((text) => text.toLowerCase()),
  'static capitalize(String?):String': lenient((text) => text.replace(/^./u, (first) => first.toUpperCase())),
  'static stripAccents(String?):String': lenient((text) =>
    text.normalize('NFD').replace(/[\u0300-\u036f]/g, ''),
  ),
  'static left(String?,int):String': lenient((text, count: number) => text.slice(0, Math.max(0, count))),
  'static right(String?,int):String': lenient((text, count: number) => (count > 0 ? text.slice(-count) : '')),
  'static substring(String?,int):String': lenient((text, start: number) => text.slice(start)),
  'static substring(String?,int,int):String': lenient((text, start: number, end: number) =>
    text.slice(start, end),
  ),
  'static substringBefore(String?,String):String': lenient((text, mark: string) =>
    mark ? text.split(mark)[0] : '',
  ),
  'static substringAfter(String?,String):String': lenient((text, mark: string) =>
    text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '',
  ),
  ...Object.fromEntries(
    ['', ',char', ',String?'].flatMap((filler) => [
      [`static leftPad(String?,int${filler}):String`, padded('padStart')],
      [`static rightPad(String?,int${filler}):String`, padded('padEnd')],
    ]),
  ),
};
