<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import { countOf } from '../ui/format';
  import Modal from '../ui/Modal.svelte';
  import { toasts } from '../ui/toasts.svelte';
  import { linkTo, SHARED_ROWS } from './sharing';

  let { editor, close }: DialogProps & { editor: FlowEditor } = $props();

  /** Some chat and mail programs cut a longer one. */
  const SAFE_LENGTH = 8000;

  let hasSample = $state(false);
  const making = $derived(linkTo(editor, hasSample));

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText((await making).url);
    toasts.info('The link is copied.');
    close();
  }
</script>

<Modal
  title="Share by link"
  description="The pipeline is inside the link, so no server gets it. Whoever has the link can read it."
  action="Copy the link"
  onsubmit={copy}
  oncancel={close}
>
  <label class="check">
    <input type="checkbox" bind:checked={hasSample} />Include the first {SHARED_ROWS} rows of each source and pin
  </label>
  {#await making}
    <input class="input" aria-label="Link" readonly placeholder="Making the link…" />
  {:then { url, secretsRemoved, lacking }}
    <input
      class="input"
      aria-label="Link"
      readonly
      value={url}
      onfocus={(event) => event.currentTarget.select()}
    />
    <p class="help" role="status">
      {secretsRemoved > 0
        ? `${countOf(secretsRemoved, 'secret')} left out.`
        : 'No password or token was found.'}
      Connections and variables are never included. A secret written into a script, SQL or a note is not recognised.
    </p>
    {#if lacking.length > 0}<p class="notice warning">
        No rows could be had of {lacking.join(', ')}. Pin those first to include them.
      </p>{/if}
    {#if url.length > SAFE_LENGTH}<p class="notice warning">
        It has {countOf(url.length, 'character')}, and some programs cut a link that long.
      </p>{/if}
  {:catch error}
    <p class="notice danger">{messageOf(error)}</p>
  {/await}
</Modal>
