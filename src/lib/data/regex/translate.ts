// Rewrites a Java pattern for the u flag. Java's flags are spelled out, since Node 20 cannot scope them.
import { UserError } from '../errors';
import { caselessSet, namedSet, rangeSet, shorthandSet } from './character-sets';

export interface Translation {
  /** Java's group 1 is named `g1`, because atomic groups need groups of their own. */
  readonly source: string;
  readonly flags: string;
  readonly groupCount: number;
  readonly groupNumbers: ReadonlyMap<string, number>;
}

/** Some characters: `set` goes inside brackets, and `pattern` matches one character by itself. */
type Characters = { set: string } | { pattern: string };

const CONTROL_ESCAPES: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const REFUSED_ESCAPES: Readonly<Record<string, string>> = {
  G: '\\G (the end of the last match)',
  X: '\\X (a grapheme cluster)',
  N: '\\N (a character by its name)',
};
const LINE_ENDS = '\\n\\r\\x85\\u2028\\u2029';
const NOT_WITHIN_CRLF = '(?!(?<=\\r)\\n)';

function asPattern(characters: Characters): string {
  return 'set' in characters ? `[${characters.set}]` : characters.pattern;
}

function negate(characters: Characters): Characters {
  return { pattern: 'set' in characters ? `[^${characters.set}]` : `(?:(?!${characters.pattern})[^])` };
}

function union(members: readonly Characters[]): Characters {
  if (members.length === 1) return members[0];
  if (members.every((member) => 'set' in member)) return { set: members.map(({ set }) => set).join('') };
  // As a lookahead, so that members which overlap give nothing to backtrack into.
  return { pattern: `(?:(?=${members.map(asPattern).join('|')})[^])` };
}

function expandQuotes(pattern: string): string {
  return pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (escape, quoted?: string) =>
    quoted === undefined
      ? escape
      : Array.from(quoted, (part) => `\\x{${part.codePointAt(0)!.toString(16)}}`).join(''),
  );
}

class Translator {
  private readonly text: string;
  private at = 0;
  private groupCount = 0;
  private atomicCount = 0;
  private lookingBehind = false;
  private readonly groupNumbers = new Map<string, number>();
  private heedsCase = false;
  private hasCaselessReference = false;

  constructor(
    private readonly pattern: string,
    private flags: string,
  ) {
    this.text = expandQuotes(pattern);
  }

  translate(): Translation {
    const source = this.alternatives();
    if (this.at < this.text.length) this.invalid('a ) has no (');
    if (this.hasCaselessReference && this.heedsCase) this.refuse('a back reference that alone ignores case');
    const { groupCount, groupNumbers } = this;
    return { source, flags: this.hasCaselessReference ? 'iu' : 'u', groupCount, groupNumbers };
  }

  private invalid(reason: string): never {
    throw new UserError(`The regular expression '${this.pattern}' is not valid: ${reason}`);
  }

  private refuse(feature: string): never {
    throw new UserError(`The regular expression '${this.pattern}' uses ${feature}, which is not supported`);
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** `form` must be sticky. */
  private take(form: RegExp): RegExpExecArray | null {
    form.lastIndex = this.at;
    const match = form.exec(this.text);
    if (match) this.at = form.lastIndex;
    return match;
  }

  private skipComments(): void {
    if (this.has('x')) this.take(/(?:[ \t-\r]|#.*)*/y);
  }

  private alternatives(): string {
    let source = '';
    for (this.skipComments(); this.at < this.text.length && this.text[this.at] !== ')'; this.skipComments()) {
      source += this.take(/\|/y) ? '|' : this.repeated(this.atom());
    }
    return source;
  }

  private repeated(atom: string): string {
    this.skipComments();
    const [, count, manner] = this.take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
    if (count === undefined) return atom;
    const [min, max] = count.match(/\d+/g) ?? [];
    if (Number(min) > Number(max)) this.invalid(`${count} counts backwards`);
    return manner === '+' ? this.atomic(`(?:${atom})${count}`) : `(?:${atom})${count}${manner}`;
  }

  private atomic(source: string): string {
    if (this.lookingBehind) this.refuse('an atomic group or possessive quantifier within a lookbehind');
    const name = `a${++this.atomicCount}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private atom(): string {
    const lineEnds = this.has('d') ? '\\n' : LINE_ENDS;
    const outsideCrLf = this.has('d') ? '' : NOT_WITHIN_CRLF;
    const symbol = this.take(/[.^$(*+?{[]/y)?.[0];
    switch (symbol) {
      case undefined:
        return (
          this.anchor() ?? this.reference() ?? asPattern(this.escapedSet() ?? this.range(this.character()))
        );
      case '.':
        return this.has('s') ? '[^]' : `[^${lineEnds}]`;
      case '^':
        return this.has('m') ? `(?<![^${lineEnds}])${outsideCrLf}(?=[^])` : '^';
      case '$':
        return this.has('m') ? `(?![^${lineEnds}])${outsideCrLf}` : this.endOfLastLine();
      case '(':
        return this.group();
      case '[':
        return asPattern(this.characterClass());
      default:
        return this.invalid(`${symbol} has nothing to repeat. Write \\${symbol} for the character itself.`);
    }
  }

  private endOfLastLine(): string {
    return this.has('d') ? '(?=\\n?$)' : `(?=(?:\\r\\n|[${LINE_ENDS}])?$)${NOT_WITHIN_CRLF}`;
  }

  private anchor(): string | undefined {
    if (this.take(/\\b\{g\}/y)) this.refuse('\\b{g} (a grapheme boundary)');
    const letter = this.take(/\\([AzZRbB])/y)?.[1];
    if (letter === undefined) return undefined;
    if (this.has('U') && /b/i.test(letter)) {
      const word = `[${shorthandSet('w', true)}]`;
      const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
      return letter === 'b' ? `(?:${boundary})` : `(?!${boundary})`;
    }
    return (
      { A: '^', z: '$', Z: this.endOfLastLine(), R: `(?:\\r\\n|[\\v\\f${LINE_ENDS}])` }[letter] ??
      `\\${letter}`
    );
  }

  private reference(): string | undefined {
    const [, digit, name] = this.take(/\\(?:([1-9])|k<(\w+)>)/y) ?? [];
    if (digit === undefined && name === undefined) return undefined;
    let number = digit ? Number(digit) : (this.groupNumbers.get(name) ?? Infinity);
    // Further digits belong to it only while they name a group.
    while (
      digit &&
      /\d/.test(this.text[this.at]) &&
      number * 10 + Number(this.text[this.at]) <= this.groupCount
    ) {
      number = number * 10 + Number(this.text[this.at++]);
    }
    if (number > this.groupCount) this.invalid(`no group ${digit ?? name} comes before the reference to it`);
    this.hasCaselessReference ||= this.has('i');
    this.heedsCase ||= !this.has('i');
    return `\\k<g${number}>`;
  }

  private group(): string {
    const { flags, lookingBehind } = this;
    let opening = this.take(/\?(?:<?[=!]|>)/y)?.[0];
    const change = opening ? null : this.take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y);
    if (change) {
      const [, on, off = '', end] = change;
      if (/[^idmsuxU]/.test(on + off)) this.refuse(`the flag ${/[^idmsuxU]/.exec(on + off)}`);
      this.flags = [...flags, ...on].filter((flag) => !off.includes(flag)).join('');
      if (end === ')') return '';
      opening = '?:';
    } else if (opening) {
      if (opening !== '?>') this.lookingBehind = opening[1] === '<';
    } else {
      const name = this.take(/\?<([a-zA-Z][a-zA-Z0-9]*)>/y)?.[1];
      if (this.text[this.at] === '?') this.invalid('(? starts no kind of group here');
      opening = `?<g${++this.groupCount}>`;
      if (name && this.groupNumbers.has(name)) this.invalid(`two groups are named ${name}`);
      if (name) this.groupNumbers.set(name, this.groupCount);
    }
    const inside = this.alternatives();
    if (!this.take(/\)/y)) this.invalid('a ( is not closed');
    [this.flags, this.lookingBehind] = [flags, lookingBehind];
    return opening === '?>' ? this.atomic(inside) : `(${opening}${inside})`;
  }

  private characterClass(): Characters {
    const negated = this.take(/\^/y);
    const operands: Characters[][] = [[]];
    // A ] that comes first is itself.
    for (let first = true; this.skipComments(), first || !this.take(/\]/y); first = false) {
      if (this.at >= this.text.length) this.invalid('a [ is not closed');
      if (this.take(/&&/y)) operands.push([]);
      else operands.at(-1)!.push(this.classMember());
    }
    const unions = operands.filter((members) => members.length > 0).map(union);
    const last = unions.pop() ?? this.invalid('&& has nothing on either side');
    const conditions = unions.map((operand) => `(?=${asPattern(operand)})`).join('');
    const all = conditions === '' ? last : { pattern: `(?:${conditions}${asPattern(last)})` };
    return negated ? negate(all) : all;
  }

  private classMember(): Characters {
    if (this.take(/\[/y)) return this.characterClass();
    const set = this.escapedSet();
    if (set) return set;
    const first = this.character();
    const last = this.take(/-(?=[^[\]])/y) ? this.character() : first;
    if (last < first) this.invalid('a range of characters runs backwards');
    return this.range(first, last);
  }

  private range(first: number, last = first): Characters {
    const foldsAll = this.has('u') || this.has('U');
    const lastFolded = !this.has('i') ? -1 : foldsAll ? Infinity : 0x7f;
    const character = String.fromCodePoint(first);
    this.heedsCase ||=
      !this.has('i') && (first !== last || character.toLowerCase() !== character.toUpperCase());
    return { set: rangeSet(first, last, lastFolded) };
  }

  private escapedSet(): Characters | undefined {
    const [, shorthand, property, longName, shortName] =
      this.take(/\\(?:([dswhvDSWHV])|([pP])(?:\{([^}]*)\}|(.)))/y) ?? [];
    const letter = shorthand ?? property;
    if (letter === undefined) return undefined;
    const name = longName ?? shortName;
    const set = shorthand ? shorthandSet(letter.toLowerCase(), this.has('U')) : namedSet(name, this.has('U'));
    if (set === undefined) return this.refuse(`the character class \\${letter}{${name}}`);
    const characters = { set: this.has('i') ? caselessSet(set) : set };
    return letter < 'a' ? negate(characters) : characters;
  }

  private character(): number {
    const pair = this.take(/\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0)!;
    const hex = this.take(
      /\\(?:x\{((?:10|[\da-fA-F])?[\da-fA-F]{1,4})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4}))/y,
    );
    if (hex) return parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    const [, octal, control] = this.take(/\\(?:0([0-3]?[0-7]{1,2})|c([^]))/y) ?? [];
    if (octal ?? control) return octal ? parseInt(octal, 8) : control.charCodeAt(0) ^ 0x40;
    const [, backslash, character] = this.take(/(\\?)([^])/uy)!;
    if (!backslash && character === '\\') this.invalid('it ends in a lone \\');
    if (!backslash || !/[a-zA-Z\d]/.test(character)) return character.codePointAt(0)!;
    if (character in REFUSED_ESCAPES) this.refuse(REFUSED_ESCAPES[character]);
    return CONTROL_ESCAPES[character] ?? this.invalid(`\\${character} means nothing here`);
  }
}

/** `flags` are Java's letters, as they would stand in `(?…)`. */
export function translateRegex(pattern: string, flags = ''): Translation {
  return new Translator(pattern, flags).translate();
}
