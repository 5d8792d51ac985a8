<script lang="ts">
  import { Table2 } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import DataGrid from '../grid/DataGrid.svelte';
  import { nodeId } from '../operations/items';
  import type { RunView } from '../run/run-view.svelte';
  import { hasRowsForTest, makeUnitTest } from '../testing/commands';
  import EmptyState from '../ui/EmptyState.svelte';

  let { editor, run }: { editor: FlowEditor; run: RunView } = $props();

  const names = $derived([...new Set(run.copies.map(({ transform }) => transform))]);
  const transform = $derived(
    editor.graph.selectedNames[0] ?? names.findLast((name) => run.samples.has(name)),
  );
  const rows = $derived(run.samples.get(transform));
  const total = $derived.by(() => {
    const copies = run.copies.filter((copy) => copy.transform === transform);
    const node = editor.flow.nodes.find(({ name }) => name === transform);
    // A row that is copied to several hops is counted as written once for each.
    const times =
      node && 'distribute' in node && !node.distribute ? Object.keys(copies[0]?.hops ?? {}).length : 1;
    return Math.floor(copies.reduce((sum, { written }) => sum + written, 0) / Math.max(times, 1));
  });
</script>

{#if rows}
  {#key transform}
    <DataGrid {rows} name={transform} {total}>
      <select
        class="input"
        aria-label="Transform"
        value={transform}
        onchange={(event) => editor.graph.select([nodeId(event.currentTarget.value)])}
      >
        {#each names as name (name)}<option>{name}</option>{/each}
      </select>
      {#if hasRowsForTest(editor)}
        <button type="button" class="button small" onclick={() => makeUnitTest(editor)}>
          Make a unit test
        </button>
      {/if}
    </DataGrid>
  {/key}
{:else}
  <EmptyState
    icon={Table2}
    title="{transform ? `${transform} has given no rows` : 'No rows'}{run.isActive ? ' yet' : ''}"
  >
    Select a transform on the canvas to see the first rows that it gave.
  </EmptyState>
{/if}

<style>
  select {
    width: 200px;
    height: 26px;
    border-color: var(--border);
    font-size: var(--text-small);
    font-weight: 500;
  }
</style>
