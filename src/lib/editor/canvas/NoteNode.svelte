<script lang="ts">
  import type { NodeProps } from '@xyflow/svelte';
  import type { NoteNode } from '../document/graph.svelte';
  import { getCanvas } from './context';

  let { data, selected }: NodeProps<NoteNode> = $props();

  const view = getCanvas();
  const isEdited = $derived(
    !!view.noteDraft && 'index' in view.noteDraft && view.noteDraft.index === data.index,
  );
</script>

<!-- svelte-ignore a11y_no_static_element_interactions -->
<div
  class="note-paper"
  class:selected
  style:min-width="{data.note.width}px"
  style:min-height="{data.note.height}px"
  style:opacity={isEdited ? 0 : undefined}
  ondblclick={() => (view.noteDraft = { index: data.index })}
>
  {data.note.text}
</div>

<style>
  .selected {
    outline: 2px solid var(--accent);
    outline-offset: 1px;
  }
</style>
