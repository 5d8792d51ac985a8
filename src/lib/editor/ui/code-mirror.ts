import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const LANGUAGES: Readonly<Record<string, () => Promise<Extension>>> = {
  json: async () => (await import('@codemirror/lang-json')).json(),
  xml: async () => (await import('@codemirror/lang-xml')).xml(),
  sql: async () => (await import('@codemirror/lang-sql')).sql(),
};

export async function loadLanguage(name = ''): Promise<Extension> {
  return Object.hasOwn(LANGUAGES, name) ? LANGUAGES[name]() : [];
}

/** From the design tokens, so that it follows the theme. */
export const look: Extension = [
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
