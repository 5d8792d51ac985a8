import type { Component } from 'svelte';

/** What every dialog is given. Closing without a result cancels. */
export interface DialogProps<Result = void> {
  close(result?: Result): void;
}

type ResultOf<Props> = Props extends DialogProps<infer Result> ? Result : never;

interface OpenDialog {
  readonly component: Component<Record<string, unknown>>;
  readonly props: Record<string, unknown>;
}

class Dialogs {
  stack = $state.raw<readonly OpenDialog[]>([]);

  private loading = 0;

  /** True from the moment one is asked for, so that a second key press cannot open it twice. */
  get areOpen(): boolean {
    return this.loading + this.stack.length > 0;
  }

  /** Takes `import('./SomeDialog.svelte')`, so that a dialog's code is loaded on first use. */
  async open<Props extends DialogProps<never>>(
    module: Promise<{ default: Component<Props> }>,
    props: Omit<Props, 'close'>,
  ): Promise<ResultOf<Props> | undefined> {
    this.loading++;
    const component = (await module.finally(() => this.loading--))
      .default as unknown as OpenDialog['component'];
    return new Promise((resolve) => {
      const close = (result?: ResultOf<Props>): void => {
        this.stack = this.stack.filter((other) => other !== dialog);
        resolve(result);
      };
      const dialog: OpenDialog = { component, props: { ...props, close } };
      this.stack = [...this.stack, dialog];
    });
  }
}

export const dialogs = new Dialogs();
