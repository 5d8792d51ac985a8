import { findNode, type ActionNode, type Workflow } from '$lib/model/flow/flow';

export function hopsFrom(workflow: Workflow, node: ActionNode): Workflow['hops'] {
  return workflow.hops.filter((hop) => hop.enabled && findNode(workflow, hop.from) === node);
}

/** With `first` itself. */
export function reachableFrom(workflow: Workflow, first: ActionNode): Set<ActionNode> {
  const reachable = new Set([first]);
  for (const node of reachable)
    for (const { to } of hopsFrom(workflow, node)) reachable.add(findNode(workflow, to)!);
  return reachable;
}

/** Where the branches of a running workflow are, so that a Join knows when no more can arrive. */
export class Branches {
  /** The actions that are running or due, once for each branch. */
  private readonly busy: ActionNode[] = [];
  private readonly waiting = new Set<ActionNode>();
  /** By action: those that have a hop to it, and that did not follow it because they failed. */
  private readonly passedOver = new Map<ActionNode, Set<ActionNode>>();
  private readonly reach = new Map<ActionNode, Set<ActionNode>>();

  constructor(private readonly workflow: Workflow) {}

  begin(node: ActionNode): void {
    this.busy.push(node);
  }

  moveOn(node: ActionNode, next: readonly ActionNode[], succeeded: boolean): void {
    this.busy.splice(this.busy.indexOf(node), 1, ...next);
    for (const hop of hopsFrom(this.workflow, node)) {
      const to = findNode(this.workflow, hop.to)!;
      const others = this.passedOver.get(to) ?? new Set();
      if (succeeded || next.includes(to)) others.delete(node);
      else others.add(node);
      this.passedOver.set(to, others);
    }
  }

  /** The branch ends here. Returns whether it is the first. */
  arrive(join: ActionNode): boolean {
    this.busy.splice(this.busy.indexOf(join), 1);
    return !this.waiting.has(join) && !!this.waiting.add(join);
  }

  /** Starts a branch at the Join, if its time has come. */
  release(join: ActionNode): boolean {
    const isHeld = (held: ActionNode): boolean =>
      [...this.busy, ...this.waiting].some((node) => node !== held && this.leadsTo(node, held));
    // In a loop, two Joins would wait for each other. The one that has waited longer goes.
    const breaksTie =
      this.busy.length === 0 && [...this.waiting][0] === join && [...this.waiting].every(isHeld);
    if (isHeld(join) && !breaksTie) return false;
    this.waiting.delete(join);
    this.begin(join);
    return true;
  }

  /** The actions that failed and so did not come on to the Join, since it last asked. */
  takeAbsent(join: ActionNode): ActionNode[] {
    const absent = [...(this.passedOver.get(join) ?? [])];
    this.passedOver.delete(join);
    return absent;
  }

  private leadsTo(node: ActionNode, join: ActionNode): boolean {
    if (!this.reach.has(node)) this.reach.set(node, reachableFrom(this.workflow, node));
    return this.reach.get(node)!.has(join);
  }
}
