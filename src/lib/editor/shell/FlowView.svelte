<!-- The tab of a pipeline or workflow. -->
<script lang="ts">
  import { warmUp } from '$lib/storage/runner';
  import { SvelteFlowProvider } from '@xyflow/svelte';
  import { untrack } from 'svelte';
  import Canvas from '../canvas/Canvas.svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { followEarlierRun } from '../run/launch';
  import { dialogs } from '../ui/dialogs.svelte';
  import { preferences } from '../ui/preferences.svelte';
  import Toolbar from './Toolbar.svelte';

  let { editor }: { editor: FlowEditor } = $props();

  const WARM_AFTER_MS = 800;
  /** The canvas must not move between its two clicks. */
  const DOUBLE_CLICK_MS = 300;
  const INSPECT_AFTER_MS = 200;
  const MOST_WARM_WORKERS = 8;

  const workers = $derived(Math.min(editor.flow.nodes.length, MOST_WARM_WORKERS));
  $effect(() => {
    const timer = setTimeout(warmUp, WARM_AFTER_MS, editor.project.record, workers);
    return () => clearTimeout(timer);
  });
  $effect(() => {
    const shown = editor;
    untrack(() => void followEarlierRun(shown));
  });
  $effect(() => {
    const { results, view, flow } = editor;
    const isWanted =
      preferences.showLiveData && flow.kind === 'pipeline' && !results.isOpen && !results.wasHidden;
    const isBusy = view?.isDragging || view?.drawing.from !== undefined || dialogs.stack.length > 0;
    if (!isWanted || isBusy || !editor.selectedNode) return;
    const timer = setTimeout(() => results.showLive(), DOUBLE_CLICK_MS);
    return () => clearTimeout(timer);
  });
  $effect(() => {
    if (editor.pins.size === 0) return;
    void [editor.layout, editor.project.entries];
    void import('../live/pinning').then(({ stalePinsOf }) => (editor.live.stalePins = stalePinsOf(editor)));
  });
  $effect(() => {
    const shown = editor;
    const { project } = shown;
    void [
      shown.flow,
      shown.layout,
      shown.pins,
      shown.results.showsLive,
      project.entries,
      project.databases.state,
    ];
    if (shown.flow.nodes.length === 0) return void (shown.found = []);
    const stopping = new AbortController();
    const timer = setTimeout(
      async () => (await import('../problems/inspect')).inspect(shown, stopping.signal),
      INSPECT_AFTER_MS,
    );
    return () => {
      clearTimeout(timer);
      stopping.abort();
    };
  });
</script>

<Toolbar {editor} />
{#if editor.mayUseDatabases}
  {#await import('../databases/ways/CanvasWays.svelte') then { default: CanvasWays }}
    <CanvasWays {editor} />
  {/await}
{/if}
<SvelteFlowProvider><Canvas {editor} /></SvelteFlowProvider>
{#if editor.results.isOpen}
  {#await import('../results/Results.svelte') then { default: Results }}
    <Results {editor} />
  {/await}
{/if}
