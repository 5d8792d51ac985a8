<!-- CodeMirror. Import it on first use. With no `onchange` it is read-only. -->
<script lang="ts">
  import { EditorState, StateEffect, type Extension } from '@codemirror/state';
  import { basicSetup, EditorView } from 'codemirror';
  import { onMount, untrack } from 'svelte';
  import { loadLanguage, look } from './code-mirror';

  interface Props {
    text: string;
    label: string;
    language?: string;
    /** More for CodeMirror, such as completion. */
    extend?(): Promise<Extension>;
    onchange?(text: string): void;
    takesFocus?: boolean;
  }
  let { text, label, language, extend, onchange, takesFocus }: Props = $props();

  let host: HTMLElement;
  let view: EditorView;
  let shown: string | undefined;

  onMount(() => {
    // In a shadow root its styles are constructed sheets, which the content security policy allows.
    const root = host.attachShadow({ mode: 'open' });
    view = new EditorView({ parent: root, root });
    if (takesFocus) view.focus();
    return () => view.destroy();
  });

  $effect(() => {
    if (text !== shown) untrack(show);
  });

  function show(): void {
    shown = text;
    const lineEnd = /\r\n?/.exec(text)?.[0] ?? '\n';
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) onchange?.((shown = state.doc.sliceString(0, undefined, lineEnd)));
    });
    const attributes = EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' });
    view.setState(
      EditorState.create({
        doc: text,
        extensions: [basicSetup, look, listener, attributes, EditorState.readOnly.of(!onchange)],
      }),
    );
    void Promise.all([loadLanguage(language), extend?.() ?? []]).then((support) =>
      view.dispatch({ effects: StateEffect.appendConfig.of(support) }),
    );
  }

  // Outside the shadow root nobody can tell that these keys were typed into text.
  function keepTyping(event: KeyboardEvent): void {
    const isCommand = event.ctrlKey || event.metaKey || event.altKey || event.key === 'Escape';
    if (event.defaultPrevented || !isCommand) event.stopPropagation();
  }
</script>

<div bind:this={host} role="presentation" onkeydown={keepTyping}></div>

<style>
  div {
    flex: 1;
    min-height: 0;
  }
</style>
