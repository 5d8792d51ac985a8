<script lang="ts">
  import './styles/base.css';
  import { UserError } from '$lib/data/errors';
  import { onMount } from 'svelte';
  import { carriesFiles } from './canvas/file-drop';
  import { handleShortcut } from './commands/shortcuts';
  import FileTree from './project/FileTree.svelte';
  import { LINK_PREFIX } from './sharing/prefix';
  import FlowView from './shell/FlowView.svelte';
  import TopBar from './shell/TopBar.svelte';
  import Welcome from './shell/Welcome.svelte';
  import { workbench } from './shell/workbench.svelte';
  import EmptyState from './ui/EmptyState.svelte';
  import Layers from './ui/Layers.svelte';
  import { applyPreferences, preferences } from './ui/preferences.svelte';
  import Splitter from './ui/Splitter.svelte';
  import { toasts } from './ui/toasts.svelte';
  import { ShieldAlert } from 'lucide';

  const { project, editor } = $derived(workbench);
  const tab = $derived(project?.tabs.active);

  $effect.pre(applyPreferences);
  onMount(() => void (isSecureContext && workbench.start().then(openSharedLink)));

  async function openSharedLink(): Promise<void> {
    const { hash, pathname, search } = location;
    if (!hash.startsWith(LINK_PREFIX)) return;
    // Or a reload would make another project.
    history.replaceState(history.state, '', pathname + search);
    await (await import('./sharing/sharing')).openLink(hash);
  }

  function holdUnsaved(event: BeforeUnloadEvent): void {
    if (project?.hasUnsavedEdits) event.preventDefault();
  }

  // A command that fails says why here. Only a fault of ours goes on to the console.
  function report(event: PromiseRejectionEvent): void {
    toasts.error(event.reason);
    if (event.reason instanceof UserError) event.preventDefault();
  }

  // A file dropped beside its target would otherwise replace the app.
  function refuseStrayDrop(event: DragEvent): void {
    if (event.defaultPrevented || !carriesFiles(event)) return;
    event.preventDefault();
    event.dataTransfer!.dropEffect = 'none';
  }
</script>

<svelte:head><title>{tab ? `${tab.title} · ` : ''}Sluice</title></svelte:head>
<svelte:window
  onkeydown={handleShortcut}
  onhashchange={openSharedLink}
  onbeforeunload={holdUnsaved}
  ondragover={refuseStrayDrop}
  onunhandledrejection={report}
/>

{#if !isSecureContext}
  <EmptyState icon={ShieldAlert} title="Sluice needs HTTPS or localhost">
    Over plain HTTP a browser withholds the storage in which your files are kept.
  </EmptyState>
{:else if workbench.ready}
  <div class="app">
    <TopBar {project} />
    <div class="panes">
      {#if project && preferences.showFiles}
        <aside aria-label="Files" style:width="{preferences.filesWidth}px">
          {#key project}<FileTree {project} />{/key}
          <Splitter
            label="Width of the files"
            edge="right"
            least={160}
            most={480}
            bind:size={preferences.filesWidth}
          />
        </aside>
      {/if}
      <main>
        {#key tab}
          {#if editor}
            <FlowView {editor} />
          {:else if project && tab?.path}
            {#await import('./project/FileView.svelte') then { default: FileView }}
              <FileView {project} path={tab.path} />
            {/await}
          {:else}
            <Welcome />
          {/if}
        {/key}
      </main>
    </div>
  </div>
{/if}
<Layers />

<style>
  .app,
  aside,
  main {
    display: flex;
    flex-direction: column;
  }

  .app {
    height: 100%;
  }

  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  aside {
    position: relative;
    flex: none;
    border-right: 1px solid var(--border);
    background: var(--surface-sunken);
  }

  main {
    flex: 1;
    min-width: 0;
  }
</style>
