<!-- The tab of a file that is no pipeline or workflow. -->
<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import { stemOf } from '$lib/engine/paths';
  import { Download, FileX, TableProperties } from 'lucide';
  import DataGrid from '../grid/DataGrid.svelte';
  import { readerTypeFor } from '../operations/readers';
  import EmptyState from '../ui/EmptyState.svelte';
  import { formatBytes, formatCount } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import { downloadFile } from './file-actions';
  import type { OpenProject } from './open-project.svelte';
  import { PREVIEW_ROWS, previewTable } from './table-preview';

  let { project, path }: { project: OpenProject; path: string } = $props();

  /** People mostly open these to read or edit them as they are written. */
  const READ_AS_TEXT = /\.(json|xml|ya?ml|properties)$/i;

  const entry = $derived(project.entries.find((other) => other.path === path));
  const version = $derived(entry && `${entry.size} ${entry.modified}`);
  const reader = $derived(readerTypeFor(path));
  let chosen = $state<'Table' | 'Text'>();
  // Decided once, so that typing into an empty file does not turn it into a table.
  const view = $derived(reader ? (chosen ?? 'Table') : 'Text');
  $effect.pre(
    () => void (entry && (chosen ??= entry.size > 0 && !READ_AS_TEXT.test(path) ? 'Table' : 'Text')),
  );
  const table = $derived(view === 'Table' && version ? previewTable(project, path, reader!) : undefined);
</script>

<div class="top row">
  {#if reader}
    <div class="views row" role="group" aria-label="View">
      {#each ['Table', 'Text'] as const as name (name)}
        <button class="button quiet small" aria-pressed={view === name} onclick={() => (chosen = name)}>
          {name}
        </button>
      {/each}
    </div>
  {/if}
  <span class="muted spacer truncate">
    {path}{#if entry}&nbsp;· {formatBytes(entry.size)}{/if}
    {#await table then rows}{#if rows?.length === PREVIEW_ROWS}· the first {formatCount(PREVIEW_ROWS)} rows{/if}{:catch}{/await}
  </span>
  <button class="button" disabled={!entry} onclick={() => downloadFile(project, path)}>
    <Icon icon={Download} size={15} />Download
  </button>
</div>
{#if !entry}
  <EmptyState icon={FileX} title="This file no longer exists" />
{:else if table}
  {#await table}
    <EmptyState icon={TableProperties} title="Reading the file…" />
  {:then rows}
    <DataGrid {rows} name={stemOf(path)} />
  {:catch error}
    <EmptyState icon={FileX} title="This file cannot be shown as a table">{messageOf(error)}</EmptyState>
  {/await}
{:else}
  {#await import('./TextView.svelte') then { default: TextView }}
    <TextView {project} {path} {version} />
  {/await}
{/if}

<style>
  .top {
    flex: none;
    gap: 12px;
    height: var(--bar);
    padding: 0 8px 0 12px;
    border-bottom: 1px solid var(--border);
  }

  .views {
    gap: 2px;
  }

  .views [aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
