<script lang="ts">
  import type { TextQuestion } from './ask';
  import type { DialogProps } from './dialogs.svelte';
  import Modal from './Modal.svelte';

  let { question, close }: { question: TextQuestion } & DialogProps<string> = $props();

  let value = $derived(question.value ?? '');
  const answer = $derived(value.trim());
  const problem = $derived(answer ? question.check?.(answer) : undefined);
</script>

<Modal
  title={question.title}
  width={420}
  oncancel={close}
  onsubmit={() => close(answer)}
  action={question.action}
  blocked={!answer || !!problem}
>
  <label class="labelled">
    <span class="label">{question.label}</span>
    <input class="input" bind:value spellcheck="false" data-autofocus />
  </label>
  {#if problem}
    <p class="notice danger" role="alert">{problem}</p>
  {:else if question.help}
    <p class="help">{question.help}</p>
  {/if}
</Modal>
