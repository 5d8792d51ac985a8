import type { Flow } from '$lib/model/flow/flow';

const MOST_STEPS = 500;
const MERGE_WITHIN_MS = 1000;

/** Undo is a list of flows, which share all that an edit left alone. */
export class History {
  current: Flow;
  private past = $state.raw<readonly Flow[]>([]);
  private future = $state.raw<readonly Flow[]>([]);
  private last: { gesture: string; time: number } | undefined;

  constructor(flow: Flow) {
    this.current = $state.raw(flow);
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Edits of one `gesture` in quick succession, such as a held arrow key, make one step. */
  push(flow: Flow, gesture?: string): void {
    const time = performance.now();
    const continues = gesture && this.last?.gesture === gesture && time - this.last.time < MERGE_WITHIN_MS;
    if (!continues) this.past = [...this.past.slice(1 - MOST_STEPS), this.current];
    this.last = gesture ? { gesture, time } : undefined;
    this.current = flow;
    this.future = [];
  }

  undo(): void {
    if (!this.canUndo) return;
    this.future = [this.current, ...this.future];
    this.current = this.past.at(-1)!;
    this.past = this.past.slice(0, -1);
    this.last = undefined;
  }

  redo(): void {
    if (!this.canRedo) return;
    this.past = [...this.past, this.current];
    this.current = this.future[0];
    this.future = this.future.slice(1);
  }
}
