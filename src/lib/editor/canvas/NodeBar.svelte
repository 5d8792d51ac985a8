<!-- What a click on a transform or action offers. -->
<script lang="ts">
  import { NODE_SIZE } from '$lib/look/geometry';
  import CommandButton from '../commands/CommandButton.svelte';
  import { menu } from '../ui/menu.svelte';
  import { clamp } from '../ui/placement';
  import { getCanvas } from './context';
  import { MAIN_NODE_COMMANDS } from './menus';

  let { width }: { width: number } = $props();

  const view = getCanvas();
  const { editor } = view;
  const HEIGHT = 36;
  const GAP = 14;
  const NAME_HEIGHT = 34;

  let ownWidth = $state(0);
  const hasContextMenu = $derived(!!menu.current && !(menu.current.anchor instanceof HTMLElement));
  const node = $derived(
    view.isDragging || view.drawing.from || hasContextMenu ? undefined : editor.selectedNode,
  );
  const place = $derived.by(() => {
    if (!node) return undefined;
    const { x, y, zoom } = editor.graph.viewport;
    const [centre, top] = [x + (node.x + NODE_SIZE / 2) * zoom, y + node.y * zoom];
    if (centre < 0 || centre > width) return undefined;
    return {
      left: clamp(centre - ownWidth / 2, 8, width - ownWidth - 8),
      top: top > HEIGHT + GAP + 4 ? top - HEIGHT - GAP : top + (NODE_SIZE + NAME_HEIGHT) * zoom,
    };
  });
</script>

{#if place}
  <div
    class="bar popup"
    role="toolbar"
    aria-label="Actions for {node?.name}"
    style:left="{place.left}px"
    style:top="{place.top}px"
    bind:offsetWidth={ownWidth}
  >
    {#each MAIN_NODE_COMMANDS as id (id)}<CommandButton {id} look="quiet" />{/each}
    <span class="divider"></span>
    <CommandButton id="delete" />
    <CommandButton id="selection.menu" />
  </div>
{/if}

<style>
  .bar {
    position: absolute;
    display: flex;
    align-items: center;
    padding: 3px;
    font-size: var(--text-small);
  }
</style>
