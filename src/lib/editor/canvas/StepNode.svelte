<!-- A transform or an action. Hundreds may be drawn each frame, so it avoids clips, transforms and opacity. -->
<script lang="ts">
  import { declarationOf, lookOf } from '$lib/look/declarations';
  import { partitioningLabel } from '$lib/look/partitioning';
  import { Handle, Position, type NodeProps } from '@xyflow/svelte';
  import { ChartPie, Pin, Plus, Server, TriangleAlert } from 'lucide';
  import type { StepNode } from '../document/graph.svelte';
  import { serverReason } from '../remote/needs-server';
  import StatusIcon from '../results/StatusIcon.svelte';
  import { countOf } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import { getCanvas } from './context';

  let { data, selected }: NodeProps<StepNode> = $props();

  const LONGEST_NAME = 60;

  const { editor, drawing } = getCanvas();
  const node = $derived(data.node);
  const declaration = $derived(declarationOf(editor.flow.kind, node));
  const look = $derived(lookOf(declaration));
  const problem = $derived(editor.problems.get(node.name));
  const needsServer = $derived(serverReason(declaration));
  const status = $derived(editor.results.run?.statusByNode.get(node.name));
  const failure = $derived(status === 'Failed' ? editor.results.run?.errorOf(node.name) : undefined);
  const shortened = $derived(
    node.name.length > LONGEST_NAME ? `${node.name.slice(0, LONGEST_NAME)}…` : node.name,
  );
  const isTarget = $derived(drawing.over === node.name);
  const pin = $derived(editor.pins.get(node.name));
  const isStale = $derived(editor.live.stalePins.has(node.name));
  const traced = $derived(editor.live.lineage?.fields.get(node.name));
  const partitioning = $derived(partitioningLabel(node));
  const multiple = $derived.by(() => {
    if ('parallel' in node) return node.parallel ? 'parallel' : '';
    return /^1?$/.test(node.copies.trim()) ? '' : `×${node.copies}`;
  });
</script>

<div
  class="tile tinted"
  class:selected={selected || isTarget}
  class:refused={isTarget && drawing.refusal}
  class:unknown={!declaration}
  class:traced
  class:aside={editor.live.lineage && !traced}
  style:--hue={look.hue}
>
  <Icon icon={look.icon} size={24} />
  <Handle type="source" position={Position.Right} isConnectable={false} class="anchor" />
  <span class="hop-handle" data-tip="Drag to make a hop, or click to add the next {editor.noun}">
    <Icon icon={Plus} size={10} />
  </span>
  {#if status}
    <span class="badge status" data-tip={failure ?? status}><StatusIcon {status} /></span>
  {/if}
  {#if problem}
    <span class="badge problem" role="img" aria-label={problem} data-tip={problem}>
      <Icon icon={TriangleAlert} size={12} />
    </span>
  {/if}
  {#if needsServer}
    <span class="badge server" role="img" aria-label={needsServer} data-tip={needsServer}>
      <Icon icon={Server} size={11} />
    </span>
  {/if}
  {#if pin}
    {@const tip = `${isStale ? 'Stale pin' : 'Pinned'}: ${countOf(pin.rows, 'row')}, ${new Date(pin.time).toLocaleString('en-US')}`}
    <span class="badge pin" class:stale={isStale} role="img" aria-label={tip} data-tip={tip}>
      <Icon icon={Pin} size={11} />
    </span>
  {/if}
  {#if partitioning}
    <span class="multiple partitioned" role="img" aria-label={partitioning.long} data-tip={partitioning.long}>
      <Icon icon={ChartPie} size={9} /><span class="truncate">{partitioning.short}</span>
    </span>
  {:else if multiple}
    <span class="multiple truncate">{multiple}</span>
  {/if}
</div>
<div class="name">
  <span data-tip={node.description || undefined}>{shortened}</span>
  {#if traced?.size}<div class="fields truncate" role="note" aria-label="Lineage at {node.name}">
      {[...traced].join(', ')}
    </div>{/if}
</div>

<style>
  .tile {
    display: grid;
    place-items: center;
    width: 100%;
    height: 100%;
    border: 1px solid light-dark(hsl(var(--hue) 45% 74%), hsl(var(--hue) 30% 36%));
    border-radius: var(--radius-large);
    box-shadow: var(--shadow-small);
    --icon-stroke: 1.7;
  }

  .unknown {
    border: 1px dashed var(--hop);
    background: var(--surface);
    color: var(--text-muted);
  }

  .traced {
    border-color: var(--accent);
    box-shadow: 0 0 0 4px color-mix(in srgb, var(--accent) 20%, transparent);
  }

  .tile.aside {
    border-color: var(--border-strong);
    background: var(--surface);
    color: var(--text-muted);
  }

  .selected {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }

  .refused {
    outline-color: var(--danger);
  }

  /* Hops aim at the centre, from any side. */
  .tile :global(.anchor) {
    inset: calc(50% - 0.5px) auto auto calc(50% - 1px);
    width: 1px;
    min-width: 0;
    height: 1px;
    min-height: 0;
    visibility: hidden;
    transform: none;
  }

  .hop-handle,
  .badge {
    position: absolute;
    display: grid;
    place-items: center;
    border-radius: 50%;
  }

  .hop-handle {
    right: -12px;
    width: 16px;
    height: 16px;
    background: var(--accent-solid);
    color: var(--text-on-accent);
    cursor: crosshair;
    --icon-stroke: 3.5;
  }

  .tile:not(:hover, .selected) .hop-handle,
  :global(.canvas.drawing) .hop-handle {
    display: none;
  }

  .badge {
    top: -8px;
    width: 20px;
    height: 20px;
    background: var(--canvas);
    --icon-stroke: 2.3;
  }

  .status {
    right: -8px;
  }

  .problem {
    left: -8px;
    border: 1px solid color-mix(in srgb, var(--warning) 40%, transparent);
    background: var(--warning-soft);
    color: var(--warning);
  }

  .badge.server {
    inset: auto auto -7px -8px;
    border: 1px solid var(--hop);
    background: var(--surface);
    color: var(--text);
  }

  .badge.pin {
    inset: auto -8px -7px auto;
    background: var(--accent-solid);
    color: var(--text-on-accent);
  }

  .badge.stale {
    border: 1px dashed;
    background: var(--warning-soft);
    color: var(--warning);
  }

  .fields {
    width: fit-content;
    max-width: 100%;
    margin: auto;
    padding: 0 3px;
    background: var(--canvas);
    color: var(--accent);
    font-size: 11px;
  }

  .multiple {
    position: absolute;
    bottom: -5px;
    max-width: 64px;
    padding: 0 5px;
    border-radius: 7px;
    background: var(--text);
    color: var(--surface);
    font-size: 10px;
    font-weight: 600;
    line-height: 14px;
  }

  .partitioned {
    display: flex;
    gap: 3px;
    align-items: center;
    max-width: 96px;
    --icon-stroke: 3;
  }

  .name {
    position: absolute;
    top: calc(100% + 6px);
    inset-inline: -44px;
    font-size: var(--text-small);
    font-weight: 500;
    line-height: 15px;
    text-align: center;
    overflow-wrap: anywhere;
    pointer-events: none;
  }

  .name span {
    padding: 0 3px;
    border-radius: 3px;
    background: var(--canvas);
    pointer-events: auto;
    -webkit-box-decoration-break: clone;
    box-decoration-break: clone;
  }
</style>
