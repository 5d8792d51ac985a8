import type { Failure } from '$lib/engine/result';
import type { PreviewChoice } from './preview-choice';
import { RunLog } from './run-log.svelte';
import type { RunView } from './run-view.svelte';

/** The tabs that need no run. */
export const LIVE_TAB = 'Live data';
export const PROBLEMS_TAB = 'Problems';
const LONGEST_WAIT_MS = 200;

/** The results under one canvas: of its own latest run, or of a run that a workflow started. */
export class RunPanel {
  run = $state.raw<RunView>();
  isOpen = $state(false);
  tab = $state('');
  /** Kept from run to run unless the user has it cleared. */
  readonly log = new RunLog();
  lastPreview: PreviewChoice | undefined;

  /** The user has closed it, so selecting a transform does not open it again. */
  wasHidden = false;
  /** That of this file in the run of another, which called it. */
  calledFailure = $state.raw<Failure>();

  get showsLive(): boolean {
    return this.isOpen && this.tab === LIVE_TAB;
  }

  get failure(): Failure | undefined {
    const { run } = this;
    if (run?.status !== 'Failed') return this.calledFailure;
    const { failure } = run.session;
    const isWhole = failure && (failure.cells || failure.node === run.firstError?.node);
    return this.calledFailure ?? (run.id === 0 && isWhole ? failure : run.firstError);
  }

  get ownsActiveRun(): boolean {
    return this.run?.id === 0 && this.run.isActive;
  }

  get closingStopsRun(): boolean {
    return this.ownsActiveRun && !this.run!.session.outlivesTab;
  }

  /** Resolves once it is drawn. Drawing it while workers take every core would hold the page up. */
  async open(): Promise<void> {
    if (this.isOpen) return;
    await import('../results/Results.svelte');
    this.isOpen = true;
    await new Promise((drawn) => {
      requestAnimationFrame(() => setTimeout(drawn));
      // A hidden tab has no frames.
      setTimeout(drawn, LONGEST_WAIT_MS);
    });
  }

  show(run: RunView): void {
    this.run = run;
    this.calledFailure = undefined;
    if (this.tab === LIVE_TAB || this.tab === PROBLEMS_TAB) this.tab = '';
    this.isOpen = true;
  }

  showLive(): void {
    this.showTab(LIVE_TAB);
  }

  showTab(tab: string): void {
    this.tab = tab;
    this.isOpen = true;
  }

  toggle(): void {
    this.wasHidden = this.isOpen;
    this.isOpen = !this.isOpen;
  }

  close(): void {
    if (this.closingStopsRun) this.run!.session.command('stop');
  }
}
