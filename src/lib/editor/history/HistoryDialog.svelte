<!-- The earlier versions and runs of one file. -->
<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import { fileNameOf } from '$lib/engine/paths';
  import { flowKindOf } from '$lib/model/flow/flow';
  import { momentsOf, type Moment } from '$lib/storage/history';
  import { History, Pencil } from 'lucide';
  import { onMount } from 'svelte';
  import type { OpenProject } from '../project/open-project.svelte';
  import StatusIcon from '../results/StatusIcon.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import Icon from '../ui/Icon.svelte';
  import Modal from '../ui/Modal.svelte';
  import ComparisonCanvas from './ComparisonCanvas.svelte';
  import DifferenceList from './DifferenceList.svelte';
  import RunSummary from './RunSummary.svelte';
  import { compareVersions, restore, versionAt } from './versions';

  let { project, path, close }: DialogProps & { project: OpenProject; path: string } = $props();

  const WHEN = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeStyle: 'medium', hour12: false });

  let moments = $state.raw<readonly Moment[]>();
  let chosen = $derived(moments?.[0]);
  let otherId = $state('');
  let showsRun = $derived(!!chosen?.isRun);
  const other = $derived(moments?.find((one) => one.id === otherId && one !== chosen));

  onMount(async () => {
    await project.saved();
    moments = await momentsOf(project.id, path);
  });

  async function compare(one: Moment, two: Moment | undefined): ReturnType<typeof compareVersions> {
    const inOrder = two && two.time < one.time ? [two, one] : [one, two];
    const [older, newer] = await Promise.all(inOrder.map((moment) => versionAt(project, path, moment)));
    return compareVersions(path, older.bytes, newer.bytes);
  }
</script>

<Modal title="History of {fileNameOf(path)}" width={1100} height={640} oncancel={close}>
  {#if chosen}
    <div class="panes">
      <ul class="framed" aria-label="Versions and runs">
        {#each moments! as moment (moment.id)}
          <li>
            <button
              type="button"
              class="row"
              aria-pressed={moment === chosen}
              onclick={() => (chosen = moment)}
            >
              {#if moment.status}<StatusIcon status={moment.status} />{:else}<Icon
                  icon={Pencil}
                  size={14}
                />{/if}
              <span class="spacer">{WHEN.format(moment.time)}</span>
              <span class="help">{moment.isRun ? 'Run' : 'Version'}</span>
            </button>
          </li>
        {/each}
      </ul>
      <div class="shown stack">
        <div class="row">
          {#if !showsRun}
            <label class="row">
              <span class="label">Compare with</span>
              <select class="input" bind:value={() => other?.id ?? '', (id) => (otherId = id)}>
                <option value="">The file as it is now</option>
                {#each moments!.filter((one) => one !== chosen) as { id, time, isRun } (id)}
                  <option value={id}>{isRun ? 'Run' : 'Version'} of {WHEN.format(time)}</option>
                {/each}
              </select>
            </label>
          {/if}
          {#if chosen.isRun}
            <button type="button" class="button" onclick={() => (showsRun = !showsRun)}>
              {showsRun ? 'Compare the version that ran' : 'Show the run'}
            </button>
          {/if}
        </div>
        {#if showsRun}
          {#await versionAt(project, path, chosen) then { run }}<RunSummary run={run!} />{/await}
        {:else}
          {#await compare(chosen, other) then { comparison, groups }}
            {#if comparison}<ComparisonCanvas {comparison} kind={flowKindOf(path)!} />{/if}
            <DifferenceList {groups} />
          {:catch error}
            <p class="notice warning">{messageOf(error)}</p>
          {/await}
        {/if}
      </div>
    </div>
  {:else if moments}
    <EmptyState icon={History} title="Nothing earlier is kept yet">
      Versions are kept as you edit, and so are runs.
    </EmptyState>
  {/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={() => close()}>Close</button>
    <button
      type="button"
      class="button primary"
      disabled={!chosen}
      onclick={() => restore(project, chosen!).then(() => close())}
    >
      Restore this version
    </button>
  {/snippet}
</Modal>

<style>
  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 260px minmax(0, 1fr);
    gap: 16px;
    min-height: 0;
  }

  ul {
    overflow: auto;
  }

  li button {
    width: 100%;
    padding: 6px 10px;
    font-variant-numeric: tabular-nums;
    text-align: left;
  }

  li button:hover {
    background: var(--hover);
  }

  li [aria-pressed='true'],
  li [aria-pressed='true']:hover {
    background: var(--accent-soft);
  }

  .label {
    white-space: nowrap;
  }
</style>
