import { messageOf } from '$lib/data/errors';
import { toasts } from '../ui/toasts.svelte';

/** Saves at once after each change, one write at a time. Changes during a write share the next one. */
export class Autosave {
  state = $state<'saved' | 'saving' | 'failed'>('saved');
  private wanted = false;
  private writing: Promise<void> | undefined;

  constructor(private readonly write: () => Promise<void>) {}

  /** Resolves once all changes so far are stored, or have failed to be. */
  request(): Promise<void> {
    this.wanted = true;
    return (this.writing ??= this.drain());
  }

  async settled(): Promise<void> {
    await this.writing;
  }

  private async drain(): Promise<void> {
    this.state = 'saving';
    try {
      while (this.wanted) {
        this.wanted = false;
        // Through a promise, so that `writing` is set before even a failure ends this.
        await Promise.resolve().then(this.write);
      }
      this.state = 'saved';
    } catch (error) {
      this.state = 'failed';
      toasts.error(`Your last change is not saved. ${messageOf(error)}`);
    }
    this.writing = undefined;
  }
}
