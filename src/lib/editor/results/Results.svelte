<script lang="ts">
  import { Tabs } from 'bits-ui';
  import { ChevronDown, Play } from 'lucide';
  import type { Component } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { LIVE_TAB, PROBLEMS_TAB } from '../run/run-panel.svelte';
  import RemoteBar from '../remote/RemoteBar.svelte';
  import { showPausedRows } from '../run/launch';
  import type { RunView } from '../run/run-view.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import { formatDuration } from '../ui/format';
  import IconButton from '../ui/IconButton.svelte';
  import { preferences } from '../ui/preferences.svelte';
  import Splitter from '../ui/Splitter.svelte';
  import ActionTree from './ActionTree.svelte';
  import FailureNotice from './FailureNotice.svelte';
  import Logging from './Logging.svelte';
  import PerformanceGraph from './PerformanceGraph.svelte';
  import PreviewData from './PreviewData.svelte';
  import RunProgress from './RunProgress.svelte';
  import StatusIcon from './StatusIcon.svelte';
  import Timeline from './Timeline.svelte';
  import TransformMetrics from './TransformMetrics.svelte';

  let { editor }: { editor: FlowEditor } = $props();

  type View = Component<{ editor: FlowEditor; run: RunView }>;
  const VIEWS: Record<string, Record<string, View>> = {
    pipeline: {
      'Transform metrics': TransformMetrics,
      Logging,
      'Preview data': PreviewData,
      Metrics: Timeline,
      'Performance graph': PerformanceGraph,
    },
    workflow: { Logging, Metrics: ActionTree },
  };
  const ROOM_FOR_CANVAS = 220;

  const { results } = $derived(editor);
  const { run } = $derived(results);
  const views = $derived(VIEWS[editor.flow.kind]);
  const tab = $derived(results.tab || Object.keys(views)[0]);
  const hasLive = $derived(editor.flow.kind === 'pipeline');
  const names = $derived([...(hasLive ? [LIVE_TAB] : []), ...Object.keys(views), PROBLEMS_TAB]);
</script>

<section aria-label="Results" style:height="{preferences.resultsHeight}px" data-own-keys>
  <Splitter
    label="Height of the results"
    edge="top"
    least={120}
    most={innerHeight - ROOM_FOR_CANVAS}
    bind:size={preferences.resultsHeight}
  />
  <Tabs.Root class="results-tabs" value={tab} onValueChange={(value) => (results.tab = value)}>
    <div class="bar row">
      <Tabs.List class="results-list" aria-label="Results">
        {#each names as name (name)}<Tabs.Trigger class="results-tab" value={name}>
            {name}
          </Tabs.Trigger>{/each}
      </Tabs.List>
      <span class="spacer"></span>
      {#if run}
        {#if run.id === 0 && run.session.lots.size > 0}
          <button class="button small" onclick={() => showPausedRows(editor, run.session)}>Show rows</button>
        {/if}
        {#if run.id !== 0}<span class="help truncate">Started by {run.session.root.name}</span>{/if}
        <RunProgress {run} />
        <StatusIcon status={run.status} />
        <span class="label" role="status" aria-label="Run status">{run.status}</span>
        <span class="elapsed muted">{formatDuration(run.elapsed)}</span>
      {/if}
      <IconButton icon={ChevronDown} label="Hide results" onclick={() => results.toggle()} />
    </div>
    {#if run?.remote}<RemoteBar {editor} {run} />{/if}
    {#if results.failure && tab in views}<FailureNotice {editor} failure={results.failure} />{/if}
    <Tabs.Content class="results-view" value={PROBLEMS_TAB}>
      {#if tab === PROBLEMS_TAB}
        {#await import('../problems/ProblemList.svelte') then { default: ProblemList }}<ProblemList
            {editor}
          />{/await}
      {/if}
    </Tabs.Content>
    {#if hasLive}
      <Tabs.Content class="results-view" value={LIVE_TAB}>
        {#if tab === LIVE_TAB}
          {#await import('../live/LiveData.svelte') then { default: LiveData }}<LiveData {editor} />{/await}
        {/if}
      </Tabs.Content>
    {/if}
    {#each Object.entries(views) as [name, View] (name)}
      <Tabs.Content class="results-view" value={name}>
        {#if name === tab && run}
          {#key run}<View {editor} {run} />{/key}
        {:else if name === tab}
          <EmptyState icon={Play} title="Nothing has run yet">Press Run, or <kbd>F8</kbd>.</EmptyState>
        {/if}
      </Tabs.Content>
    {/each}
  </Tabs.Root>
</section>

<style>
  section {
    position: relative;
    min-height: 120px;
    border-top: 1px solid var(--border);
  }

  section :global(.results-tabs),
  section :global(.results-view:not([hidden])) {
    display: flex;
    flex-direction: column;
    height: 100%;
    min-height: 0;
  }

  section :global(.results-view) {
    flex: 1;
    overflow: auto;
    outline-offset: -2px;
  }

  .bar {
    flex: none;
    gap: 6px;
    height: 36px;
    padding: 0 8px 0 4px;
    box-shadow: inset 0 -1px var(--border);
    white-space: nowrap;
  }

  section :global(.results-list) {
    display: flex;
    height: 100%;
    overflow: auto hidden;
    scrollbar-width: none;
  }

  section :global(.results-tab) {
    padding: 0 10px;
    color: var(--text-muted);
    font-weight: 500;
    outline-offset: -4px;
  }

  section :global(.results-tab:hover) {
    color: var(--text);
  }

  section :global(.results-tab[aria-selected='true']) {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }

  .elapsed {
    min-width: 3.2em;
    font-variant-numeric: tabular-nums;
  }
</style>
