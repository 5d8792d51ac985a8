<script lang="ts">
  import { X } from 'lucide';
  import { FlowEditor } from '../document/flow-editor.svelte';
  import StatusIcon from '../results/StatusIcon.svelte';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import type { Tabs } from './tabs.svelte';

  let { tabs }: { tabs: Tabs } = $props();
</script>

<nav aria-label="Open files">
  {#each tabs.all as tab (tab)}
    {@const isActive = tab === tabs.active}
    {@const run = tab instanceof FlowEditor ? tab.results.run : undefined}
    <div
      class="tab"
      class:active={isActive}
      {@attach (element) => void (isActive && element.scrollIntoView({ inline: 'nearest' }))}
    >
      <button
        class="title row"
        class:draft={!tab.path}
        aria-current={isActive ? 'page' : undefined}
        data-tip={tab.path?.includes('/') ? tab.path : undefined}
        onclick={() => tabs.activate(tab)}
        onauxclick={(event) => event.button === 1 && tabs.close(tab)}
      >
        {#if run?.isActive}
          <span class="row" aria-hidden="true"><StatusIcon status={run.status} /></span>
        {:else}
          <Icon icon={tab.icon} size={15} />
        {/if}
        <span class="truncate">{tab.title}</span>
      </button>
      <IconButton icon={X} label="Close {tab.title}" small onclick={() => tabs.close(tab)} />
    </div>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    margin-left: -1px;
    overflow: auto hidden;
    scrollbar-width: none;
  }

  .tab {
    display: flex;
    flex: none;
    align-items: center;
    max-width: 240px;
    padding-right: 6px;
    border-right: 1px solid var(--border);
    color: var(--text-muted);
  }

  .tab:first-child {
    border-left: 1px solid var(--border);
  }

  .active {
    background: var(--surface);
    box-shadow: inset 0 2px var(--accent);
    color: var(--text);
  }

  .title {
    min-width: 0;
    height: 100%;
    padding: 0 6px 0 12px;
  }

  .draft span {
    padding-right: 2px;
    font-style: italic;
  }

  .tab:not(.active, :hover, :focus-within) :global(.icon-button) {
    opacity: 0;
  }
</style>
