import type { Variables } from './variables';

/** How far up a new variable is seen. */
export type VariableScope = 'current' | 'parent' | 'grandparent' | 'root' | 'system';

/** The variables of a running pipeline or workflow, and of those that called it. */
export class Scope {
  readonly depth: number;
  readonly started = Date.now();

  constructor(
    readonly variables: Variables,
    readonly parent?: Scope,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Sets it here and in each caller within `reach`. Returns false where there are too few callers. */
  assign(name: string, value: string | null, reach: VariableScope): boolean {
    const levels = { current: 0, parent: 1, grandparent: 2, root: this.depth, system: this.depth }[reach];
    this.assignUp(name, value, levels);
    // The scope at depth 0 is the process's, and no caller.
    return reach === 'root' || reach === 'system' || levels < this.depth;
  }

  private assignUp(name: string, value: string | null, levels: number): void {
    this.variables.set(name, value);
    if (levels > 0) this.parent?.assignUp(name, value, levels - 1);
  }
}
