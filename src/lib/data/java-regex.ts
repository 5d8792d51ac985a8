import { UserError } from './errors';
import { translateRegex, type Translation } from './regex/translate';

export interface RegexMatch {
  readonly start: number;
  readonly end: number;
  /** Numbered as in Java: 0 is the whole match, and a group that took no part is null. */
  readonly groups: readonly (string | null)[];
}

/** A pattern that matches just this text. */
export function quoteRegex(text: string): string {
  return text.replace(/[^\w\x80-\uffff]/g, '\\$&');
}

/** A regular expression in Java's syntax. A fault, or a feature that is not supported, throws `UserError`. */
export class JavaRegex {
  private readonly translation: Translation;
  private readonly anywhere: RegExp;
  private readonly whole: RegExp;
  private lastReplacement = { java: '', native: '' };

  /** `flags` are Java's letters: `i`, `d`, `m`, `s`, `u`, `x` and `U`. */
  constructor(pattern: string, flags = '') {
    this.translation = translateRegex(pattern, flags);
    const { source, flags: jsFlags } = this.translation;
    this.anywhere = new RegExp(source, `g${jsFlags}`);
    this.whole = new RegExp(`^(?:${source})$`, jsFlags);
  }

  get groupCount(): number {
    return this.translation.groupCount;
  }

  /** Whether all of the text matches. */
  matches(text: string): boolean {
    return this.whole.test(text);
  }

  matchWhole(text: string): RegexMatch | null {
    const match = this.whole.exec(text);
    return match && this.describe(match);
  }

  findAll(text: string): RegexMatch[] {
    return Array.from(text.matchAll(this.anywhere), (match) => this.describe(match));
  }

  /** In `replacement`, `$1` and `${name}` stand for groups, and a backslash quotes the next character. */
  replaceAll(text: string, replacement: string): string {
    if (replacement !== this.lastReplacement.java) {
      // As in Java, a fault in the replacement shows only where there is a match.
      if (text.search(this.anywhere) < 0) return text;
      this.lastReplacement = { java: replacement, native: this.nativeReplacement(replacement) };
    }
    return text.replace(this.anywhere, this.lastReplacement.native);
  }

  private describe(match: RegExpExecArray): RegexMatch {
    const groups: (string | null)[] = [match[0]];
    for (let number = 1; number <= this.groupCount; number++)
      groups.push(match.groups![`g${number}`] ?? null);
    return { start: match.index, end: match.index + match[0].length, groups };
  }

  private nativeReplacement(replacement: string): string {
    const token = /\\([^])|\$\{(\w+)\}|\$(\d+)|[\\$]/g;
    return replacement.replace(token, (whole, quoted?: string, name?: string, digits = '') => {
      if (quoted !== undefined) return quoted === '$' ? '$$' : quoted;
      // Further digits belong to the number only while they name a group.
      let width = digits.length;
      while (width > 1 && Number(digits.slice(0, width)) > this.groupCount) width--;
      const number = name ? this.translation.groupNumbers.get(name) : parseInt(digits.slice(0, width));
      if (number === undefined || !(number <= this.groupCount)) {
        throw new UserError(
          `In the replacement '${replacement}', ${whole} names no group. Put \\ before a plain $ or \\.`,
        );
      }
      return (number === 0 ? '$&' : `$<g${number}>`) + digits.slice(width);
    });
  }
}
