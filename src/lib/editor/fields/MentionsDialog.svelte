<!-- What a rename could not follow. -->
<script lang="ts">
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { openNodeForm } from '../forms/open-forms';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import Modal from '../ui/Modal.svelte';
  import type { Mention } from './rename';

  interface Props extends DialogProps {
    editor: FlowEditor;
    summary: string;
    mentions: readonly Mention[];
  }
  let { editor, summary, mentions, close }: Props = $props();
</script>

<Modal
  title="These may still need the new name"
  description="{summary} Scripts and SQL stay as they were."
  width={680}
  oncancel={close}
>
  <ul class="framed" aria-label="Mentions">
    {#each mentions as { transform, place, excerpt }, index (index)}
      <li class="row">
        <div class="spacer">
          <p class="truncate"><span class="label">{transform}</span> <span class="help">{place}</span></p>
          <code class="truncate">{excerpt}</code>
        </div>
        <button
          type="button"
          class="button small"
          aria-label="Edit {transform}"
          onclick={() => openNodeForm(editor, transform)}
        >
          Edit
        </button>
      </li>
    {/each}
  </ul>
  {#snippet footer()}
    <button type="button" class="button primary" onclick={() => close()}>Done</button>
  {/snippet}
</Modal>

<style>
  li {
    padding: 8px 12px;
  }

  li + li {
    border-top: 1px solid var(--border);
  }

  .spacer {
    min-width: 0;
  }

  code {
    display: block;
    font: var(--text-small) / 1.6 var(--font-mono);
  }
</style>
