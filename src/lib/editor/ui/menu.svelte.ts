import type { IconNode } from 'lucide';

export interface MenuItem {
  readonly label: string;
  readonly icon?: IconNode;
  /** Shown at the right: a shortcut, or a few words. */
  readonly hint?: string;
  readonly checked?: boolean;
  readonly disabled?: boolean;
  readonly danger?: boolean;
  run(): unknown;
}

export type MenuEntry = MenuItem | 'separator';

/** An element, or a point of the window. */
export type Anchor = HTMLElement | { readonly x: number; readonly y: number };

interface OpenMenu {
  readonly anchor: Anchor;
  readonly entries: readonly MenuEntry[];
  readonly title?: string;
  closed(chosen: MenuItem | undefined): void;
}

/** The app has one menu, which buttons and right-clicks fill. */
class Menu {
  current = $state.raw<OpenMenu>();

  /** Resolves once the menu is closed and the chosen item has begun to run. */
  open(anchor: Anchor, entries: readonly MenuEntry[], title?: string): Promise<void> {
    this.current?.closed(undefined);
    const opener = anchor instanceof HTMLElement ? anchor : document.activeElement;
    return new Promise((resolve) => {
      const menu: OpenMenu = {
        anchor,
        entries: withoutLooseSeparators(entries),
        title,
        closed: (chosen) => {
          if (this.current !== menu) return;
          this.current = undefined;
          // After the menu has let go of the focus, so that a dialog knows where to hand it back.
          setTimeout(() => {
            const lost = document.activeElement === document.body;
            if (lost && opener) (opener as HTMLElement).focus({ preventScroll: true });
            void chosen?.run();
            resolve();
          });
        },
      };
      this.current = menu;
    });
  }

  /** Asks for one of some values. */
  async choose<T extends Omit<MenuItem, 'run'>>(
    anchor: Anchor,
    title: string,
    choices: readonly T[],
  ): Promise<T | undefined> {
    let chosen: T | undefined;
    const items = choices.map((choice) => ({ ...choice, run: () => (chosen = choice) }));
    await this.open(anchor, items, title);
    return chosen;
  }
}

function withoutLooseSeparators(entries: readonly MenuEntry[]): MenuEntry[] {
  const last = entries.findLastIndex((entry) => entry !== 'separator');
  return entries.filter(
    (entry, index) => entry !== 'separator' || (index > 0 && index < last && entries[index - 1] !== entry),
  );
}

export const menu = new Menu();
