<script lang="ts">
  import type { CopyMetrics } from '$lib/engine/run-types';
  import { Gauge } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { rowsHandled } from '../run/rate-history.svelte';
  import type { RunView } from '../run/run-view.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import { formatCount } from '../ui/format';
  import { visibleRange } from '../ui/virtual';
  import StatusIcon from './StatusIcon.svelte';

  let { editor, run }: { editor: FlowEditor; run: RunView } = $props();

  const COLUMNS: readonly [label: string, help: string, figure: (copy: CopyMetrics) => number][] = [
    ['Copy', 'Which copy of the transform, from 0', ({ copy }) => copy],
    ['Read', 'Rows taken from hops', ({ read }) => read],
    ['Written', 'Rows given to hops', ({ written }) => written],
    ['Input', 'Rows read from files', ({ input }) => input],
    ['Output', 'Rows written to files', ({ output }) => output],
    ['Updated', 'Rows changed outside the pipeline', ({ updated }) => updated],
    ['Rejected', 'Rows sent down the error hop', ({ rejected }) => rejected],
    ['Errors', 'Errors that failed the run', ({ errors }) => errors],
    [
      'In buffer',
      'Rows that wait on the hops to the transform',
      ({ transform }) => waiting.get(transform) ?? 0,
    ],
    ['Out buffer', 'Rows that wait on the hops from this copy', queuedBy],
    ['Speed', 'Rows a second', speedOf],
  ];

  const ROW = 28;
  /** Up to about this many lines are all drawn, so that the browser's own search finds them. */
  const LEAST_DRAWN = 24;

  let [top, height] = $state([0, 0]);
  const shown = $derived(visibleRange(top, Math.max(height, LEAST_DRAWN * ROW), ROW, run.copies.length));

  const waiting = $derived.by(() => {
    const hops = run.copies.flatMap((copy) => run.openHops(copy));
    return hops.reduce(
      (sums, [to, { queued }]) => sums.set(to, (sums.get(to) ?? 0) + queued),
      new Map<string, number>(),
    );
  });

  function queuedBy(copy: CopyMetrics): number {
    return run.openHops(copy).reduce((sum, [, { queued }]) => sum + queued, 0);
  }

  function speedOf(copy: CopyMetrics): number {
    const end = copy.ended || run.reportedAt(copy);
    return copy.started ? (1000 * rowsHandled(copy)) / Math.max(end - copy.started, 1) : 0;
  }
</script>

{#if run.copies.length === 0}
  <EmptyState icon={Gauge} title={run.isActive ? 'Starting…' : 'No transform started'} />
{:else}
  <div
    class="scroller"
    bind:clientHeight={height}
    onscroll={(event) => (top = event.currentTarget.scrollTop)}
  >
    <table class="table" aria-label="Transform metrics" aria-rowcount={run.copies.length + 1}>
      <thead>
        <tr>
          <th>Transform</th>
          {#each COLUMNS as [label, help] (label)}<th class="number" data-tip={help}>{label}</th>{/each}
          <th>Status</th>
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" style:height="{shown[0] * ROW}px"></tr>
        {#each shown as index (index)}
          {@const copy = run.copies[index]}
          <tr aria-rowindex={index + 2} class:selected={editor.graph.selectedNames.includes(copy.transform)}>
            <th scope="row">
              <button class="label truncate" onclick={() => editor.view?.reveal(copy.transform)}>
                {copy.transform}
              </button>
            </th>
            {#each COLUMNS as [label, , figureOf] (label)}
              {@const figure = figureOf(copy)}
              <td class="number" class:muted={figure === 0} class:bad={label === 'Errors' && figure > 0}>
                {formatCount(figure)}
              </td>
            {/each}
            <td>
              <span class="row">
                <span aria-hidden="true"><StatusIcon status={copy.status} /></span>{copy.status}
              </span>
            </td>
          </tr>
        {/each}
        <tr aria-hidden="true" style:height="{(run.copies.length - shown[0] - shown.length) * ROW}px"></tr>
      </tbody>
    </table>
  </div>
{/if}

<style>
  .scroller {
    flex: 1;
    overflow: auto;
    overflow-anchor: none;
  }

  .table :is(th, td) {
    padding: 0 8px;
  }

  .table :is(th, td):first-child {
    padding-left: 14px;
  }

  .table thead th:last-child {
    width: 116px;
  }

  .table :is(th, td):last-child {
    padding-left: 20px;
  }

  button {
    display: block;
    max-width: 200px;
  }

  button:hover {
    text-decoration: underline;
  }

  .row {
    gap: 6px;
  }

  .selected {
    background: var(--accent-soft);
  }

  .bad {
    color: var(--danger);
    font-weight: 600;
  }
</style>
