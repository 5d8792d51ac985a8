// Reads JSON values from text that may stop short. JSON.parse cannot stream, spoils integers past 2^53 and reorders
// keys. Like Hop's parser it takes keys without quotes, single quotes, and a comma after the last item.
import { excerpt } from '$lib/data/errors';
import { DocumentError, MAX_NESTING, nestingError } from '../text/text-pieces';
import { JsonNumber, type Json, type JsonObject } from './value';

/** Thrown where the text ends and more may come. */
export const NEEDS_MORE = Symbol('needs more');
export const END = -1;

const code = (character: string): number => character.charCodeAt(0);
export const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = Array.from('{}[]', code);
const [QUOTE, APOSTROPHE, BACKSLASH, COMMA, COLON, ZERO, NINE] = Array.from('"\'\\,:09', code);
const [SPACE, TAB, LF, CR, BYTE_ORDER_MARK] = Array.from(' \t\n\r\ufeff', code);

const WORD = /[^\s,:[\]{}"']*/y;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const SAFE_DIGITS = 15;
const WORDS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', new JsonNumber('NaN')],
]);
const ESCAPED: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export class JsonScanner {
  at = 0;
  line = 1;

  constructor(
    public text: string,
    /** Whether no more text will come. */
    public isComplete: boolean,
  ) {}

  /** The next character that is not white space, or `END`. */
  peek(): number {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      const next = text.charCodeAt(at);
      if (next === LF) this.line++;
      else if (next !== SPACE && next !== CR && next !== TAB && next !== BYTE_ORDER_MARK) {
        this.at = at;
        return next;
      }
    }
    this.at = text.length;
    if (this.isComplete) return END;
    throw NEEDS_MORE;
  }

  value(depth = 0): Json {
    const first = this.peek();
    if (first === QUOTE || first === APOSTROPHE) return this.string(first);
    if (first !== OPEN_OBJECT && first !== OPEN_ARRAY) return this.word();
    if (depth >= MAX_NESTING) throw nestingError(this.line);
    this.at++;
    if (first === OPEN_ARRAY) {
      const items: Json[] = [];
      while (this.hasItem(CLOSE_ARRAY, items.length === 0)) items.push(this.value(depth + 1));
      return items;
    }
    const members: JsonObject = new Map();
    while (this.hasItem(CLOSE_OBJECT, members.size === 0)) members.set(this.key(), this.value(depth + 1));
    return members;
  }

  /** Moves past the comma before an item, or past the bracket if there are no more. */
  hasItem(closing: number, isFirst: boolean): boolean {
    let next = this.peek();
    if (!isFirst && next !== closing) {
      if (next !== COMMA) this.refuse(`',' or '${String.fromCharCode(closing)}'`);
      this.at++;
      next = this.peek();
    }
    if (next === closing) this.at++;
    return next !== closing;
  }

  /** With its colon. */
  key(): string {
    const first = this.peek();
    const key =
      first === QUOTE || first === APOSTROPHE ? this.string(first) : this.bare() || this.refuse('a key');
    if (this.peek() !== COLON) this.refuse("':'");
    this.at++;
    return key;
  }

  private string(quote: number): string {
    const { text } = this;
    let string = '';
    let start = this.at + 1;
    for (let at = start; at < text.length; at++) {
      const next = text.charCodeAt(at);
      if (next === quote) {
        this.at = at + 1;
        return string + text.slice(start, at);
      }
      if (next === LF) this.line++;
      if (next !== BACKSLASH) continue;
      const letter = text[at + 1];
      const length = letter === 'u' ? 6 : 2;
      if (at + length > text.length) break;
      string += text.slice(start, at) + this.escaped(text.slice(at + 1, at + length));
      start = at + length;
      at = start - 1;
    }
    this.at = text.length;
    if (this.isComplete) this.refuse('the closing quote');
    throw NEEDS_MORE;
  }

  private escaped(escape: string): string {
    if ('"\'\\/'.includes(escape)) return escape;
    if (/^u[\da-fA-F]{4}$/.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
    if (Object.hasOwn(ESCAPED, escape)) return ESCAPED[escape];
    throw new DocumentError(`It is not JSON: '\\${escape}' is no escape.`, this.line);
  }

  private word(): Json {
    const { text, at: start } = this;
    let at = start;
    let whole = 0;
    for (let digit; (digit = text.charCodeAt(at)) >= ZERO && digit <= NINE; at++)
      whole = whole * 10 + digit - ZERO;
    const next = text.charCodeAt(at);
    const endsHere = next === COMMA || next === CLOSE_OBJECT || next === CLOSE_ARRAY;
    if (endsHere && at > start && at - start <= SAFE_DIGITS && text.charCodeAt(start) !== ZERO) {
      this.at = at;
      return whole;
    }
    const word = this.bare();
    if (NUMBER.test(word)) {
      const number = new JsonNumber(word);
      return number.isWhole && Number.isSafeInteger(+number) ? +number || 0 : number;
    }
    if (WORDS.has(word)) return WORDS.get(word) as Json;
    this.at = start;
    return this.refuse('a value');
  }

  private bare(): string {
    WORD.lastIndex = this.at;
    WORD.test(this.text);
    const word = this.text.slice(this.at, (this.at = WORD.lastIndex));
    if (this.at === this.text.length && !this.isComplete) throw NEEDS_MORE;
    return word;
  }

  private refuse(expected: string): never {
    const [found] = this.text.slice(this.at, this.at + 30).split(/[\r\n]/);
    const place = found ? `at '${excerpt(found)}'` : 'where the text ends';
    throw new DocumentError(`It is not JSON: ${expected} is expected ${place}.`, this.line);
  }
}

/** Exactly one value. */
export function parseJson(text: string): Json {
  const scanner = new JsonScanner(text, true);
  const value = scanner.value();
  if (scanner.peek() !== END)
    throw new DocumentError('It is not JSON: text follows its value.', scanner.line);
  return value;
}
