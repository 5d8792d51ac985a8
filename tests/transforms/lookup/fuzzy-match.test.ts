import { fuzzyMatch } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, linesOf, runEveryWay } from '../../support/any-batching';

const names = grid(
  'l String, id Integer',
  'Jon,1; Joan,2; JOHN,3; Smyth,4; Smithe,5; nacht time,7; Rupert,8; Jhon,9',
);

function run(settings, words, options = {}) {
  const usual = { source: 'names', field: 'w', lookupField: 'l', extras: [{ name: 'id' }] };
  return runEveryWay(
    fuzzyMatch,
    { ...usual, ...settings },
    { input: grid('w String', words), info: { names }, ...options },
  );
}

test('the first of the nearest texts within the bounds is the match', async () => {
  const { header, lines } = await run({}, 'John; ; Smith; xyzzy');
  expect(header).toBe('w String, match String, measure value Integer, id Integer');
  expect(lines).toBe('John,JOHN,0,3; ,,,; Smith,Smyth,1,4; xyzzy,,,');
});

test.each([
  ['dameraulevenshtein', 'Rpuert', 'Rupert', 1n],
  ['needlemanwunsch', 'RUPERTS', 'Rupert', 1n],
  ['jaro', 'night time', 'nacht time', expect.closeTo(0.7833333333, 9)],
  ['jarowinkler', 'Smith', 'Smithe', expect.closeTo(0.9666666667, 9)],
  ['pairsimilarity', 'night time', 'nacht time', 8 / 14],
  ['pairsimilarity', 'J', null, null],
  ['metaphone', 'Smith', 'Smyth', 'SM0'],
  ['doublemataphone', 'Robert', 'Rupert', 'RPRT'],
  ['soundex', 'night time', 'nacht time', 'N235'],
  ['refinedsoundex', 'Robert', 'Rupert', 'R901096'],
])('by %s, %s is like %s', async (algorithm, word, match, score) => {
  expect((await run({ algorithm }, word)).output[0].slice(1, 3)).toEqual([match, score]);
});

test('it can list every match', async () => {
  const settings = { onlyBest: false, caseSensitive: true, least: '1', most: '2', separator: '+' };
  const { header, lines } = await run(settings, 'John; xyzzy');
  expect([header, lines]).toEqual(['w String, match String', 'John,Jon+Joan+Jhon; xyzzy,']);
});

test('with no lookup rows nothing matches', async () => {
  expect((await run({}, 'John', { info: { names: grid('l String, id Integer') } })).lines).toBe('John,,,');
});

test('a text that has no code takes the error hop', async () => {
  const { lines, rows } = await run({ algorithm: 'soundex' }, 'é; John', { errorHop: {} });
  expect([lines, linesOf(rows('rejected'))]).toEqual([
    'John,Jon,J500,1',
    'é,1,Soundex has no code for É,w,FuzzyMatch001',
  ]);
});
