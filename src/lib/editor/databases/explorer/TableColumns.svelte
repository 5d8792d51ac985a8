<script lang="ts">
  import type { TableEntry } from '$lib/formats/sql/catalog';
  import { CircleX, Hourglass } from 'lucide';
  import EmptyState from '../../ui/EmptyState.svelte';
  import { loaded } from '../loaded.svelte';
  import { reach } from '../reaching/access';
  import { exactName } from '../reaching/tables';
  import type { DatabaseScope } from '../surroundings';
  import { declaredColumns } from './declared-columns';

  let { scope, connection, table }: { scope: DatabaseScope; connection: string; table: TableEntry } =
    $props();

  const columns = loaded(async (signal) => {
    const entry = table;
    const database = await reach(scope, connection, { isAsked: true, signal });
    return declaredColumns(database, entry, exactName(database, entry));
  });
</script>

{#if columns.problem}
  <EmptyState icon={CircleX} title="It cannot be read">{columns.problem}</EmptyState>
{:else if columns.value}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="columns" role="group" aria-label="Columns of {table.name}" tabindex="0">
    <table class="table">
      <thead>
        <tr><th>Column</th><th>Type</th><th>Read as</th><th>Rule</th><th>Default</th></tr>
      </thead>
      <tbody>
        {#each columns.value as { name, type, readAs, isKey, isRequired, fallback }, index (index)}
          <tr>
            <th class="label">{name}</th>
            <td>{type}</td>
            <td>{readAs}</td>
            <td>{isKey ? 'Primary key' : isRequired ? 'Not null' : ''}</td>
            <td class="muted">{fallback}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{:else}
  <EmptyState icon={Hourglass} title="Reading…" />
{/if}

<style>
  .columns {
    overflow: auto;
    outline-offset: -2px;
  }
</style>
