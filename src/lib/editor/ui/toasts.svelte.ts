import { messageOf } from '$lib/data/errors';

const SHOWN_FOR_MS = { info: 4000, error: 10_000, busy: Infinity };

export interface Toast {
  readonly kind: keyof typeof SHOWN_FOR_MS;
  readonly message: string;
}

class Toasts {
  shown = $state.raw<readonly Toast[]>([]);

  info(message: string): void {
    this.show({ kind: 'info', message });
  }

  error(error: unknown): void {
    this.show({ kind: 'error', message: messageOf(error) });
  }

  /** Shows `message` for as long as the work takes. */
  async during<T>(message: string, work: Promise<T>): Promise<T> {
    const toast = this.show({ kind: 'busy', message });
    return work.finally(() => this.dismiss(toast));
  }

  dismiss(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }

  private show(toast: Toast): Toast {
    this.shown = [...this.shown.filter(({ message }) => message !== toast.message), toast];
    if (toast.kind !== 'busy') setTimeout(() => this.dismiss(toast), SHOWN_FOR_MS[toast.kind]);
    return toast;
  }
}

export const toasts = new Toasts();
