import { dialogs } from '../ui/dialogs.svelte';
import { menu } from '../ui/menu.svelte';
import { appliesNow, isEnabled } from './command';
import { isTyping, matchesKeys } from './keys';
import { allCommands } from './registry';

/** Whether keys and the clipboard are meant for the canvas now. */
export function canvasHasKeys(): boolean {
  const focused = document.activeElement;
  if (dialogs.areOpen || menu.current || isTyping(focused)) return false;
  return !focused?.closest('[data-own-keys]');
}

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || dialogs.areOpen || menu.current) return;
  const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !/^F\d/.test(event.key);
  const pressesButton = event.key === 'Enter' && (event.target as Element).matches('button, a, summary');
  if (isPlain && (isTyping(event.target) || pressesButton)) return;
  const matching = allCommands().filter(
    ({ keys, keyScope }) =>
      (keyScope === 'canvas' ? canvasHasKeys() : !keyScope) && keys?.some((own) => matchesKeys(event, own)),
  );
  // All is saved as it changes, so the browser's own Save page is never what is meant.
  if (!matching.some(appliesNow) && !matchesKeys(event, 'Mod+S')) return;
  event.preventDefault();
  void matching.find(isEnabled)?.run();
}
