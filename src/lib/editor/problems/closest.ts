import { levenshtein } from '$lib/transforms/text/similarity';

/** The name that was likely meant: one that holds the other, or differs in few letters. */
export function closest(typed: string, names: readonly string[]): string | undefined {
  const distanceTo = (name: string): number => {
    const [a, b] = [typed, name].map((text) => text.toLowerCase()).sort((x, y) => x.length - y.length);
    return Math.min(levenshtein(a, b) / b.length, a.length > 2 && b.includes(a) ? 0.45 : 1);
  };
  const [best] = names
    .filter((name) => name !== typed)
    .map((name) => ({ name, distance: distanceTo(name) }))
    .sort((a, b) => a.distance - b.distance);
  return best && best.distance <= 0.5 ? best.name : undefined;
}
