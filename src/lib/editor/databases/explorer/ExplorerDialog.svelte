<script lang="ts">
  import { listTables, type TableEntry } from '$lib/formats/sql/catalog';
  import { CircleHelp, CircleX, Database, Hourglass, Pencil, Plus, RefreshCw, Table2 } from 'lucide';
  import { untrack } from 'svelte';
  import type { DialogProps } from '../../ui/dialogs.svelte';
  import EmptyState from '../../ui/EmptyState.svelte';
  import IconButton from '../../ui/IconButton.svelte';
  import Modal from '../../ui/Modal.svelte';
  import { editConnection } from '../forms/editing';
  import { loaded } from '../loaded.svelte';
  import { chooseWay, reach } from '../reaching/access';
  import { existsLocally } from '../reaching/asking';
  import { lacksWay, lookOfWay, standingOf } from '../reaching/standing';
  import type { DatabaseScope } from '../surroundings';
  import WayButton from '../ways/WayButton.svelte';
  import SqlConsole from './SqlConsole.svelte';
  import TableColumns from './TableColumns.svelte';
  import TableRows from './TableRows.svelte';
  import TableTree from './TableTree.svelte';

  const props: DialogProps & { scope: DatabaseScope; first: string } = $props();

  const VIEWS = ['Rows', 'Columns', 'SQL'] as const;

  const { scope, first, close } = untrack(() => props);
  const { project } = scope;
  const { databases } = project;
  let picked = $state(first);
  let view = $state<(typeof VIEWS)[number]>('Rows');
  let chosen = $state.raw<TableEntry>();

  const names = loaded(async () => {
    const all = [first, ...(await databases.names())];
    return [...new Set(all)].filter(Boolean).sort();
  });
  const connection = $derived(picked || (names.value?.[0] ?? ''));
  const found = loaded(
    async () => (void databases.state, connection ? standingOf(scope, connection) : undefined),
  );
  const standing = $derived(found.value?.name === connection ? found.value : undefined);
  /** What one way gave must never show under the label of another. */
  const source = $derived(JSON.stringify([connection, standing?.kind, standing?.server]));
  const content = loaded(async (signal) => {
    if (!standing || lacksWay(standing)) return undefined;
    const [{ name, kind }, from] = [standing, source];
    if (kind !== 'server' && !(await existsLocally(scope, standing))) return { from, tables: [] };
    return { from, tables: await listTables(await reach(scope, name, { isAsked: true, signal })) };
  });
  const tables = $derived(content.value?.from === source ? content.value.tables : undefined);
  const table = $derived(
    tables?.find(({ schema, name }) => schema === chosen?.schema && name === chosen.name),
  );

  async function edit(name: string): Promise<void> {
    picked = (await editConnection(project, name)) ?? picked;
  }

  function show(entry: TableEntry): void {
    chosen = entry;
    if (view === 'SQL') view = 'Rows';
  }
</script>

<Modal title="Database explorer" width={1180} height={660} oncancel={close}>
  {#if names.value?.length === 0}
    <EmptyState icon={Database} title="The project has no database connection yet">
      <button type="button" class="button primary offer" onclick={() => edit('')}>New connection</button>
    </EmptyState>
  {:else}
    <div class="top row">
      <select class="input" aria-label="Connection" bind:value={() => connection, (name) => (picked = name)}>
        {#each names.value ?? [] as name (name)}<option>{name}</option>{/each}
      </select>
      <IconButton icon={Plus} label="New connection" onclick={() => edit('')} />
      <IconButton icon={Pencil} label="Edit the connection" onclick={() => edit(connection)} />
      <IconButton icon={RefreshCw} label="Refresh" onclick={() => databases.refresh()} />
      {#if standing}<WayButton {scope} {standing} />{/if}
    </div>
    <div class="panes">
      {#if standing && lacksWay(standing)}
        <EmptyState icon={CircleHelp} title={lookOfWay(standing).help}>
          <button type="button" class="button primary offer" onclick={() => chooseWay(scope, connection)}>
            Choose how to connect
          </button>
        </EmptyState>
      {:else if found.problem ?? (!content.isBusy && content.problem)}
        <EmptyState icon={CircleX} title="It cannot be read">{found.problem ?? content.problem}</EmptyState>
      {:else if standing}
        <div class="tree">
          {#if tables}
            {#key connection}<TableTree {tables} chosen={table} onchoose={show} />{/key}
          {:else}
            <EmptyState icon={Hourglass} title="Connecting…" />
          {/if}
        </div>
        <div class="main">
          <div class="views row" role="group" aria-label="View">
            {#each VIEWS as name (name)}
              <button
                type="button"
                class="button quiet small"
                aria-pressed={view === name}
                onclick={() => (view = name)}
              >
                {name}
              </button>
            {/each}
            {#if table && view !== 'SQL'}
              <span class="title muted truncate">{table.schema && `${table.schema}.`}{table.name}</span>
            {/if}
          </div>
          {#key source}<SqlConsole {scope} {connection} isHidden={view !== 'SQL'} />{/key}
          {#if view !== 'SQL' && table}
            {@const Content = view === 'Columns' ? TableColumns : TableRows}
            {#key `${source} ${table.schema} ${table.name}`}
              <Content {scope} {connection} {table} />
            {/key}
          {:else if view !== 'SQL'}
            <EmptyState icon={Table2} title="Choose a table, or write SQL" />
          {/if}
        </div>
      {/if}
    </div>
  {/if}
</Modal>

<style>
  .top {
    gap: 2px;
  }

  select {
    width: 250px;
    margin-right: 6px;
  }

  .top > :global(:nth-child(4)) {
    margin-right: 6px;
  }

  .offer {
    margin-top: 10px;
  }

  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }

  .tree,
  .main {
    display: flex;
    flex-direction: column;
    min-width: 0;
  }

  .tree {
    flex: 0 0 250px;
    border-right: 1px solid var(--border);
    background: var(--surface-sunken);
  }

  .main {
    flex: 1;
  }

  .views {
    gap: 2px;
    padding: 5px 8px;
    border-bottom: 1px solid var(--border);
  }

  .views .button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }

  .title {
    margin-left: auto;
    padding-left: 12px;
  }
</style>
