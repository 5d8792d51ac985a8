// Codes for how English words sound, in the variants that Hop gives.
import { ValueError } from '$lib/data/errors';
import { doubleMetaphone as fullDoubleMetaphone } from 'double-metaphone';

const CODE_LENGTH = 4;

// The digit of each letter from A to Z.
const SOUNDEX_DIGITS = '01230120022455012623010202';
const REFINED_DIGITS = '01360240043788015936020505';

function lettersOf(text: string): string {
  return text.replace(/\P{L}/gu, '').toUpperCase();
}

function digitsOf(letters: string, digits: string): string {
  return letters.replace(/[^]/g, (letter) => digits[letter.charCodeAt(0) - 0x41] ?? '?');
}

export function soundex(text: string): string {
  const letters = lettersOf(text);
  if (letters === '') return '';
  // H and W do not part two letters of one sound.
  const heard = letters[0] + letters.slice(1).replace(/[HW]/g, '');
  const digits = digitsOf(heard, SOUNDEX_DIGITS).replace(/(\d)\1+/g, '$1');
  const rest = digits
    .slice(1)
    .replaceAll('0', '')
    .slice(0, CODE_LENGTH - 1);
  if ((digits[0] + rest).includes('?'))
    throw new ValueError(`Soundex has no code for ${/[^A-Z]/.exec(letters)}`);
  return (letters[0] + rest).padEnd(CODE_LENGTH, '0');
}

export function refinedSoundex(text: string): string {
  const letters = lettersOf(text);
  return (
    letters.slice(0, 1) +
    digitsOf(letters, REFINED_DIGITS)
      .replace(/(\d)\1+/g, '$1')
      .replaceAll('?', '')
  );
}

/** Philips's rules of 1990. The first that fits at a place gives its sound, and passes over what it matched. */
const METAPHONE_RULES: readonly (readonly [RegExp, string])[] = [
  [/([^C])(?<=\1\1)/y, ''],
  [/^[AEIOU]/y, '$&'],
  [/(?<=M)B$/y, ''],
  [/(?<=S)C(?=[EIY])/y, ''],
  [/C(?=IA)/y, 'X'],
  [/C(?=[EIY])/y, 'S'],
  [/(?<=S)C/y, 'K'],
  [/C(?=H)/y, 'X'],
  [/[CQ]|(?<!C)K/y, 'K'],
  [/DG[EIY]/y, 'J'],
  [/D/y, 'T'],
  [/G(?=H(?![AEIOU]))|(?<=[^])G(?=N)/y, ''],
  [/G(?=[EIY])/y, 'J'],
  [/G/y, 'K'],
  [/(?<![CSPTG])H(?=[AEIOU])|[WY](?=[AEIOU])|[BFJLMNR]/y, '$&'],
  [/P(?=H)|V/y, 'F'],
  [/[ST](?=I[AO])|S(?=H)/y, 'X'],
  [/T(?=CH)/y, ''],
  [/T(?=H)/y, '0'],
  [/[PST]/y, '$&'],
  [/X/y, 'KS'],
  [/Z/y, 'S'],
  [/[^]/y, ''],
];

export function metaphone(text: string): string {
  if (text.length === 1) return text.toUpperCase();
  const word = text
    .toUpperCase()
    .replace(/^(?:[KGP](?=N)|A(?=E)|W(?=R))/, '')
    .replace(/^WH/, 'W');
  const start = /^x/i.test(text) ? `S${word.slice(1)}` : word;
  let code = '';
  for (let at = 0; at < start.length && code.length < CODE_LENGTH;) {
    for (const [rule, sound] of METAPHONE_RULES) {
      rule.lastIndex = at;
      if (!rule.test(start)) continue;
      code += sound === '$&' ? start[at] : sound;
      at = rule.lastIndex;
      break;
    }
  }
  return code.slice(0, CODE_LENGTH);
}

export function doubleMetaphone(text: string): string | null {
  // The library would hear É and the like as vowels.
  const word = text
    .trim()
    .toUpperCase()
    .replace(/[^\0-\x7fÇÑ]/g, '?');
  return word === '' ? null : fullDoubleMetaphone(word)[0].slice(0, CODE_LENGTH);
}
