<script lang="ts">
  import CommandButton from '../commands/CommandButton.svelte';
  import type { OpenProject } from '../project/open-project.svelte';
  import ProjectSwitcher from '../project/ProjectSwitcher.svelte';
  import { preferences } from '../ui/preferences.svelte';
  import Logo from './Logo.svelte';
  import TabStrip from './TabStrip.svelte';
  import { workbench } from './workbench.svelte';

  let { project }: { project: OpenProject | undefined } = $props();
</script>

<header>
  <div class="home" style:width={preferences.showFiles ? `${preferences.filesWidth}px` : undefined}>
    <Logo size={22} />
    {#if project}
      <ProjectSwitcher />
      <span class="spacer"></span>
      <CommandButton id="files" />
    {:else if workbench.projects.length > 0}
      <ProjectSwitcher />
    {:else}
      <strong>Sluice</strong>
    {/if}
  </div>
  {#if project}<TabStrip tabs={project.tabs} />{/if}
  <div class="tools">
    {#if project}<CommandButton id="new" />{/if}
    <span class="spacer"></span>
    <CommandButton id="project.databases" />
    <CommandButton id="project.search" />
    <CommandButton id="palette" />
    <CommandButton id="shortcuts" />
    <CommandButton id="theme" />
  </div>
</header>

<style>
  header {
    display: flex;
    flex: none;
    height: var(--bar);
    background: var(--surface-sunken);
    box-shadow: inset 0 -1px var(--border);
  }

  .home,
  .tools {
    display: flex;
    align-items: center;
    gap: 2px;
  }

  .home {
    flex: none;
    max-width: 50%;
    padding: 0 6px 0 12px;
  }

  strong {
    padding-left: 8px;
    font-weight: 600;
  }

  .tools {
    flex: 1 0 auto;
    padding: 0 8px 0 6px;
  }
</style>
