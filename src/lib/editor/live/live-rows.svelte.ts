import { messageOf } from '$lib/data/errors';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { untrack } from 'svelte';
import type { FlowEditor } from '../document/flow-editor.svelte';
import type { Samples } from './sampler';
import { outsideOf, sampler, samplingOf } from './sampling';

interface Subject {
  readonly layout: PipelineLayout;
  readonly transform: string;
}

export interface Seen extends Subject {
  readonly samples: Samples;
  /** Why nothing could run. */
  readonly problem?: string;
}

/** The rows of a transform, kept up to date. Make it while a component starts. */
export class LiveRows {
  seen = $state.raw<Seen>();
  isBusy = $state(false);
  private refreshes = $state(0);

  /** With `draftPauseMs` it is for a form: it waits for a pause in typing, and the transform's own pin is left out. */
  constructor(
    private readonly editor: FlowEditor,
    subjectOf: () => Subject | undefined,
    private readonly draftPauseMs?: number,
  ) {
    const outside = $derived(outsideOf(editor));
    $effect(() => {
      const subject = subjectOf();
      void [outside, editor.pins, this.refreshes];
      this.isBusy = !!subject;
      if (!subject) return void (this.seen = undefined);
      if (editor.mustNotSample) return;
      const stopping = new AbortController();
      const look = (): void => void this.look(subject, stopping.signal);
      const timer = draftPauseMs ? setTimeout(look, draftPauseMs) : void untrack(look);
      return () => {
        clearTimeout(timer);
        stopping.abort();
      };
    });
  }

  /** For what has changed unseen, such as the time or a table. */
  refresh(): void {
    sampler.forget();
    this.refreshes++;
  }

  private async look(subject: Subject, signal: AbortSignal): Promise<void> {
    let seen: Seen;
    try {
      const samples = await sampler.sample(subject.transform, {
        ...(await samplingOf(this.editor, subject.layout, this.draftPauseMs ? subject.transform : undefined)),
        signal,
      });
      seen = { ...subject, samples: samples! };
    } catch (error) {
      seen = { ...subject, samples: new Map(), problem: messageOf(error) };
    }
    if (!signal.aborted) [this.seen, this.isBusy] = [seen, false];
  }
}
