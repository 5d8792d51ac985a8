<!-- Says what to do next. -->
<script lang="ts">
  import { FileInput, MousePointerClick } from 'lucide';
  import EmptyState from '../ui/EmptyState.svelte';
  import { getCanvas } from './context';

  let { hasFilesOver }: { hasFilesOver: boolean } = $props();

  const view = getCanvas();
  const { editor, drawing } = view;

  const hint = $derived.by(() => {
    const { nodes, hops } = editor.flow;
    if (drawing.refusal) return drawing.refusal;
    if (drawing.from && !drawing.isDrag)
      return 'Click where the hop should lead, or use Tab and Enter. Esc cancels.';
    if (hops.length > 0 || nodes.length === 0 || editor.results.run) return undefined;
    return nodes.length === 1
      ? `Click the canvas to add the next ${editor.noun}.`
      : `Hold Shift and drag from one ${editor.noun} to another to join them with a hop.`;
  });
</script>

{#if hasFilesOver}
  <div class="cover dropping">
    <EmptyState icon={FileInput} title="Drop to add it to this {editor.flow.kind}">
      The file stays in this browser.
    </EmptyState>
  </div>
{:else if editor.graph.nodes.length === 0 && !view.noteDraft}
  <div class="cover">
    <EmptyState icon={MousePointerClick} title="Click anywhere to add the first {editor.noun}">
      Or press <kbd>A</kbd>{editor.flow.kind === 'pipeline' ? ', or drop a CSV file here' : ''}.
    </EmptyState>
  </div>
{:else if hint}
  <p class="hint notice" class:danger={drawing.refusal} role="status">{hint}</p>
{/if}

<style>
  .cover {
    position: absolute;
    inset: 8px;
    pointer-events: none;
  }

  .dropping {
    border: 2px dashed var(--accent);
    border-radius: var(--radius-large);
    background: color-mix(in srgb, var(--accent-soft) 75%, transparent);
  }

  .hint {
    position: absolute;
    bottom: 14px;
    left: 50%;
    width: max-content;
    max-width: 60%;
    padding: 6px 14px;
    border-radius: 15px;
    font-size: var(--text-small);
    translate: -50%;
    pointer-events: none;
  }
</style>
