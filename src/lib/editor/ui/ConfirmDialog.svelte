<script lang="ts">
  import type { Confirmation } from './ask';
  import type { DialogProps } from './dialogs.svelte';
  import Modal from './Modal.svelte';

  let { question, close }: { question: Confirmation } & DialogProps<boolean> = $props();
</script>

<Modal title={question.title} width={420} oncancel={close} onsubmit={() => close(true)}>
  <p>{question.message}</p>
  {#snippet footer()}
    <button type="button" class="button" onclick={() => close()}>{question.cancel ?? 'Cancel'}</button>
    <button class={['button', question.danger ? 'danger' : 'primary']} data-autofocus>
      {question.action}
    </button>
  {/snippet}
</Modal>
