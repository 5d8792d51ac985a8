<!-- The rows at which a preview or a debugging run has paused. -->
<script lang="ts">
  import DataGrid from '../grid/DataGrid.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import Modal from '../ui/Modal.svelte';
  import type { RunSession } from './run-session.svelte';

  let { session, close }: { session: RunSession } & DialogProps<'test'> = $props();

  const run = $derived(session.root);
  let transform = $derived(session.lastBreak!);
  const hasCondition = $derived(
    !!session.request.breakpoints?.find((point) => point.transform === transform)?.condition,
  );

  const state = $derived.by(() => {
    if (run.status === 'Paused')
      return hasCondition ? 'Paused at the last row, which meets the condition.' : 'Paused.';
    if (run.isActive) return 'Running…';
    if (run.status === 'Failed') return run.firstError?.message ?? 'The run failed.';
    return run.status === 'Finished'
      ? 'The run has finished. There are no more rows.'
      : 'The run was stopped.';
  });

  function stop(): void {
    session.command('stop');
    close();
  }
</script>

<Modal title="Rows of {transform}" width={1040} height={600} oncancel={() => close()}>
  <div class="framed rows">
    <DataGrid rows={session.lots.get(transform)!} name={transform} marksLastRow={hasCondition}>
      {#if session.lots.size > 1}
        <select class="input" aria-label="Transform" bind:value={transform}>
          {#each [...session.lots.keys()].sort() as name (name)}<option>{name}</option>{/each}
        </select>
      {/if}
    </DataGrid>
  </div>
  {#snippet footer()}
    <p class="muted spacer" role="status">{state}</p>
    <button type="button" class="button quiet" onclick={() => close('test')}>Make a unit test</button>
    <button type="button" class="button" onclick={() => close()}>Close</button>
    <button type="button" class="button" disabled={!run.isActive} onclick={stop}>Stop</button>
    <!-- Not disabled while it runs on, so that it keeps the focus. -->
    <button
      type="button"
      class="button primary"
      disabled={!run.isActive}
      onclick={() => run.status === 'Paused' && session.command('resume')}
    >
      Get more rows
    </button>
  {/snippet}
</Modal>

<style>
  .rows {
    display: flex;
    flex: 1;
    overflow: hidden;
  }

  select {
    width: 200px;
    height: 26px;
  }
</style>
