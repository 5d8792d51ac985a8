<!-- What is being drawn or typed, and is not in the flow yet. -->
<script lang="ts">
  import { arrow, centreOf, exitPoint, hopArrow } from '$lib/look/geometry';
  import { findNode } from '$lib/model/flow/flow';
  import { ViewportPortal } from '@xyflow/svelte';
  import { getCanvas } from './context';
  import { writeNote } from './notes';

  const view = getCanvas();
  const { editor, drawing } = view;

  const hop = $derived.by(() => {
    const [from, over] = [drawing.from, drawing.over].map((name) => name && findNode(editor.flow, name));
    if (!from || !drawing.tip) return undefined;
    const start = centreOf(from);
    return over ? hopArrow(start, centreOf(over), false) : arrow(exitPoint(start, drawing.tip), drawing.tip);
  });

  const draft = $derived.by(() => {
    const { noteDraft } = view;
    const { notes } = editor.flow;
    if (!noteDraft) return undefined;
    return 'index' in noteDraft
      ? { index: noteDraft.index, note: notes[noteDraft.index] }
      : { index: notes.length, note: { ...noteDraft.place, text: '', width: 0, height: 0 } };
  });

  function finish({ value: text, offsetWidth: width, offsetHeight: height }: HTMLTextAreaElement): void {
    const written = draft;
    view.noteDraft = undefined;
    if (written) writeNote(editor, written.index, { ...written.note, text, width, height });
  }

  function finishOnKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape' && !(event.key === 'Enter' && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    view.focus();
  }
</script>

<ViewportPortal target="front">
  {#if hop}
    <svg class:refused={drawing.refusal} aria-hidden="true">
      <path class="line" d={hop.line} />
      <path d={hop.head} />
    </svg>
  {/if}
  {#if draft?.note}
    <textarea
      class="note-paper nopan nowheel"
      aria-label="Note"
      placeholder="Write a note"
      style:translate="{draft.note.x}px {draft.note.y}px"
      value={draft.note.text}
      onblur={(event) => finish(event.currentTarget)}
      onkeydown={finishOnKey}
      {@attach (area) => void queueMicrotask(() => area.focus({ preventScroll: true }))}></textarea>
  {/if}
</ViewportPortal>

<style>
  svg {
    position: absolute;
    overflow: visible;
    color: var(--accent);
    fill: currentColor;
    pointer-events: none;
  }

  .refused {
    color: var(--danger);
  }

  .line {
    stroke: currentColor;
    stroke-width: 2;
    stroke-dasharray: 5 4;
  }

  textarea {
    position: absolute;
    min-width: 120px;
    resize: none;
    field-sizing: content;
    pointer-events: all;
  }
</style>
