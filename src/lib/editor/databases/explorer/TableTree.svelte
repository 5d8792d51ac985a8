<!-- A database's schemas and tables. -->
<script lang="ts">
  import type { TableEntry } from '$lib/formats/sql/catalog';
  import { ChevronRight, Eye, Table2 } from 'lucide';
  import Icon from '../../ui/Icon.svelte';
  import SearchBox from '../../ui/SearchBox.svelte';
  import { SvelteMap } from 'svelte/reactivity';

  interface Props {
    tables: readonly TableEntry[];
    chosen: TableEntry | undefined;
    onchoose(table: TableEntry): void;
  }
  let { tables, chosen, onchoose }: Props = $props();

  const MOST_SHOWN = 500;
  const MOST_UNFOLDED = 60;

  let query = $state('');
  let showsSystem = $state(false);
  const folds = new SvelteMap<string, boolean>();
  const matching = $derived(
    tables.filter(
      ({ schema, name, isSystem }) =>
        (showsSystem || !isSystem) && `${schema}.${name}`.toLowerCase().includes(query.toLowerCase()),
    ),
  );
  const schemas = $derived([...new Set(matching.map(({ schema }) => schema))]);

  function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + step]?.focus();
    event.preventDefault();
  }
</script>

<div class="bar row"><SearchBox label="Search tables" bind:value={query} /></div>
<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<div class="list" role="group" aria-label="Tables" onkeydown={moveFocus}>
  {#each schemas as schema (schema)}
    {@const own = matching.filter((table) => table.schema === schema)}
    {@const isOpen = folds.get(schema) ?? (schemas.length === 1 || matching.length <= MOST_UNFOLDED)}
    {#if schema}
      <button
        type="button"
        class="option schema"
        aria-expanded={isOpen}
        onclick={() => folds.set(schema, !isOpen)}
      >
        <Icon icon={ChevronRight} size={14} class="muted" />
        <span class="truncate spacer label">{schema}</span>
        <span class="help">{own.length}</span>
      </button>
    {/if}
    {#if isOpen}
      {#each own.slice(0, MOST_SHOWN) as table (table.name)}
        <button
          type="button"
          class="option"
          class:inner={schema}
          aria-current={table === chosen}
          onclick={() => onchoose(table)}
        >
          <Icon icon={table.kind === 'view' ? Eye : Table2} size={14} class="muted" />
          <span class="truncate">{table.name}</span>
        </button>
      {/each}
      {#if own.length > MOST_SHOWN}<p class="help">Search to see the others.</p>{/if}
    {/if}
  {:else}
    <p class="help">{query ? 'No table has that name.' : 'It has no tables yet.'}</p>
  {/each}
</div>
<label class="check help"><input type="checkbox" bind:checked={showsSystem} />System tables</label>

<style>
  .bar {
    padding: 5px 8px;
    border-bottom: 1px solid var(--border);
  }

  .bar > :global(*) {
    flex: 1;
  }

  .list {
    flex: 1;
    min-height: 0;
    padding: 4px;
    overflow: auto;
  }

  .option {
    gap: 6px;
    width: 100%;
    text-align: left;
  }

  .option:hover {
    background: var(--hover);
  }

  .option:focus-visible {
    outline: 2px solid var(--accent);
  }

  .option[aria-current='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }

  .inner {
    padding-left: 28px;
  }

  [aria-expanded='true'] > :global(svg) {
    rotate: 90deg;
  }

  p,
  .check {
    padding: 8px 12px;
  }
</style>
