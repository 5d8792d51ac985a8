import type { IconNode } from 'lucide';

export interface SearchItem {
  readonly label: string;
  readonly group: string;
  readonly icon?: IconNode;
  /** Puts the icon on a coloured tile. */
  readonly hue?: number;
  readonly tags?: readonly string[];
  /** Shown for the item that is highlighted. */
  readonly help?: string;
  readonly hint?: string;
  /** A word or two to know before choosing it. */
  readonly note?: string;
}

/** The items that have every word of the query, best first. A match in the name beats one in a tag or group. */
export function search<T extends SearchItem>(items: readonly T[], query: string): T[] {
  const phrase = query.trim().toLowerCase();
  if (phrase === '') return [...items];
  return items
    .map((item) => ({ item, score: scoreOf(item, phrase) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || a.item.label.length - b.item.label.length)
    .map(({ item }) => item);
}

function scoreOf(item: SearchItem, phrase: string): number {
  const label = item.label.toLowerCase();
  const others = [item.group, ...(item.tags ?? [])].join(' ').toLowerCase();
  const scores = phrase.split(/\s+/).map((word): number => {
    if (` ${label}`.includes(` ${word}`)) return 4;
    if (label.includes(word)) return 2;
    return others.includes(word) ? 1 : 0;
  });
  if (scores.includes(0)) return 0;
  return scores.reduce((sum, score) => sum + score, label.startsWith(phrase) ? 4 : 0);
}
