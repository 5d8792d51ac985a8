<script lang="ts">
  import type { Field } from '$lib/data/field';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import { countOf } from '../ui/format';
  import Modal from '../ui/Modal.svelte';

  let { field, row, text, close }: { field: Field; row: number; text: string | null } & DialogProps =
    $props();

  const size = $derived(text === null ? 'null' : countOf([...text].length, 'character'));
</script>

<Modal
  title={field.name}
  description="Row {row} · {field.type} · {size}"
  width={640}
  oncancel={close}
  onsubmit={close}
>
  <textarea class="input" readonly rows="12" aria-label="Value" value={text ?? ''}></textarea>
  {#snippet footer()}<button class="button primary">Close</button>{/snippet}
</Modal>

<style>
  textarea {
    font: var(--text-small) / 1.6 var(--font-mono);
  }
</style>
