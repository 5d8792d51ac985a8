<!-- A transform's output as its open form would make it. -->
<script lang="ts">
  import type { Flow } from '$lib/model/flow/flow';
  import { untrack } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { GridModel } from '../grid/grid-model.svelte';
  import GridCells from '../grid/GridCells.svelte';
  import { countOf } from '../ui/format';
  import { marksOf } from './column-changes';
  import { LiveRows } from './live-rows.svelte';
  import SampleNotes from './SampleNotes.svelte';
  import { failureOf, provenanceOf, viewsOf } from './views';

  let { editor, flow, transform }: { editor: FlowEditor; flow: Flow; transform: string } = $props();

  const TYPING_PAUSE_MS = 40;

  const rows = new LiveRows(
    untrack(() => editor),
    () => ({ layout: editor.layoutOf(flow)!, transform }),
    TYPING_PAUSE_MS,
  );
  const { seen } = $derived(rows);
  const views = $derived(seen ? viewsOf(seen) : []);
  const view = $derived(views.find(({ side }) => side === 'output') ?? views[0]);
  const marks = $derived(view && marksOf(views, view));
  const problem = $derived(seen?.problem ?? (seen && failureOf(seen))?.failure.message);
  const pins = $derived(new Map([...editor.pins].filter(([name]) => name !== transform)));
  const grid = new GridModel(() => view.rows);
</script>

<section aria-label="Live rows" aria-busy={rows.isBusy}>
  <div class="bar row">
    <span class="label">{view?.label ?? 'Output'}</span>
    {#if view}
      <span class="help count" role="status">{countOf(view.rows.length, 'row')}</span>
      <SampleNotes provenance={provenanceOf(seen!, view.from, pins)} dropped={marks!.dropped} />
    {/if}
    {#if problem}<span class="problem help truncate" data-tip={problem}>{problem}</span>{/if}
  </div>
  {#if view}
    <GridCells
      {grid}
      name={transform}
      marksLastRow={false}
      tools={{ hasProfiles: false, ...marks! }}
      onopen={() => {}}
    />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    height: 162px;
    border-top: 1px solid var(--border);
  }

  .bar {
    flex: none;
    height: 30px;
    padding: 0 20px;
    border-bottom: 1px solid var(--border);
  }

  .count,
  .label {
    flex: none;
  }

  .problem {
    color: var(--warning);
  }
</style>
