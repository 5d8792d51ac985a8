<script lang="ts">
  import type { GuessQuestion } from '$lib/engine/plugin/file-guesser';
  import { untrack } from 'svelte';
  import type { DialogProps } from './dialogs.svelte';
  import Modal from './Modal.svelte';

  let { question, close }: { question: GuessQuestion } & DialogProps<string> = $props();

  let answer = $state(untrack(() => Object.keys(question.options)[0]));
</script>

<Modal title={question.title} width={460} action="OK" isForm oncancel={close} onsubmit={() => close(answer)}>
  <p>{question.message}</p>
  <div class="labelled" role="radiogroup" aria-label={question.title}>
    {#each Object.entries(question.options) as [code, label] (code)}
      <label class="row"><input type="radio" name="answer" value={code} bind:group={answer} />{label}</label>
    {/each}
  </div>
</Modal>
