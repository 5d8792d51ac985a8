// Java's named sets of characters, as the insides of a JavaScript class with the u flag.

const UNICODE_WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}';
const UNICODE_GRAPH = '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}';

/** By name: in ASCII, and with the U flag. */
const POSIX: Readonly<Record<string, readonly [string, string]>> = {
  lower: ['a-z', '\\p{Lowercase}'],
  upper: ['A-Z', '\\p{Uppercase}'],
  ascii: ['\\0-\\x7f', '\\0-\\x7f'],
  alpha: ['a-zA-Z', '\\p{Alphabetic}'],
  digit: ['0-9', '\\p{Nd}'],
  alnum: ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}'],
  punct: ['!-\\/:-@\\[-`\\{-~', '\\p{P}'],
  graph: ['!-~', UNICODE_GRAPH],
  print: [' -~', `${UNICODE_GRAPH}\\p{Zs}`],
  blank: [' \\t', '\\p{Zs}\\t'],
  cntrl: ['\\0-\\x1f\\x7f', '\\p{Cc}'],
  xdigit: ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}'],
  space: [' \\t-\\r', '\\p{White_Space}'],
  word: ['a-zA-Z0-9_', UNICODE_WORD],
};

const PROPERTIES: Readonly<Record<string, string>> = {
  alphabetic: '\\p{Alphabetic}',
  ideographic: '\\p{Ideographic}',
  letter: '\\p{L}',
  lowercase: '\\p{Lowercase}',
  uppercase: '\\p{Uppercase}',
  titlecase: '\\p{Lt}',
  punctuation: '\\p{P}',
  control: '\\p{Cc}',
  whitespace: '\\p{White_Space}',
  hexdigit: '\\p{Nd}\\p{Hex_Digit}',
  ld: '\\p{L}\\p{Nd}',
  l1: '\\0-\\xff',
  all: '\\0-\\u{10ffff}',
  javalowercase: '\\p{Lowercase}',
  javauppercase: '\\p{Uppercase}',
  javaalphabetic: '\\p{Alphabetic}',
  javaletter: '\\p{L}',
  javadigit: '\\p{Nd}',
  javaletterordigit: '\\p{L}\\p{Nd}',
  javaspacechar: '\\p{Z}',
  javaisocontrol: '\\p{Cc}',
  javawhitespace: '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
};

// JavaScript knows no blocks, so only these can be named.
const BLOCKS: Readonly<Record<string, string>> = {
  basiclatin: '\\0-\\x7f',
  latin1supplement: '\\x80-\\xff',
  latinextendeda: '\\u0100-\\u017f',
  latinextendedb: '\\u0180-\\u024f',
  combiningdiacriticalmarks: '\\u0300-\\u036f',
  greek: '\\u0370-\\u03ff',
  cyrillic: '\\u0400-\\u04ff',
  hebrew: '\\u0590-\\u05ff',
  arabic: '\\u0600-\\u06ff',
  devanagari: '\\u0900-\\u097f',
  thai: '\\u0e00-\\u0e7f',
  generalpunctuation: '\\u2000-\\u206f',
  currencysymbols: '\\u20a0-\\u20cf',
  hiragana: '\\u3040-\\u309f',
  katakana: '\\u30a0-\\u30ff',
  cjkunifiedideographs: '\\u4e00-\\u9fff',
  hangulsyllables: '\\uac00-\\ud7af',
  emoticons: '\\u{1f600}-\\u{1f64f}',
};

/** For `\d`, `\s`, `\w`, `\h` and `\v`. */
export function shorthandSet(letter: string, unicode: boolean): string | undefined {
  if (letter === 'h') return ' \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000';
  if (letter === 'v') return '\\n-\\r\\x85\\u2028\\u2029';
  const name = { d: 'digit', s: 'space', w: 'word' }[letter];
  return name && POSIX[name][Number(unicode)];
}

function ifKnown(property: string): string | undefined {
  if (!/^[\w=]+$/.test(property)) return undefined;
  try {
    return new RegExp(`\\p{${property}}`, 'u').source;
  } catch {
    return undefined;
  }
}

function entry<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  const key = name.toLowerCase().replace(/[ _-]/g, '');
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

function script(name: string): string | undefined {
  return ifKnown(`Script=${name.toLowerCase().replace(/(?<=^|_)./g, (first) => first.toUpperCase())}`);
}

/** For `\p{name}`. */
export function namedSet(name: string, unicode: boolean): string | undefined {
  const [, key, value] = /^(?:(\w+)=)?(.*)$/s.exec(name)!;
  if (/^(sc|script)$/i.test(key)) return script(value);
  if (/^(blk|block)$/i.test(key)) return entry(BLOCKS, value);
  if (name.startsWith('In')) return entry(BLOCKS, name.slice(2));
  const bare = value.replace(/^Is/, '');
  const posix = entry(POSIX, bare)?.[Number(unicode || bare !== value)];
  return posix ?? entry(PROPERTIES, bare) ?? ifKnown(bare) ?? script(bare);
}

/** The set as it is when case is ignored. */
export function caselessSet(set: string): string {
  if (set === 'a-z' || set === 'A-Z') return 'a-zA-Z';
  if (/^\\p\{L[ult]\}$/.test(set)) return '\\p{LC}';
  return /^\\p\{(Lower|Upper)case\}$/.test(set) ? '\\p{Cased}' : set;
}

function escapeCodePoint(code: number): string {
  const character = String.fromCodePoint(code);
  return /[a-zA-Z]/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

const LAST_CASED = 0x1e943;

/** A range of characters, with the other cases of those up to `lastFolded`. */
export function rangeSet(first: number, last: number, lastFolded: number): string {
  let set = first === last ? escapeCodePoint(first) : `${escapeCodePoint(first)}-${escapeCodePoint(last)}`;
  for (let code = first; code <= Math.min(last, lastFolded, LAST_CASED); code++) {
    const character = String.fromCodePoint(code);
    for (const other of [character.toUpperCase(), character.toLowerCase()]) {
      const otherCode = other.codePointAt(0)!;
      if (other.length === character.length && (otherCode < first || otherCode > last))
        set += escapeCodePoint(otherCode);
    }
  }
  return set;
}
