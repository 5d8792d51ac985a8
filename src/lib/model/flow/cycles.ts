interface Edge {
  readonly from: string;
  readonly to: string;
}

/** The names along one cycle, with the first again at the end, or undefined where there is none. */
export function findCycle(hops: readonly Edge[]): string[] | undefined {
  const next = new Map<string, string[]>();
  for (const { from, to } of hops) next.set(from, [...(next.get(from) ?? []), to]);
  const cleared = new Set<string>();
  const path: string[] = [];
  const visit = (name: string): string[] | undefined => {
    if (cleared.has(name)) return undefined;
    if (path.includes(name)) return [...path.slice(path.indexOf(name)), name];
    path.push(name);
    for (const to of next.get(name) ?? []) {
      const cycle = visit(to);
      if (cycle) return cycle;
    }
    cleared.add(path.pop()!);
    return undefined;
  };
  for (const name of next.keys()) {
    const cycle = visit(name);
    if (cycle) return cycle;
  }
  return undefined;
}
