<!-- What sets live rows apart from those of a run. -->
<script lang="ts">
  import type { Provenance } from './views';

  let { provenance, dropped }: { provenance: Provenance; dropped: readonly string[] } = $props();

  const MOST_NAMED = 2;

  const { cut, ranOutOfTime, pinned, skipped } = $derived(provenance);
  const listed = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');
  const why = $derived(ranOutOfTime ? 'in the time that a sample gets' : 'first');
</script>

{#if cut.length > 0}
  <span
    class="note sample"
    data-tip="These rows, and every count, sum and profile of them, come from only the rows that {listed(
      cut,
    )} gave {why}."
  >
    From a sample
  </span>
{/if}
{#if pinned.length > 0}
  <span class="note" data-tip="Pinned rows stand in for {listed(pinned)}.">From pinned rows</span>
{/if}
{#if skipped.length > 0}
  <span
    class="note"
    data-tip="Rows pass through {listed(skipped)} untouched, and any field that would be added there is null."
  >
    Nothing written
  </span>
{/if}
{#if dropped.length > 0}
  <span class="help truncate" data-tip="Dropped: {dropped.join(', ')}">
    Dropped:
    {#each dropped.slice(0, MOST_NAMED) as name (name)}<s>{name}</s>{/each}
    {#if dropped.length > MOST_NAMED}and {dropped.length - MOST_NAMED} more{/if}
  </span>
{/if}

<style>
  .note {
    flex: none;
    padding: 0 7px;
    border-radius: 9px;
    background: var(--hover);
    font-size: 11px;
    font-weight: 500;
    line-height: 18px;
  }

  s {
    margin-right: 0.4em;
  }

  .sample {
    background: var(--warning-soft);
    color: var(--warning);
  }
</style>
