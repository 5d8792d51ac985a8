// Shortcuts such as `Mod+Shift+Z`: matching them, and showing them.
const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

const KEY_NAMES: Readonly<Record<string, string>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  Delete: 'Del',
  ...(IS_APPLE ? { Mod: '⌘', Alt: '⌥', Shift: '⇧' } : { Mod: 'Ctrl' }),
};

export function formatKeys(keys: string): string {
  return keys
    .split('+')
    .map((key) => KEY_NAMES[key] ?? key)
    .join(IS_APPLE ? '' : '+');
}

export function matchesKeys(event: KeyboardEvent, keys: string): boolean {
  const parts = keys.split('+');
  const key = parts.at(-1)!;
  // Some layouts need Shift for a sign or a digit.
  const isSign = key.length === 1 && !/[A-Z]/.test(key);
  // With Alt, or on a non-Latin layout, a letter's key types something else.
  const typed =
    /^Key/.test(event.code) && /\P{ASCII}|Dead/u.test(event.key) ? event.code.slice(3) : event.key;
  return (
    typed.toLowerCase() === key.toLowerCase() &&
    (event.ctrlKey || event.metaKey) === parts.includes('Mod') &&
    event.altKey === parts.includes('Alt') &&
    (isSign || event.shiftKey === parts.includes('Shift'))
  );
}

export function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches('input, textarea, select, [contenteditable]');
}
