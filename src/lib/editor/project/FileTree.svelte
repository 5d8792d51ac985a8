<script lang="ts">
  import { fileNameOf } from '$lib/engine/paths';
  import { FLOW_ICONS } from '$lib/look/declarations';
  import { flowKindOf } from '$lib/model/flow/flow';
  import type { ProjectEntry } from '$lib/storage/database';
  import { parentOf } from '$lib/storage/project-files';
  import { Download, Ellipsis, FileCog, FileText, Folder, FolderOpen, type IconNode } from 'lucide';
  import { SvelteSet } from 'svelte/reactivity';
  import { carriesFiles, PROJECT_FILE_DRAG } from '../canvas/file-drop';
  import CommandButton from '../commands/CommandButton.svelte';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { menu } from '../ui/menu.svelte';
  import {
    addDropped,
    deleteEntry,
    downloadFile,
    hasForm,
    moveInto,
    openFile,
    renameEntry,
  } from './file-actions';
  import type { OpenProject } from './open-project.svelte';
  import { entryMenu, folderMenu } from './tree-menu';

  let { project }: { project: OpenProject } = $props();

  const expanded = new SvelteSet<string>();
  const reveal = (folder: string): void => void expanded.add(folder);
  let focused = $state<string>();
  /** The folder that a drag is over. */
  let dropFolder = $state<string>();
  let list: HTMLElement;

  const shown = $derived.by(() => {
    const children: Record<string, ProjectEntry[]> = Object.create(null);
    for (const entry of project.entries) (children[parentOf(entry.path)] ??= []).push(entry);
    const below = (folder: string): ProjectEntry[] =>
      (children[folder] ?? [])
        .sort((a, b) => b.kind.localeCompare(a.kind) || a.path.localeCompare(b.path, 'en', { numeric: true }))
        .flatMap((entry) => [entry, ...(expanded.has(entry.path) ? below(entry.path) : [])]);
    return below('');
  });
  // The list is one stop for Tab, and the arrows move within it.
  const tabStop = $derived(shown.find(({ path }) => path === focused) ?? shown[0]);

  function iconOf({ kind, path }: ProjectEntry): IconNode {
    if (kind === 'folder') return expanded.has(path) ? FolderOpen : Folder;
    const flowKind = flowKindOf(path);
    return flowKind ? FLOW_ICONS[flowKind] : hasForm(project, path) ? FileCog : FileText;
  }

  function open({ kind, path }: ProjectEntry): void {
    if (kind === 'file') void openFile(project, path);
    else if (!expanded.delete(path)) expanded.add(path);
  }

  function onkeydown(event: KeyboardEvent, { kind, path }: ProjectEntry, index: number): void {
    const focus = (at: number): void => list.querySelectorAll<HTMLElement>('.name')[at]?.focus();
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => focus(index + 1),
      ArrowUp: () => focus(index - 1),
      ArrowRight: () => kind === 'folder' && expanded.add(path),
      ArrowLeft: () =>
        expanded.delete(path) || focus(shown.findIndex((entry) => entry.path === parentOf(path))),
      Home: () => focus(0),
      End: () => focus(shown.length - 1),
      F2: () => renameEntry(project, path),
      Delete: () => deleteEntry(project, path),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    actions[event.key]();
  }

  function entryAt({ target }: Event): ProjectEntry | undefined {
    const path = (target as Element).closest<HTMLElement>('[data-path]')?.dataset.path;
    return shown.find((entry) => entry.path === path);
  }

  function oncontextmenu(event: MouseEvent): void {
    event.preventDefault();
    const entry = entryAt(event);
    void menu.open(
      { x: event.clientX, y: event.clientY },
      entry ? entryMenu(project, entry, reveal) : folderMenu(project, '', reveal),
    );
  }

  function ondragover(event: DragEvent): void {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    const entry = entryAt(event);
    dropFolder = entry?.kind === 'folder' ? entry.path : parentOf(entry?.path ?? '');
  }

  async function ondrop(event: DragEvent): Promise<void> {
    event.preventDefault();
    const [folder, moved] = [dropFolder ?? '', event.dataTransfer!.getData(PROJECT_FILE_DRAG)];
    dropFolder = undefined;
    if (moved === folder && moved) return;
    await (moved ? moveInto(project, moved, folder) : addDropped(project, event.dataTransfer!, folder));
    reveal(folder);
  }
</script>

<div class="top row">
  <h2 class="heading spacer">Files</h2>
  <CommandButton id="project.upload" />
  <IconButton
    icon={Ellipsis}
    label="More for files"
    onclick={(event) => menu.open(event.currentTarget, folderMenu(project, '', reveal))}
  />
</div>
<ul
  class="tree"
  class:receiving={dropFolder === ''}
  bind:this={list}
  {oncontextmenu}
  {ondragover}
  {ondrop}
  ondragleave={() => (dropFolder = undefined)}
>
  {#each shown as entry, index (entry.path)}
    {@const name = fileNameOf(entry.path)}
    {@const tabindex = entry === tabStop ? 0 : -1}
    <li
      class="entry"
      class:active={project.tabs.active?.path === entry.path}
      class:receiving={dropFolder === entry.path}
      data-path={entry.path}
    >
      <button
        class="name row"
        style:padding-left="{entry.path.split('/').length * 14 - 6}px"
        title={name}
        {tabindex}
        aria-expanded={entry.kind === 'folder' ? expanded.has(entry.path) : undefined}
        draggable="true"
        ondragstart={(event) => event.dataTransfer?.setData(PROJECT_FILE_DRAG, entry.path)}
        onclick={() => open(entry)}
        onfocus={() => (focused = entry.path)}
        onkeydown={(event) => onkeydown(event, entry, index)}
      >
        <Icon icon={iconOf(entry)} size={15} class="muted" />
        <span class="truncate">{name}</span>
      </button>
      <span class="tools">
        {#if entry.kind === 'file'}
          <IconButton
            icon={Download}
            label="Download {name}"
            small
            {tabindex}
            onclick={() => downloadFile(project, entry.path)}
          />
        {/if}
        <IconButton
          icon={Ellipsis}
          label="More for {name}"
          small
          {tabindex}
          onclick={(event) => menu.open(event.currentTarget, entryMenu(project, entry, reveal))}
        />
      </span>
    </li>
  {/each}
</ul>

<style>
  .top {
    flex: none;
    gap: 0;
    height: var(--bar);
    padding: 0 6px 0 14px;
  }

  .tree {
    flex: 1;
    padding: 0 6px 24px;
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

  .receiving {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }

  .name {
    flex: 1;
    min-width: 0;
    height: 28px;
    border-radius: var(--radius);
  }

  .tools {
    display: flex;
  }

  /* Hidden, they leave the name all the room. */
  .entry:not(:hover, :has(:focus-visible)) .tools {
    width: 0;
    overflow: hidden;
  }
</style>
