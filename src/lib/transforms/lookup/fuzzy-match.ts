import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { SearchCheck } from 'lucide';
import { counterField, streamPort } from '../list-settings';

export const DISTANCES = ['levenshtein', 'dameraulevenshtein', 'needlemanwunsch'];
const SIMILARITIES = ['jaro', 'jarowinkler', 'pairsimilarity'];
const SCORED = [...DISTANCES, ...SIMILARITIES];
const lookupField = { role: 'input-field', of: 'source', required: true } as const;
const bound = { variables: true, when: { algorithm: SCORED } };

const settings = {
  source: streamPort('from', { label: 'Look up in', port: 'Lookup rows' }),
  field: text('mainstreamfield', { label: 'Field', role: 'input-field', variables: true, required: true }),
  lookupField: text('lookupfield', { label: 'Is like lookup field', ...lookupField, variables: true }),
  algorithm: choice('algorithm', {
    label: 'Measure',
    help: 'A distance counts edits, so 0 is best. A similarity goes from 0 to 1, which is best. A sound code matches or does not.',
    options: {
      '': '',
      levenshtein: 'Levenshtein distance',
      dameraulevenshtein: 'Damerau-Levenshtein distance',
      needlemanwunsch: 'Needleman-Wunsch distance',
      jaro: 'Jaro similarity',
      jarowinkler: 'Jaro-Winkler similarity',
      pairsimilarity: 'Similarity of letter pairs',
      metaphone: 'Metaphone code',
      // Hop's spelling.
      doublemataphone: 'Double Metaphone code',
      soundex: 'Soundex code',
      refinedsoundex: 'Refined Soundex code',
    },
    initial: 'levenshtein',
  }),
  least: text('minimalValue', { label: 'Least score', help: 'Empty means 0.', initial: '0', ...bound }),
  most: text('maximalValue', {
    label: 'Greatest score',
    help: 'Empty means 5 edits, or a similarity of 1.',
    initial: '1',
    ...bound,
  }),
  caseSensitive: flag('caseSensitive', {
    label: 'Case sensitive',
    when: { algorithm: ['levenshtein', 'dameraulevenshtein'] },
  }),
  onlyBest: flag('closervalue', {
    label: 'Give only the best match',
    help: 'Of equals, the first counts. When off, a distance or similarity lists every match, and adds no other field.',
    initial: true,
  }),
  separator: text('separator', {
    label: 'Between matches',
    initial: ',',
    variables: true,
    when: { onlyBest: false, algorithm: SCORED },
  }),
  matchField: text('outputmatchfield', {
    label: 'Field for the match',
    role: 'new-field',
    initial: 'match',
    variables: true,
    required: true,
  }),
  scoreField: text('outputvaluefield', {
    label: 'Field for the score or code',
    help: 'Optional.',
    role: 'new-field',
    initial: 'measure value',
    variables: true,
    when: { onlyBest: true },
  }),
  extras: table('lookup/value', {
    label: 'Lookup fields to add',
    rowForField: ({ name }) => ({ name }),
    columns: {
      name: text('name', { label: 'Lookup field', ...lookupField }),
      rename: text('rename', { label: 'New name', role: 'new-field' }),
    },
  }),
};
export type FuzzySettings = SettingsOf<typeof settings>;

export const fuzzyMatch = defineTransform({
  type: 'FuzzyMatch',
  name: 'Fuzzy match',
  category: 'Lookup',
  tags: ['similar', 'approximate', 'levenshtein', 'soundex', 'typo', 'record linkage'],
  icon: SearchCheck,
  help: 'Finds the text in another stream that is most like that of a field.',
  settings,
  errorHop: true,
  caveats: () => ['Hop picks among equally good matches, and lists matches, in no fixed order.'],
  fields({ settings, input, fieldsOf }) {
    if (settings.source === '') return input;
    const { algorithm, scoreField } = settings;
    if (algorithm === '') throw new UserError("'Measure' must be chosen.");
    const lookup = fieldsOf(settings.source);
    requireField(input, settings.field);
    requireField(lookup, settings.lookupField);
    const score = DISTANCES.includes(algorithm)
      ? counterField(scoreField)
      : makeField(scoreField, SIMILARITIES.includes(algorithm) ? 'Number' : 'String');
    return appendFields(
      input,
      makeField(settings.matchField, 'String'),
      ...(givesScore(settings) ? [score] : []),
      ...extrasOf(settings).map(({ name, rename }) => ({
        ...lookup[requireField(lookup, name)],
        name: rename || name,
      })),
    );
  },
  run: async (context) => (await import('./fuzzy-match-run')).matchFuzzily(context),
});

export function givesScore({ onlyBest, scoreField }: FuzzySettings): boolean {
  return onlyBest && scoreField !== '';
}

export function listsMatches({ onlyBest, algorithm }: FuzzySettings): boolean {
  return !onlyBest && SCORED.includes(algorithm);
}

export function extrasOf(settings: FuzzySettings): FuzzySettings['extras'] {
  return listsMatches(settings) ? [] : settings.extras;
}
