<!-- A table's first rows. -->
<script lang="ts">
  import type { TableEntry } from '$lib/formats/sql/catalog';
  import { CircleX, Hourglass } from 'lucide';
  import DataGrid from '../../grid/DataGrid.svelte';
  import EmptyState from '../../ui/EmptyState.svelte';
  import { formatCount } from '../../ui/format';
  import { loaded } from '../loaded.svelte';
  import { reach } from '../reaching/access';
  import { exactName, firstRowsSql } from '../reaching/tables';
  import { SHOWN_ROWS } from '../sql/script-runner.svelte';
  import type { DatabaseScope } from '../surroundings';

  let { scope, connection, table }: { scope: DatabaseScope; connection: string; table: TableEntry } =
    $props();

  let limit = $state(1000);

  const rows = loaded(async (signal) => {
    const [entry, most] = [table, limit];
    const database = await reach(scope, connection, { isAsked: true, signal });
    return database.select(firstRowsSql(database, '*', exactName(database, entry), most));
  });
</script>

{#if rows.problem}
  <EmptyState icon={CircleX} title="It cannot be read">{rows.problem}</EmptyState>
{:else if rows.value}
  <DataGrid rows={rows.value} name={table.name} />
  {#if rows.value.length === limit}
    <p class="more row help">
      These are the first {formatCount(limit)} rows.
      {#if limit < SHOWN_ROWS}
        <button type="button" class="button small" onclick={() => (limit = SHOWN_ROWS)}>
          Show {formatCount(SHOWN_ROWS)}
        </button>
      {/if}
    </p>
  {/if}
{:else}
  <EmptyState icon={Hourglass} title="Reading…" />
{/if}

<style>
  .more {
    min-height: 36px;
    padding: 0 10px;
    border-top: 1px solid var(--border);
  }
</style>
