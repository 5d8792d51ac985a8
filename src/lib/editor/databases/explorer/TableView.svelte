<!-- A table's first rows, or its columns. -->
<script lang="ts">
  import { Batch } from '$lib/data/batch';
  import { makeField, type Field } from '$lib/data/field';
  import { columnsOfTable, type TableEntry } from '$lib/formats/sql/catalog';
  import { ANY_LENGTH } from '$lib/formats/sql/field-types';
  import { CircleX, Hourglass } from 'lucide';
  import DataGrid from '../../grid/DataGrid.svelte';
  import EmptyState from '../../ui/EmptyState.svelte';
  import { formatCount } from '../../ui/format';
  import { loaded } from '../loaded.svelte';
  import { reach } from '../reaching/access';
  import { exactName, firstRowsSql } from '../reaching/tables';
  import { SHOWN_ROWS } from '../sql/script-runner.svelte';
  import type { DatabaseScope } from '../surroundings';

  interface Props {
    scope: DatabaseScope;
    connection: string;
    table: TableEntry;
    showsColumns: boolean;
  }
  let { scope, connection, table, showsColumns }: Props = $props();

  const COLUMN_FIELDS = [
    makeField('Column', 'String'),
    makeField('Read as', 'String'),
    makeField('Length', 'Integer'),
    makeField('Precision', 'Integer'),
  ];

  let limit = $state(1000);

  const rows = loaded(async (signal) => {
    const [entry, most] = [table, limit];
    const database = await reach(scope, connection, { isAsked: true, signal });
    const name = exactName(database, entry);
    if (!showsColumns) return database.select(firstRowsSql(database, '*', name, most));
    return Batch.fromRows(COLUMN_FIELDS, (await columnsOfTable(database, name)).map(lineOf));
  });

  function lineOf({ name, type, length, precision }: Field) {
    return [
      name,
      type,
      ...[length, precision].map((size) => (size < 0 || size === ANY_LENGTH ? null : BigInt(size))),
    ];
  }
</script>

{#if rows.problem}
  <EmptyState icon={CircleX} title="It cannot be read">{rows.problem}</EmptyState>
{:else if rows.value}
  <DataGrid rows={rows.value} name={table.name} />
  {#if !showsColumns && rows.value.length === limit}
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
