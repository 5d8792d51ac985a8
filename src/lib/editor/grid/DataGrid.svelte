<!-- The one grid for rows, with its search and buttons. -->
<script lang="ts">
  import type { Batch } from '$lib/data/batch';
  import { Copy, Download, Maximize2 } from 'lucide';
  import type { Snippet } from 'svelte';
  import { dialogs } from '../ui/dialogs.svelte';
  import { countOf, formatCount } from '../ui/format';
  import IconButton from '../ui/IconButton.svelte';
  import SearchBox from '../ui/SearchBox.svelte';
  import { toasts } from '../ui/toasts.svelte';
  import type { ColumnTools } from './column-tools';
  import { GridModel } from './grid-model.svelte';
  import { copiedText, downloadTable } from './grid-text';
  import GridCells from './GridCells.svelte';

  interface Props {
    rows: Batch;
    /** What the rows are of. It names the exported file. */
    name: string;
    /** How many there are in all, where these are only the first. */
    total?: number;
    marksLastRow?: boolean;
    /** Comes first in the bar. */
    children?: Snippet;
    /** Come after the count, and before the buttons. */
    notes?: Snippet;
    actions?: Snippet;
    tools?: ColumnTools;
    /** Exports all the rows of which these are a sample. */
    onexport?(): void;
  }
  let {
    rows,
    name,
    total = 0,
    marksLastRow = false,
    children,
    notes,
    actions,
    tools,
    onexport,
  }: Props = $props();

  const grid = new GridModel(
    () => rows,
    () => !!tools,
  );

  const summary = $derived.by(() => {
    if (grid.query) return `${formatCount(grid.order.length)} of ${countOf(rows.length, 'row')}`;
    return total > rows.length
      ? `First ${formatCount(rows.length)} of ${countOf(total, 'row')}`
      : countOf(rows.length, 'row');
  });

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(copiedText(grid));
    toasts.info('Copied.');
  }

  function showValue(): void {
    if (!grid.selection) return;
    const { row, column } = grid.cursor!;
    const place = grid.order[row];
    const props = { field: rows.fields[column], row: place + 1, text: grid.textOf(place, column) };
    void dialogs.open(import('./ValueDialog.svelte'), props);
  }
</script>

<div class="data-grid">
  <div class="bar row">
    {@render children?.()}
    <SearchBox label="Search rows" bind:value={grid.query} />
    <span class="help count" role="status">
      {summary}{rows.fields.length === 0 ? ', with no fields' : ''}
    </span>
    {@render notes?.()}
    <span class="spacer"></span>
    {@render actions?.()}
    <IconButton
      icon={Maximize2}
      label="Show the full value"
      small
      disabled={!grid.selection}
      onclick={showValue}
    />
    <IconButton
      icon={Copy}
      label={grid.selection ? 'Copy the selection' : 'Copy all rows'}
      small
      onclick={copy}
    />
    <IconButton
      icon={Download}
      label={onexport ? 'Export all rows as CSV' : 'Export as CSV'}
      small
      onclick={onexport ?? (() => downloadTable(grid, name))}
    />
  </div>
  <GridCells {grid} {name} {marksLastRow} {tools} onopen={showValue} />
</div>

<style>
  .data-grid {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .count {
    flex: none;
  }

  .bar {
    flex: none;
    white-space: nowrap;
    padding: 5px 8px;
    border-bottom: 1px solid var(--border);
  }
</style>
