// How Fuzzy match compares two texts. Its Jaro scores are not those of Calculator, in Hop either.
import { UserError } from '$lib/data/errors';
import type { Value } from '$lib/data/value';
import { doubleMetaphone, metaphone, refinedSoundex, soundex } from '../text/phonetics';
import { damerauLevenshtein, levenshtein } from '../text/similarity';
import { DISTANCES, type FuzzySettings } from './fuzzy-match';

export interface Measure {
  /** The form in which a text is compared. Throws `ValueError`. */
  prepare(text: string): string;
  /** Higher is better, and undefined is no match. */
  rank(a: string, b: string): number | undefined;
  /** No rank can be higher. */
  readonly top: number;
  score(rank: number, prepared: string): Value;
}

const CODES = { metaphone, doublemataphone: doubleMetaphone, soundex, refinedsoundex: refinedSoundex };
const SIMILARITIES = { jaro, jarowinkler: jaroWinkler, pairsimilarity: pairSimilarity };

export function measureOf(settings: FuzzySettings): Measure {
  const { algorithm, caseSensitive, onlyBest } = settings;
  if (algorithm in CODES) {
    const code = CODES[algorithm as keyof typeof CODES];
    return {
      prepare: (text) => code(text) ?? '',
      rank: (a, b) => (a === b ? 0 : undefined),
      top: 0,
      score: (_, own) => own || null,
    };
  }
  const isDistance = DISTANCES.includes(algorithm);
  const least = boundOf(settings.least, 'Least score', 0);
  const most = boundOf(settings.most, 'Greatest score', isDistance ? 5 : 1);
  const heedsCase = caseSensitive && algorithm.endsWith('levenshtein');
  const prepare = heedsCase ? String : (text: string) => text.toLowerCase();
  if (isDistance) {
    const distance = algorithm === 'dameraulevenshtein' ? damerauLevenshtein : levenshtein;
    const rank = (a: string, b: string): number | undefined => {
      if (Math.abs(a.length - b.length) > most) return undefined;
      const edits = distance(a, b);
      return edits >= least && edits <= most ? -edits : undefined;
    };
    return { prepare, rank, top: -least, score: (best) => BigInt(-best) };
  }
  const similarity = SIMILARITIES[algorithm as keyof typeof SIMILARITIES];
  const rank = (a: string, b: string): number | undefined => {
    const score = similarity(a, b);
    return score >= least && score <= most && (score > 0 || !onlyBest) ? score : undefined;
  };
  return { prepare, rank, top: most, score: (best) => best };
}

function boundOf(text: string, label: string, whenEmpty: number): number {
  if (text.trim() === '') return whenEmpty;
  if (Number.isNaN(Number(text))) throw new UserError(`'${label}' must be a number, not '${text}'.`);
  return Number(text);
}

/** A character matches within half the length of the shorter text, and both texts must find as many matches. */
function jaro(a: string, b: string): number {
  const reach = (Math.min(a.length, b.length) >> 1) + 1;
  const [inA, inB] = [matched(a, b, reach), matched(b, a, reach)];
  const count = inA.length;
  if (count === 0 || count !== inB.length) return 0;
  const swaps = inA.filter((unit, index) => unit !== inB[index]).length >> 1;
  return (count / a.length + count / b.length + (count - swaps) / count) / 3;
}

/** The characters of `text` that find one of their own nearby in `other`. */
function matched(text: string, other: string, reach: number): string[] {
  const free: (string | undefined)[] = other.split('');
  return text.split('').filter((unit, index) => {
    const at = free.indexOf(unit, Math.max(index - reach, 0));
    if (at < 0 || at > index + reach) return false;
    free[at] = undefined;
    return true;
  });
}

function jaroWinkler(a: string, b: string): number {
  let prefix = 0;
  while (prefix < Math.min(4, a.length) && a[prefix] === b[prefix]) prefix++;
  const score = jaro(a, b);
  return score + prefix * 0.1 * (1 - score);
}

/** Dice's coefficient of the pairs of neighbouring letters within words. */
function pairSimilarity(a: string, b: string): number {
  const [own, others] = [a, b].map((text) => Array.from(text.matchAll(/(?=(\S\S))/g), ([, pair]) => pair));
  const total = own.length + others.length;
  const shared = own.filter((pair) => others.includes(pair) && others.splice(others.indexOf(pair), 1));
  return total === 0 ? 0 : (2 * shared.length) / total;
}
