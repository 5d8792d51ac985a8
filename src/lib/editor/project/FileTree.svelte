<script lang="ts">
  import { fileNameOf } from '$lib/engine/paths';
  import { flowKindOf } from '$lib/model/flow/flow';
  import type { ProjectEntry } from '$lib/storage/database';
  import { parentOf } from '$lib/storage/project-files';
  import { Download, FileText, Folder, FolderOpen, type IconNode } from 'lucide';
  import { SvelteSet } from 'svelte/reactivity';
  import { PROJECT_FILE_DRAG } from '../canvas/file-drop';
  import CommandButton from '../commands/CommandButton.svelte';
  import { FLOW_ICONS } from '../operations/declarations';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { downloadFile } from './actions';
  import type { OpenProject } from './open-project.svelte';

  let { project }: { project: OpenProject } = $props();

  const expanded = new SvelteSet<string>();

  function childrenOf(folder: string): ProjectEntry[] {
    return project.entries
      .filter(({ path }) => parentOf(path) === folder)
      .sort((a, b) => b.kind.localeCompare(a.kind) || a.path.localeCompare(b.path));
  }

  function iconOf({ kind, path }: ProjectEntry): IconNode {
    if (kind === 'folder') return expanded.has(path) ? FolderOpen : Folder;
    const flowKind = flowKindOf(path);
    return flowKind ? FLOW_ICONS[flowKind] : FileText;
  }

  function open({ kind, path }: ProjectEntry): void {
    if (kind === 'file') void project.tabs.open(path);
    else if (!expanded.delete(path)) expanded.add(path);
  }
</script>

{#snippet branch(folder: string, depth: number)}
  <ul>
    {#each childrenOf(folder) as entry (entry.path)}
      {@const name = fileNameOf(entry.path)}
      <li>
        <div class="entry" class:active={project.tabs.active?.path === entry.path}>
          <button
            class="name row"
            style:padding-left="{8 + depth * 14}px"
            aria-expanded={entry.kind === 'folder' ? expanded.has(entry.path) : undefined}
            draggable={entry.kind === 'file'}
            ondragstart={(event) => event.dataTransfer?.setData(PROJECT_FILE_DRAG, entry.path)}
            onclick={() => open(entry)}
          >
            <Icon icon={iconOf(entry)} size={15} class="muted" />
            <span class="truncate">{name}</span>
          </button>
          {#if entry.kind === 'file'}
            <IconButton
              icon={Download}
              label="Download {name}"
              small
              onclick={() => downloadFile(project, entry.path)}
            />
          {/if}
        </div>
        {#if expanded.has(entry.path)}{@render branch(entry.path, depth + 1)}{/if}
      </li>
    {/each}
  </ul>
{/snippet}

<div class="top row">
  <h2 class="heading spacer">Files</h2>
  <CommandButton id="project.upload" />
</div>
<div class="tree">{@render branch('', 0)}</div>

<style>
  .top {
    flex: none;
    height: var(--bar);
    padding: 0 6px 0 14px;
  }

  .tree {
    padding: 0 6px 6px;
    overflow: auto;
  }

  .entry {
    display: flex;
    align-items: center;
    padding-right: 2px;
    border-radius: var(--radius);
  }

  .entry:hover {
    background: var(--hover);
  }

  .entry.active {
    background: var(--accent-soft);
  }

  .name {
    flex: 1;
    min-width: 0;
    height: 28px;
    border-radius: var(--radius);
  }

  .entry:not(:hover, :focus-within) :global(.icon-button) {
    opacity: 0;
  }
</style>
