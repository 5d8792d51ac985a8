<script lang="ts">
  import { Pin, PinOff, Play, RotateCw } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { canStart } from '../run/launch';
  import { countOf } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { pinRows, runFromPin } from './pinning';

  let { editor, transform }: { editor: FlowEditor; transform: string } = $props();

  const pin = $derived(editor.pins.get(transform));
  const { fetching, stalePins } = $derived(editor.live);
</script>

{#if fetching}
  <span class="help" role="status">Running up to {fetching.transform}: {countOf(fetching.rows, 'row')}</span>
  <button type="button" class="button small" onclick={fetching.stop}>Stop</button>
{:else if pin}
  {#if stalePins.has(transform)}
    <button
      type="button"
      class="button small stale"
      data-tip="What its rows came from has changed."
      onclick={() => pinRows(editor, transform)}
    >
      Stale: pin again
    </button>
  {:else}
    <IconButton icon={RotateCw} label="Pin again" small onclick={() => pinRows(editor, transform)} />
  {/if}
  <button
    type="button"
    class="button small"
    disabled={!canStart(editor)}
    onclick={() => runFromPin(editor, transform)}
  >
    <Icon icon={Play} size={13} />Run from here
  </button>
  <IconButton icon={PinOff} label="Unpin" small onclick={() => editor.project.pins.remove(pin)} />
{:else}
  <button
    type="button"
    class="button small"
    data-tip="Run up to here once, and keep the rows"
    onclick={() => pinRows(editor, transform)}
  >
    <Icon icon={Pin} size={13} />Pin
  </button>
{/if}

<style>
  .stale {
    color: var(--warning);
  }
</style>
