<!-- The rows of the selected transform or hop, on a sample. -->
<script lang="ts">
  import { ChartColumn, CloudDownload, LoaderCircle, MousePointerClick, RefreshCw } from 'lucide';
  import { untrack } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { lineageOf } from '../fields/lineage';
  import DataGrid from '../grid/DataGrid.svelte';
  import FailureNotice from '../results/FailureNotice.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { preferences } from '../ui/preferences.svelte';
  import { marksOf } from './column-changes';
  import { openColumnMenu } from './column-menu';
  import { downloadAll } from './download';
  import { LiveRows } from './live-rows.svelte';
  import PinControls from './PinControls.svelte';
  import { pinRows } from './pinning';
  import SampleNotes from './SampleNotes.svelte';
  import { failureOf, provenanceOf, viewsOf } from './views';

  let props: { editor: FlowEditor } = $props();

  const editor = untrack(() => props.editor);
  const { live } = editor;
  const hop = $derived(editor.selectedHop);
  const transform = $derived(editor.selectedNode?.name ?? hop?.from);
  const rows = new LiveRows(editor, () => (transform ? { layout: editor.layout!, transform } : undefined));

  const { seen } = $derived(rows);
  const views = $derived(seen ? viewsOf(seen) : []);
  const failed = $derived(seen && failureOf(seen));
  let chosen = $derived((void transform, hop ? `To ${hop.to}` : 'Output'));
  const view = $derived(
    views.find(({ label }) => label === chosen) ?? views.find(({ side }) => side === 'output') ?? views[0],
  );
  const provenance = $derived(view && provenanceOf(seen!, view.from, editor.pins));
  const marks = $derived(view && marksOf(views, view));

  let picked = $derived<string | undefined>((void transform, undefined));
  $effect(() => {
    const isThere = view?.rows.fields.some(({ name }) => name === picked);
    live.lineage = isThere ? lineageOf(seen!.layout, view.from, picked!) : undefined;
    return () => (live.lineage = undefined);
  });
</script>

<div class="live" class:stale={seen && seen.transform !== transform} aria-busy={rows.isBusy}>
  {#if !transform}
    <EmptyState icon={MousePointerClick} title="Select a transform to see its rows">
      They follow your changes, and nothing is written.
    </EmptyState>
  {:else if !seen}
    <EmptyState
      icon={LoaderCircle}
      title={editor.mustNotSample ? 'Waiting for the run to end…' : 'Reading a sample…'}
    />
  {:else if seen.problem}
    <FailureNotice {editor} failure={{ message: seen.problem }} />
  {:else}
    {#if failed?.failure.isWithheld && !live.fetching}
      <div class="notice">
        <Icon icon={CloudDownload} size={15} />
        <span class="spacer">{failed.failure.message} That happens only when you ask.</span>
        <button type="button" class="button small primary" onclick={() => pinRows(editor, failed.transform)}>
          Run it and pin its rows
        </button>
      </div>
    {:else if failed && !failed.failure.isWithheld}
      <FailureNotice {editor} failure={failed.failure} isShown={failed.transform === transform} />
    {/if}
    {#if view}
      {#key `${seen.transform} ${view.label}`}
        <DataGrid
          rows={view.rows}
          name={view.from}
          tools={{
            hasProfiles: preferences.showProfiles,
            ...marks!,
            openMenu: (anchor, column, row) =>
              openColumnMenu(editor, hop ? { ...view, ...hop } : view, anchor, column, row),
            pick: (column) => (picked = view.rows.fields[column].name),
          }}
          onexport={provenance!.cut.length > 0 ? () => downloadAll(editor, view) : undefined}
        >
          <div class="views" role="group" aria-label="Rows to show">
            {#each views as { label } (label)}
              <button
                type="button"
                class="truncate"
                aria-pressed={label === view.label}
                onclick={() => (chosen = label)}
              >
                {label}
              </button>
            {/each}
          </div>
          {#snippet notes()}<SampleNotes provenance={provenance!} dropped={marks!.dropped} />{/snippet}
          {#snippet actions()}
            <PinControls {editor} transform={seen.transform} />
            <IconButton
              icon={ChartColumn}
              label="Column profiles"
              small
              aria-pressed={preferences.showProfiles}
              onclick={() => (preferences.showProfiles = !preferences.showProfiles)}
            />
            <IconButton icon={RefreshCw} label="Read the sample again" small onclick={() => rows.refresh()} />
          {/snippet}
        </DataGrid>
      {/key}
    {:else if live.fetching}
      <div class="notice"><PinControls {editor} transform={seen.transform} /></div>
    {/if}
  {/if}
</div>

<style>
  .live {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  /* Not at once, or a quick answer would flicker. */
  .live[aria-busy='true'] :global([role='grid']) {
    opacity: 0.5;
    transition: opacity 0.1s 0.25s;
  }

  .stale {
    pointer-events: none;
  }

  .notice {
    flex: none;
    align-items: center;
    padding-inline: 14px;
    border-radius: 0;
  }

  .views {
    display: flex;
    min-width: 0;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }

  .views button {
    max-width: 150px;
    height: 22px;
    padding: 0 9px;
    border-radius: calc(var(--radius) - 2px);
    font-size: var(--text-small);
    font-weight: 500;
  }

  .views [aria-pressed='true'] {
    flex: none;
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--border-strong);
    color: var(--accent);
  }
</style>
