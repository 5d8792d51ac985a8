// The answers are those of Java 25's Pattern.
import { JavaRegex, quoteRegex } from '$lib/data/java-regex';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test.each([
  ['a(?i)b', 'aB Ab', [['aB']]],
  ['(?i:a)b', 'Ab AB', [['Ab']]],
  ['(?i)é[a-c]', 'ÉB éB', [['éB']]],
  ['(?iu)é', 'É', [['É']]],
  ['(?i)(a)\\1', 'aA', [['aA', 'a']]],
  ['\\Qa.b\\E+', 'a.bb axb', [['a.bb']]],
  ['(?x) a b # note', 'ab', [['ab']]],
  ['a.b', 'a\u0085b a-b', [['a-b']]],
  ['(?s)a.b', 'a\nb', [['a\nb']]],
  ['a$', 'a\n', [['a']]],
  ['a\\z', 'a\n', []],
  ['\\Aa\\Z', 'a\r\n', [['a']]],
  ['(?m)^.$', 'a\r\nb', [['a'], ['b']]],
  ['\\s', '\u00a0 ', [[' ']]],
  ['\\h', '\u00a0\n', [['\u00a0']]],
  ['\\R', '\r\n\n', [['\r\n'], ['\n']]],
  ['\\w+', 'été', [['t']]],
  ['(?U)\\b\\w+\\b', 'été', [['été']]],
  ['\\p{Punct}+', 'a[$]«', [['[$]']]],
  ['\\p{IsGreek}\\pL', 'aβé', [['βé']]],
  ['\\p{InCombiningDiacriticalMarks}', 'é', [['́']]],
  ['[a-z&&[^aeiou]]+', 'stream', [['str'], ['m']]],
  ['[^a[\\d]]+', 'ab1c', [['b'], ['c']]],
  ['[\\w-.]+', 'a-b.c d', [['a-b.c'], ['d']]],
  ['[]a]+}', 'a]}', [['a]}']]],
  ['a*+a', 'aaa', []],
  ['(?>a|ab)(c)(d)?', 'abc ac', [['ac', 'c', null]]],
  ['(?<n>\\d)\\k<n>', '1 22', [['22', '2']]],
  ['\\x{1F600}\\u00e9\\0101\\_', '😀éA_', [['😀éA_']]],
  ['(?<!\\\\);', 'a\\;b;', [[';']]],
])('%s finds in %j the groups %j', (pattern, text, found) => {
  expect(new JavaRegex(pattern).findAll(text).map(({ groups }) => groups)).toEqual(found);
});

test('a whole match tries every alternative', () => {
  const regex = new JavaRegex('a|(ab)');
  expect(['ab', 'abc'].map((text) => regex.matches(text))).toEqual([true, false]);
  expect(regex.matchWhole('ab').groups).toEqual(['ab', 'ab']);
});

test("a replacement has Java's syntax", () => {
  const regex = new JavaRegex('(?<year>\\d++)-(\\d+)');
  expect(regex.replaceAll('on 2024-02.', '$2/${year} \\$ $10')).toBe('on 02/2024 $ 20240.');
  expect(() => regex.replaceAll('1-2', '$3')).toThrow('$3 names no group');
});

test('quoted text matches itself', () => {
  fc.assert(fc.property(fc.string(), (text) => new JavaRegex(quoteRegex(text)).matches(text)));
});

test.each([
  ['\\Ga', 'uses \\G'],
  ['\\p{InTagalog}', 'uses the character class'],
  ['(?<=a++)b', 'within a lookbehind'],
  ['(a', 'not closed'],
  ['[a', 'not closed'],
  ['a)', 'has no ('],
  ['*a', 'nothing to repeat'],
  ['\\y', 'means nothing'],
  ['\\2(a)', 'no group 2'],
  ['[z-a]', 'backwards'],
])('%s is refused: %s', (pattern, reason) => {
  expect(() => new JavaRegex(pattern)).toThrow(reason);
});
