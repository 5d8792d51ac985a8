import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView, tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const FORMULA_TOKENS: readonly (readonly [RegExp, string])[] = [
  [/^"[^"]*"?/, 'string'],
  [/^\[[^\]]*\]?/, 'variableName'],
  [/^[a-z_][\w.]*/i, 'keyword'],
  [/^[\d.]+/, 'number'],
];

const LANGUAGES: Readonly<Record<string, () => Promise<Extension>>> = {
  json: async () => (await import('@codemirror/lang-json')).json(),
  xml: async () => (await import('@codemirror/lang-xml')).xml(),
  sql: async () => (await import('@codemirror/lang-sql')).sql(),
  javascript: async () => (await import('@codemirror/lang-javascript')).javascript(),
  java: async () => (await import('@codemirror/lang-java')).java(),
  formula: async () =>
    StreamLanguage.define({
      token(stream) {
        const found = FORMULA_TOKENS.find(([pattern]) => stream.match(pattern));
        if (!found) stream.next();
        return found?.[1] ?? null;
      },
    }),
};

export async function loadLanguage(name = ''): Promise<Extension> {
  return Object.hasOwn(LANGUAGES, name) ? LANGUAGES[name]() : [];
}

/** From the design tokens, so that it follows the theme. */
export const look: Extension = [
  // Its frame would cut off a list that hung over the edge.
  tooltips({ tooltipSpace: ({ dom }) => dom.getBoundingClientRect() }),
  EditorView.theme({
    '&': { height: '100%', fontSize: 'var(--text-small)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.6' },
    '.cm-cursor': { borderLeftColor: 'var(--text)' },
    '.cm-gutters': { border: '0', background: 'var(--surface)', color: 'var(--text-muted)' },
    '.cm-lineNumbers .cm-gutterElement': { minWidth: '36px' },
    '.cm-activeLine, .cm-activeLineGutter': { background: 'var(--hover)' },
    '.cm-selectionBackground': {
      background: 'color-mix(in srgb, var(--accent) 28%, transparent) !important',
    },
    '.cm-panels, .cm-tooltip, .cm-textfield, .cm-button': {
      background: 'var(--surface-raised)',
      color: 'var(--text)',
      borderColor: 'var(--border)',
    },
    '.cm-tooltip': { borderRadius: 'var(--radius)', overflow: 'hidden' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--font-mono)' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px 3px 4px' },
    '.cm-tooltip-autocomplete ul li[aria-selected]': {
      background: 'color-mix(in srgb, var(--accent) 22%, transparent)',
      color: 'var(--text)',
    },
    // An emoji, which not every system has.
    '.cm-completionIcon-keyword': { visibility: 'hidden' },
    '.cm-completionDetail': { color: 'var(--text-muted)', fontStyle: 'normal' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.propertyName, tags.tagName], color: 'var(--accent)' },
      { tag: tags.string, color: 'var(--success)' },
      { tag: [tags.number, tags.bool, tags.null], color: 'var(--warning)' },
      { tag: tags.comment, color: 'var(--text-muted)' },
    ]),
  ),
];
