<!-- Copies tables of the real database into its stand-in. -->
<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import type { TableEntry } from '$lib/formats/sql/catalog';
  import { MOST_ROWS } from '$lib/remote/messages/database';
  import { CircleX, Server, Table2 } from 'lucide';
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { manageMetadata } from '../../metadata/manage';
  import type { DialogProps } from '../../ui/dialogs.svelte';
  import EmptyState from '../../ui/EmptyState.svelte';
  import { countOf, formatCount } from '../../ui/format';
  import Icon from '../../ui/Icon.svelte';
  import Modal from '../../ui/Modal.svelte';
  import SearchBox from '../../ui/SearchBox.svelte';
  import { toasts } from '../../ui/toasts.svelte';
  import { loaded } from '../loaded.svelte';
  import { Seeder } from '../reaching/seeding';
  import type { Standing } from '../reaching/standing';
  import type { DatabaseScope } from '../surroundings';

  const props: DialogProps & { scope: DatabaseScope; standing: Standing } = $props();

  const MOST_SHOWN = 500;

  const { scope, standing, close } = untrack(() => props);
  const { project } = scope;
  const id = $props.id();
  const servers = loaded(() => (void project.entries, project.metadata.names('server')));
  let picked = $state(standing.server);
  const server = $derived(picked ?? servers.value?.[0]);
  const source = loaded(async (signal) => {
    if (!server) return undefined;
    const seeder = await Seeder.open(scope, standing, server, signal);
    return { seeder, tables: await seeder.tables(), signal };
  });

  let query = $state('');
  let sampleRows = $state(100);
  let progress = $state('');
  let failures = $state.raw<string[]>([]);
  const ticked = new SvelteSet<TableEntry>();
  const tables = $derived(source.isBusy ? [] : (source.value?.tables ?? []));
  const matching = $derived(
    tables.filter(({ schema, name }) => `${schema}.${name}`.toLowerCase().includes(query.toLowerCase())),
  );
  const chosen = $derived(tables.filter((table) => ticked.has(table)));
  const isCountFit = $derived(Number.isInteger(sampleRows) && sampleRows >= 0 && sampleRows <= MOST_ROWS);

  function tick(some: readonly TableEntry[], isOn: boolean): void {
    for (const table of some) ticked[isOn ? 'add' : 'delete'](table);
  }

  async function copy(): Promise<void> {
    const [{ seeder, signal }, all] = [source.value!, chosen];
    failures = [];
    for (const [index, table] of all.entries()) {
      progress = `Copying ${table.name} (${index + 1} of ${all.length})…`;
      await seeder.copy(table, sampleRows).then(
        () => ticked.delete(table),
        (error) => (failures = [...failures, messageOf(error)]),
      );
      if (signal.aborted) break;
    }
    progress = '';
    project.databases.refresh();
    if (failures.length > 0) return;
    toasts.info(`The stand-in now has ${countOf(all.length, 'table')} of ${standing.name}.`);
    close();
  }
</script>

<Modal
  title="Copy real tables to the stand-in"
  description="Each replaces the stand-in's table of that name. The real database is only read."
  height={560}
  action="Copy"
  blocked={chosen.length === 0 || !isCountFit || !!progress}
  oncancel={close}
  onsubmit={copy}
>
  <div class="settings">
    <div class="labelled">
      <label class="label" for={id}>Through the server</label>
      <div class="row">
        <select class="input" {id} disabled={!!progress} bind:value={() => server, (name) => (picked = name)}>
          {#each servers.value ?? [] as name (name)}<option>{name}</option>{/each}
        </select>
        <button
          type="button"
          class="button"
          disabled={!!progress}
          onclick={async () =>
            (picked = (await manageMetadata(project, 'server', { action: 'new' })) ?? picked)}
        >
          New
        </button>
      </div>
    </div>
    <label class="labelled">
      <span class="label">Sample rows of each</span>
      <input class="input" type="number" min="0" max={MOST_ROWS} bind:value={sampleRows} />
    </label>
  </div>
  <div class="framed tables" role="group" aria-label="Tables">
    {#if !server}
      <EmptyState icon={Server} title="The project has no server yet" />
    {:else if source.isBusy}
      <EmptyState icon={Table2} title="Reading the tables…" />
    {:else if source.problem}
      <EmptyState icon={CircleX} title="The tables cannot be read">{source.problem}</EmptyState>
    {:else}
      <div class="bar row">
        <label class="check spacer label">
          <input
            type="checkbox"
            checked={matching.length > 0 && matching.every((table) => ticked.has(table))}
            onchange={(event) => tick(matching, event.currentTarget.checked)}
          />
          All {countOf(matching.length, 'table')}
        </label>
        <SearchBox label="Search tables" bind:value={query} />
      </div>
      {#each matching.slice(0, MOST_SHOWN) as table (table)}
        <label class="option">
          <input
            type="checkbox"
            checked={ticked.has(table)}
            onchange={(event) => tick([table], event.currentTarget.checked)}
          />
          <span class="truncate"><span class="muted">{table.schema}.</span>{table.name}</span>
        </label>
      {/each}
      {#if matching.length > MOST_SHOWN}<p class="option help">Search to see the others.</p>{/if}
    {/if}
  </div>
  {#if failures.length > 0}
    <div class="notice danger failures" role="alert">
      <Icon icon={CircleX} size={15} />
      <div>
        {#each failures as failure, index (index)}<p>{failure}</p>{/each}
      </div>
    </div>
  {/if}
  {#snippet footer()}
    <p class="help spacer truncate" role="status">
      {progress || (isCountFit ? '' : `The sample must be from 0 to ${formatCount(MOST_ROWS)} rows.`)}
    </p>
  {/snippet}
</Modal>

<style>
  .settings {
    display: grid;
    grid-template-columns: 1fr 160px;
    gap: 16px;
  }

  .tables {
    flex: 1;
    min-height: 120px;
  }

  .bar {
    position: sticky;
    top: 0;
    padding: 5px 8px;
    border-bottom: 1px solid var(--border);
    background: var(--surface-sunken);
  }

  .failures {
    flex: none;
    max-height: 110px;
    overflow: auto;
  }
</style>
