<script lang="ts">
  import type { IconNode } from 'lucide';
  import Icon from './Icon.svelte';

  let { icon, hue, size = 28 }: { icon: IconNode; hue: number; size?: number } = $props();
</script>

<span class="tinted" style:--hue={hue} style:--size="{size}px">
  <Icon {icon} size={Math.round(size * 0.57)} />
</span>

<style>
  span {
    display: grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    border-radius: calc(var(--size) / 4);
  }
</style>
