<script lang="ts">
  import type { DialogProps } from '../ui/dialogs.svelte';
  import Modal from '../ui/Modal.svelte';
  import { formatKeys } from './keys';
  import { commandGroups } from './registry';

  let { close }: DialogProps = $props();

  const GESTURES = [
    { label: 'Draw a hop', keys: ['Shift+drag', 'middle drag'] },
    { label: 'Add to the selection', keys: ['Mod+click'] },
    { label: 'Go to the next item', keys: ['Tab'] },
    { label: 'Nudge the selection', keys: ['arrows', 'Shift+arrows'] },
    { label: 'Pan', keys: ['scroll', 'Space+drag'] },
    { label: 'Zoom', keys: ['Mod+scroll'] },
  ];

  const groups = Object.entries({ ...commandGroups(), Canvas: GESTURES })
    .map(([name, members]) => ({ name, members: Object.values(members).filter(({ keys }) => keys) }))
    .filter(({ members }) => members.length > 0);
</script>

<Modal title="Keyboard shortcuts" width={1000} oncancel={close}>
  <div class="groups">
    {#each groups as { name, members } (name)}
      <section>
        <h3 class="heading">{name}</h3>
        {#each members as { label, keys } (label)}
          <p class="row">
            <span class="spacer truncate">{label}</span>
            {#each keys ?? [] as own (own)}<kbd>{formatKeys(own)}</kbd>{/each}
          </p>
        {/each}
      </section>
    {/each}
  </div>
</Modal>

<style>
  .groups {
    columns: 280px;
    column-gap: 32px;
  }

  section {
    padding-bottom: 16px;
    break-inside: avoid;
  }

  p {
    gap: 4px;
    height: 26px;
  }
</style>
