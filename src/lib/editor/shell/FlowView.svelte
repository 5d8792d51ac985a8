<!-- The tab of a pipeline or workflow. -->
<script lang="ts">
  import { warmUp } from '$lib/storage/runner';
  import { SvelteFlowProvider } from '@xyflow/svelte';
  import { untrack } from 'svelte';
  import Canvas from '../canvas/Canvas.svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { followEarlierRun } from '../run/launch';
  import Toolbar from './Toolbar.svelte';

  let { editor }: { editor: FlowEditor } = $props();

  const WARM_AFTER_MS = 800;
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
