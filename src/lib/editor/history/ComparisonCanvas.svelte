<!-- Two versions drawn as one. -->
<script lang="ts">
  import { declarationOf, lookOf } from '$lib/look/declarations';
  import { centreOf, hopArrow, NODE_SIZE, NODE_SPACING, type Point } from '$lib/look/geometry';
  import type { FlowKind } from '$lib/model/flow/flow';
  import Icon from '../ui/Icon.svelte';
  import type { Comparison } from './compare';

  let { comparison, kind }: { comparison: Comparison; kind: FlowKind } = $props();

  const MARGIN = { x: 64, y: 24 };
  const LEAST_SCALE = 0.55;
  const LONGEST_NAME = 22;

  // One that was removed may have stood where another does now.
  const places = $derived.by(() => {
    const taken: Point[] = [];
    const isTaken = ({ x, y }: Point): boolean =>
      taken.some((other) => Math.abs(other.x - x) < 2 * NODE_SIZE && Math.abs(other.y - y) < 2 * NODE_SIZE);
    for (const { node, change } of comparison.nodes) {
      const place = { x: node.x, y: node.y };
      while (change === 'removed' && isTaken(place)) place.y += NODE_SPACING.y;
      taken.push(place);
    }
    return taken;
  });
  const placeOf = (name: string): Point =>
    centreOf(places[comparison.nodes.findIndex(({ node }) => node.name === name)]);
  const [[left, width], [top, height]] = $derived(
    (['x', 'y'] as const).map((axis) => {
      const all = places.length > 0 ? places.map((place) => place[axis]) : [0];
      const least = Math.min(...all) - MARGIN[axis];
      return [least, Math.max(...all) + NODE_SIZE + MARGIN[axis] + (axis === 'y' ? 24 : 0) - least];
    }),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="sheet" role="group" aria-label="The two versions" tabindex="0">
  <svg
    viewBox="{left} {top} {width} {height}"
    style:min-width="{width * LEAST_SCALE}px"
    style:min-height="{height * LEAST_SCALE}px"
    style:max-width="{width}px"
  >
    {#each comparison.hops as { hop, change }, index (index)}
      {@const { line, head } = hopArrow(placeOf(hop.from), placeOf(hop.to), hop.hasOpposite)}
      <g class="hop {change}"><path class="line" class:off={!hop.enabled} d={line} /><path d={head} /></g>
    {/each}
    {#each comparison.nodes as { node, change }, index (index)}
      <g
        class="node {change}"
        transform="translate({places[index].x} {places[index].y})"
        role="img"
        aria-label="{node.name}: {change}"
      >
        <rect width={NODE_SIZE} height={NODE_SIZE} rx="12" />
        <g transform="translate(12 12)"><Icon icon={lookOf(declarationOf(kind, node)).icon} size={24} /></g>
        <text x={NODE_SIZE / 2} y={NODE_SIZE + 17}>
          {node.name.slice(0, LONGEST_NAME)}{node.name.length > LONGEST_NAME ? '…' : ''}
        </text>
        {#if change !== 'same'}<text class="change" x={NODE_SIZE / 2} y="-7">{change}</text>{/if}
      </g>
    {/each}
  </svg>
</div>

<style>
  .sheet {
    display: flex;
    flex: 1 1 0;
    min-height: 0;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--canvas);
  }

  .sheet > svg {
    flex: 1;
    margin: 0 auto;
    color: var(--hop);
    --fill: var(--surface);
  }

  .added {
    color: var(--success);
    --fill: var(--success-soft);
  }

  .removed {
    color: var(--danger);
    --fill: var(--danger-soft);
  }

  .changed {
    color: var(--warning);
    --fill: var(--warning-soft);
  }

  .hop {
    fill: currentColor;
  }

  .line,
  rect {
    stroke: currentColor;
    stroke-width: 1.5;
  }

  rect {
    fill: var(--fill);
  }

  .off,
  .removed :is(.line, rect) {
    stroke-dasharray: 5 4;
  }

  text {
    fill: var(--text);
    font-size: 12px;
    font-weight: 500;
    text-anchor: middle;
    paint-order: stroke;
    stroke: var(--canvas);
    stroke-width: 5;
  }

  .change {
    fill: currentColor;
  }
</style>
