<script lang="ts">
  import { hopArrow } from '$lib/look/geometry';
  import { hopIcon, hopKey } from '$lib/look/hop-views';
  import type { HopType } from '$lib/look/hops';
  import { EdgeLabel, type EdgeProps } from '@xyflow/svelte';
  import { Table2 } from 'lucide';
  import type { HopEdge } from '../document/graph.svelte';
  import { countOf, formatShortCount } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import { menu } from '../ui/menu.svelte';
  import { getCanvas } from './context';
  import { cycleHopType, HOP_TYPE_LABELS, hopMenu, selectHop } from './hop-actions';

  let { id, data, sourceX, sourceY, targetX, targetY }: EdgeProps<HopEdge> = $props();

  const view = getCanvas();
  const { editor } = view;
  const hop = $derived(data!.hop);
  const shape = $derived(hopArrow({ x: sourceX, y: sourceY }, { x: targetX, y: targetY }, hop.hasOpposite));
  const isSteep = $derived(Math.abs(targetY - sourceY) > Math.abs(targetX - sourceX));
  const icon = $derived(hopIcon(hop));
  const tone = $derived(hop.enabled ? hop.tone : 'disabled');
  const traffic = $derived(editor.results.run?.trafficByHop.get(id));
  const offersRows = $derived(editor.results.showsLive && hop.enabled);
  const isSelected = $derived(offersRows && !!editor.selectedHop && hopKey(editor.selectedHop) === id);
  const typeLabel = $derived(HOP_TYPE_LABELS[hop.tone as HopType]);
</script>

<g
  class="hop {tone}"
  class:splicing={view.spliceTarget === id || isSelected}
  class:traced={editor.live.lineage?.hops.has(id)}
>
  <path class="reach" d={shape.line} />
  <path class="line" d={shape.line} />
  <path d={shape.head} />
</g>

{#if icon || hop.label || traffic || offersRows}
  <EdgeLabel x={shape.middle.x} y={shape.middle.y} class="hop-label" transparent data-hop={id}>
    {#if traffic}
      <span
        class="traffic"
        class:beside={isSteep}
        role="img"
        aria-label="{countOf(traffic.sent, 'row')} from {hop.from} to {hop.to}"
      >
        {formatShortCount(traffic.sent)}
        {#if editor.results.run?.isActive}
          <span class="buffer"><span style:width="{traffic.fill * 100}%"></span></span>
        {/if}
      </span>
    {/if}
    {#if typeLabel}
      <button
        class="chip round nopan {tone}"
        tabindex="-1"
        aria-label="{typeLabel}: {hop.from} to {hop.to}"
        data-tip="{typeLabel}. Click to change."
        onclick={() => cycleHopType(editor, hop)}
        oncontextmenu={({ x, y }) => menu.open({ x, y }, hopMenu(editor, hop))}
      >
        <Icon icon={icon!} size={11} />
      </button>
    {:else if offersRows}
      <button
        class="chip nopan {tone}"
        class:round={!hop.label}
        tabindex="-1"
        aria-label="Rows from {hop.from} to {hop.to}"
        aria-pressed={isSelected}
        data-tip="Show the rows on this hop"
        onclick={() => selectHop(editor, hop)}
        oncontextmenu={({ x, y }) => menu.open({ x, y }, hopMenu(editor, hop))}
      >
        <Icon icon={icon ?? Table2} size={11} />
        {#if hop.label}<span class="truncate">{hop.label}</span>{/if}
      </button>
    {:else if icon || hop.label}
      <span class="chip {tone}" class:round={!hop.label}>
        {#if icon}<Icon {icon} size={11} />{/if}
        {#if hop.label}<span class="truncate">{hop.label}</span>{/if}
      </span>
    {/if}
  </EdgeLabel>
{/if}

<style>
  .hop {
    color: var(--hop);
    fill: currentColor;
  }

  .line {
    stroke: currentColor;
    stroke-width: 1.6;
  }

  .reach {
    stroke: transparent;
    stroke-width: 14;
    stroke-linecap: round;
  }

  .hop:hover .reach {
    stroke: var(--hover);
  }

  :global(.svelte-flow__edge:focus-visible) .reach,
  .splicing .reach {
    stroke: color-mix(in srgb, var(--accent) 30%, transparent);
  }

  .chip {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 3px;
    max-width: 96px;
    height: 18px;
    padding: 0 6px;
    border: 1px solid;
    border-radius: 9px;
    background: var(--surface);
    color: var(--text-muted);
    font-size: 10.5px;
    font-weight: 500;
    --icon-stroke: 2.6;
  }

  .round {
    width: 20px;
    height: 20px;
    padding: 0;
    border-radius: 50%;
  }

  button {
    pointer-events: all;
  }

  .unconditional {
    color: var(--text);
  }

  .success {
    color: var(--success);
  }

  .failure,
  .error {
    color: var(--danger);
  }

  .info {
    color: var(--accent);
  }

  .hop.traced {
    color: var(--accent);
  }

  .traced .line {
    stroke-width: 2.6;
  }

  .chip[aria-pressed='true'] {
    border-color: var(--accent-solid);
    background: var(--accent-solid);
    color: var(--text-on-accent);
  }

  .hop.disabled {
    color: var(--border-strong);
  }

  .chip.disabled {
    border-color: var(--border-strong);
  }

  :is(.disabled, .error) .line {
    stroke-dasharray: 5 4;
  }

  /* A click on a label is one on its hop. */
  :global(.svelte-flow__edge-label.hop-label) {
    position: absolute;
    padding: 0;
    pointer-events: none !important;
  }

  .traffic {
    position: absolute;
    bottom: calc(100% + 3px);
    left: 50%;
    padding: 0 3px;
    border-radius: 3px;
    background: var(--canvas);
    color: var(--text-muted);
    font-size: 10.5px;
    font-variant-numeric: tabular-nums;
    line-height: 14px;
    text-align: center;
    translate: -50%;
  }

  .beside {
    inset: 50% auto auto calc(100% + 4px);
    translate: 0 -50%;
  }

  .buffer {
    display: flex;
    width: 32px;
    height: 3px;
    margin: 0 auto 1px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--border);
  }

  .buffer span {
    background: var(--accent);
  }
</style>
