<script lang="ts">
  import type { IconNode } from 'lucide';

  let { icon, size = 16, class: className }: { icon: IconNode; size?: number; class?: string } = $props();
</script>

<svg class={className} width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
  {#each icon as shape (shape)}
    <svelte:element this={shape[0]} {...shape[1]} xmlns="http://www.w3.org/2000/svg" />
  {/each}
</svg>

<style>
  svg {
    flex: none;
    overflow: visible;
    fill: none;
    stroke: currentColor;
    stroke-width: var(--icon-stroke, 1.9);
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
