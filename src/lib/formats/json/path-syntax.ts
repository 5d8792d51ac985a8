// JSONPath in the dialect of Jayway's library, which Hop uses. No JavaScript library has it.
import { UserError } from '$lib/data/errors';
import { JavaRegex } from '$lib/data/java-regex';
import { DocumentError } from '../text/text-pieces';
import { PATH_FUNCTIONS } from './path-functions';
import { OPERATORS } from './path-operators';
import { JsonScanner } from './scanner';
import type { Json } from './value';

export type Step =
  | { readonly kind: 'keys'; readonly keys: readonly string[] }
  | { readonly kind: 'indexes'; readonly indexes: readonly number[] }
  | { readonly kind: 'slice'; readonly from?: number; readonly to?: number }
  | { readonly kind: 'filter'; readonly test: Test }
  | { readonly kind: 'function'; readonly name: string; readonly parameters: readonly Operand[] }
  | { readonly kind: 'all' | 'descend' };

export interface JsonPath {
  /** Whether it starts at `@`. */
  readonly isRelative: boolean;
  readonly steps: readonly Step[];
}

export type Operand = { readonly path: JsonPath } | { readonly value: Json | JavaRegex };

export type Test =
  | { readonly kind: 'and' | 'or' | 'not'; readonly tests: readonly Test[] }
  | { readonly kind: 'exists'; readonly operand: Operand }
  | { readonly kind: 'compare'; readonly left: Operand; readonly operator: string; readonly right: Operand };

const MAX_LENGTH = 2000;
const MAX_DEPTH = 50;

export function parsePath(text: string): JsonPath {
  const path = text.trim();
  if (path === '') throw new UserError('A path is blank.');
  if (path.length > MAX_LENGTH) throw new UserError(`A path has more than ${MAX_LENGTH} characters.`);
  const reader = new PathReader(/^[$@]/.test(path) ? path : `$.${path}`);
  return reader.whole();
}

class PathReader {
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  whole(): JsonPath {
    const path = this.path();
    if (this.at < this.text.length) this.refuse();
    return path;
  }

  private path(): JsonPath {
    const isRelative = this.expect(/[$@]/y) === '@';
    const steps: Step[] = [];
    for (let dots; (dots = this.match(/\.\.?|(?=\[)/y)) !== undefined;) {
      if (dots === '..') steps.push({ kind: 'descend' });
      steps.push(this.match(/\[\s*/y) ? this.bracket() : this.member());
    }
    return { isRelative, steps };
  }

  private member(): Step {
    if (this.match(/\*/y)) return { kind: 'all' };
    const name = this.expect(this.depth > 0 ? /[^\s.[\](),<>=!~&|]+/y : /[^\s.[(]+/y);
    if (!this.match(/\(\s*/y)) return { kind: 'keys', keys: [name] };
    if (!Object.hasOwn(PATH_FUNCTIONS, name)) this.refuse(`there is no function ${name}()`);
    const parameters = this.match(/\)/y)
      ? []
      : this.listOf(() => this.nested(() => this.operand()), /\s*\)/y);
    return { kind: 'function', name, parameters };
  }

  private bracket(): Step {
    const close = /\s*\]/y;
    if (this.match(/\*\s*\]/y)) return { kind: 'all' };
    if (this.match(/\?\s*(?=\()/y)) {
      const test = this.term();
      this.expect(close);
      return { kind: 'filter', test };
    }
    if (/["']/.test(this.text[this.at] ?? ''))
      return { kind: 'keys', keys: this.listOf(() => this.key(), close) };
    const slice = this.match(/(-?\d+)?\s*:\s*(-?\d+)?\s*\]/y);
    if (!slice) return { kind: 'indexes', indexes: this.listOf(() => Number(this.expect(/-?\d+/y)), close) };
    const [from, to] = slice.split(':').map((part) => (/\d/.test(part) ? parseInt(part) : undefined));
    return { kind: 'slice', from, to };
  }

  private key(): string {
    const quoted = this.expect(/'(\\.|[^'\\])*'|"(\\.|[^"\\])*"/y);
    return quoted
      .slice(1, -1)
      .replace(/\\(u[\da-fA-F]{4}|.)/g, (_, escape: string) =>
        escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : escape,
      );
  }

  private either(): Test {
    const both = (): Test => ({ kind: 'and', tests: this.separated(() => this.term(), /\s*&&/y) });
    return { kind: 'or', tests: this.separated(both, /\s*\|\|/y) };
  }

  private term(): Test {
    return this.nested(() => {
      if (this.match(/\s*!/y)) return { kind: 'not', tests: [this.term()] };
      if (this.match(/\s*\(/y)) {
        const test = this.either();
        this.expect(/\s*\)/y);
        return test;
      }
      const left = this.operand();
      const operator = this.match(/\s*([=!<>~]+|[a-zA-Z]+)/y)
        ?.trim()
        .toLowerCase();
      if (!operator) return { kind: 'exists', operand: left };
      if (!Object.hasOwn(OPERATORS, operator)) this.refuse(`there is no operator ${operator}`);
      return { kind: 'compare', left, operator, right: this.operand() };
    });
  }

  private operand(): Operand {
    this.match(/\s*/y);
    if (/[$@]/.test(this.text[this.at] ?? '')) return { path: this.path() };
    const pattern = this.match(/\/(\\.|[^/\\])*\/[a-zA-Z]*/y);
    if (pattern) {
      const end = pattern.lastIndexOf('/');
      return { value: new JavaRegex(pattern.slice(1, end), pattern.slice(end + 1)) };
    }
    if (/["']/.test(this.text[this.at] ?? '')) return { value: this.key() };
    const word = this.match(/[\w.+-]+/y);
    const scanner = new JsonScanner(word ?? this.text.slice(this.at), true);
    try {
      const value = scanner.value();
      if (!word) this.at += scanner.at;
      return { value };
    } catch (error) {
      if (error instanceof DocumentError) this.refuse();
      throw error;
    }
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > MAX_DEPTH) this.refuse('it is nested too deep');
    const result = read();
    this.depth--;
    return result;
  }

  private listOf<T>(read: () => T, close: RegExp): T[] {
    const items = this.separated(read, /\s*,\s*/y);
    this.expect(close);
    return items;
  }

  private separated<T>(read: () => T, separator: RegExp): T[] {
    const items = [read()];
    while (this.match(separator)) items.push(read());
    return items;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private expect(pattern: RegExp): string {
    return this.match(pattern) ?? this.refuse();
  }

  private refuse(
    reason = `see character ${this.at + 1}. A key with spaces or dots goes in brackets: ['a b']`,
  ): never {
    throw new UserError(`'${this.text}' is not a JSONPath: ${reason}.`);
  }
}
