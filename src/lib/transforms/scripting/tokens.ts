// The reader of tokens under the parsers of formulas and of Java expressions.
import { CodeError } from '$lib/formats/script/code-error';

export interface Token {
  /** The name of the pattern's group that matched, or `end`. */
  readonly kind: string;
  readonly text: string;
  readonly start: number;
}

const DEEPEST = 300;

export class Tokens {
  private readonly tokens: Token[] = [];
  private index = 0;
  private depth = 0;

  /** `pattern` is sticky, with a named group for each kind. The kind `space` is dropped. */
  constructor(source: string, pattern: RegExp) {
    for (let start = 0; start < source.length; start = pattern.lastIndex) {
      pattern.lastIndex = start;
      const match = pattern.exec(source);
      if (!match) {
        const isOpening = `"'[`.includes(source[start]);
        throw new CodeError(
          isOpening ? `This ${source[start]} is never closed` : `'${source[start]}' is not expected here`,
          start,
        );
      }
      const kind = Object.keys(match.groups!).find((name) => match.groups![name] !== undefined)!;
      if (kind !== 'space') this.tokens.push({ kind, text: match[0], start });
    }
    this.tokens.push({ kind: 'end', text: '', start: source.length });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** Takes the next token if it is one of these. */
  take(...texts: readonly string[]): Token | undefined {
    return texts.includes(this.peek().text) ? this.next() : undefined;
  }

  /** The empty text stands for the end. */
  expect(text: string): void {
    if (!this.take(text)) throw this.unexpected(text && `'${text}'`);
  }

  unexpected(wanted: string): CodeError {
    const { text, start } = this.peek();
    if (!wanted) return new CodeError(`'${text}' is not expected here`, start);
    return new CodeError(
      text ? `Expected ${wanted}, but found '${text}'` : `Expected ${wanted} at the end`,
      start,
    );
  }

  /** Items between commas, up to and with `close`. */
  list<T>(close: string, item: () => T): T[] {
    if (this.take(close)) return [];
    const items = [item()];
    while (this.take(',')) items.push(item());
    this.expect(close);
    return items;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > DEEPEST) throw new CodeError('It is nested too deeply', this.peek().start);
    const result = parse();
    this.depth--;
    return result;
  }
}
