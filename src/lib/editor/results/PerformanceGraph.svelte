<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import type uPlot from 'uplot';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import type { RunView } from '../run/run-view.svelte';
  import { formatShortCount } from '../ui/format';
  import { preferences } from '../ui/preferences.svelte';

  let { run }: { editor: FlowEditor; run: RunView } = $props();

  const GOLDEN_ANGLE = 137.5;

  const hidden = new SvelteSet<string>();
  let chart = $state.raw<uPlot>();
  let point = $state<number>();
  let [width, height] = $state([0, 0]);

  // By way of a string, so that new figures do not make a new chart.
  const names = $derived(JSON.stringify([...new Set(run.copies.map(({ transform }) => transform))]));
  const lines = $derived(
    (JSON.parse(names) as string[]).map((label, index) => ({
      label,
      colour: `hsl(${217 + index * GOLDEN_ANGLE} 68% 52%)`,
    })),
  );
  const shown = $derived(lines.filter(({ label }) => !hidden.has(label)));

  $effect(() => chart?.setSize({ width, height }));
  $effect(() => {
    const labels = chart?.series.slice(1).map(({ label }) => label as string) ?? [];
    chart?.setData([run.rates.times, ...labels.map((label) => run.rates.ratesOf(label))]);
  });

  function figureOf(transform: string): string {
    const rates = run.rates.ratesOf(transform);
    return formatShortCount(point === undefined ? Math.max(...rates) : (rates[point] ?? 0));
  }
</script>

<div class="graph">
  <div
    class="plot"
    role="img"
    aria-label="Rows a second over time"
    bind:clientWidth={width}
    bind:clientHeight={height}
  >
    {#await import('./rate-chart') then { createRateChart }}
      {#key preferences.theme}
        <div
          {@attach (box) => {
            const made = (chart = createRateChart(box, shown, (index) => (point = index)));
            return () => made.destroy();
          }}
        ></div>
      {/key}
    {/await}
  </div>
  <div class="legend" role="group" aria-label="Transforms in the graph">
    <p class="heading">
      Rows a second {point === undefined ? 'at the peak' : `at ${run.rates.times[point]?.toFixed(1)} s`}
    </p>
    {#each lines as { label, colour } (label)}
      <label class="check">
        <input
          type="checkbox"
          style:accent-color={colour}
          checked={!hidden.has(label)}
          onchange={() => hidden.delete(label) || hidden.add(label)}
        />
        <span class="truncate spacer">{label}</span>
        <span class="help">{figureOf(label)}</span>
      </label>
    {/each}
  </div>
</div>

<style>
  .graph {
    display: flex;
    height: 100%;
  }

  .plot {
    position: relative;
    flex: 1;
    overflow: hidden;
  }

  .plot div {
    position: absolute;
    inset: 0;
    border: 0 solid var(--border);
    color: var(--text-muted);
  }

  .legend {
    width: 240px;
    padding: 10px 14px;
    overflow: auto;
    border-left: 1px solid var(--border);
  }

  .check {
    height: 26px;
  }
</style>
