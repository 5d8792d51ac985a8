import type { PreviewChoice } from './preview-choice';
import { RunLog } from './run-log.svelte';
import type { RunView } from './run-view.svelte';

const LONGEST_WAIT_MS = 200;

/** The results under one canvas: of its own latest run, or of a run that a workflow started. */
export class RunPanel {
  run = $state.raw<RunView>();
  isOpen = $state(false);
  tab = $state('');
  /** Kept from run to run unless the user has it cleared. */
  readonly log = new RunLog();
  lastPreview: PreviewChoice | undefined;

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
    this.isOpen = true;
  }

  close(): void {
    if (this.closingStopsRun) this.run!.session.command('stop');
  }
}
