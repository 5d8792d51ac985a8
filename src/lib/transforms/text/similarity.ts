// How alike two strings are, by their UTF-16 units.

/** The fewest insertions, deletions and replacements that turn one into the other. */
export function levenshtein(a: string, b: string): number {
  const costs = Int32Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    let diagonal = costs[0]++;
    for (let j = 0; j < b.length; j++) {
      const cost = Math.min(diagonal + Number(a[i] !== b[j]), costs[j] + 1, costs[j + 1] + 1);
      diagonal = costs[j + 1];
      costs[j + 1] = cost;
    }
  }
  return costs[b.length];
}

/** Swapping two neighbours is one step too (Lowrance and Wagner, 1975). */
export function damerauLevenshtein(a: string, b: string): number {
  const costs = [Int32Array.from({ length: b.length + 1 }, (_, index) => index)];
  const lastRowOf = new Map<string, number>();
  for (let i = 1; i <= a.length; i++) {
    const row = (costs[i] = new Int32Array(b.length + 1).fill(i));
    let lastColumn = 0;
    for (let j = 1; j <= b.length; j++) {
      const same = a[i - 1] === b[j - 1];
      const lastRow = lastRowOf.get(b[j - 1]) ?? 0;
      const swap =
        lastRow > 0 && lastColumn > 0
          ? costs[lastRow - 1][lastColumn - 1] + i - lastRow + j - lastColumn - 1
          : Infinity;
      row[j] = Math.min(costs[i - 1][j - 1] + Number(!same), row[j - 1] + 1, costs[i - 1][j] + 1, swap);
      if (same) lastColumn = j;
    }
    lastRowOf.set(a[i - 1], i);
  }
  return costs[a.length][b.length];
}

/** An alignment's score where a match is 0 and anything else -1, whatever the case. */
export function needlemanWunsch(a: string, b: string): number {
  return 0 - levenshtein(a.toLowerCase(), b.toLowerCase());
}

export function jaro(a: string, b: string): number {
  const [long, short] = a.length > b.length ? [a, b] : [b, a];
  const reach = Math.max((long.length >> 1) - 1, 0);
  const taken = new Uint8Array(long.length);
  const matches = short.split('').filter((unit, index) => {
    for (let at = Math.max(index - reach, 0); at <= index + reach && at < long.length; at++) {
      if (!taken[at] && long[at] === unit) return (taken[at] = 1);
    }
    return false;
  });
  const count = matches.length;
  if (count === 0) return 0;
  const misplaced = long
    .split('')
    .filter((_, at) => taken[at])
    .filter((unit, index) => unit !== matches[index]).length;
  return (count / a.length + count / b.length + (count - (misplaced >> 1)) / count) / 3;
}

/** Raises a good Jaro score for a common start. */
export function jaroWinkler(a: string, b: string): number {
  const score = jaro(a, b);
  if (score < 0.7) return score;
  let prefix = 0;
  while (prefix < a.length && a[prefix] === b[prefix]) prefix++;
  return score + Math.min(0.1, 1 / Math.max(a.length, b.length)) * prefix * (1 - score);
}
