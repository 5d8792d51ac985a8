<script lang="ts">
  import type { IconNode } from 'lucide';
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  let { icon, title, children }: { icon: IconNode; title: string; children?: Snippet } = $props();
</script>

<div class="empty">
  <Icon {icon} size={22} />
  <p class="title">{title}</p>
  {#if children}<div>{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    flex: 1;
    place-content: center;
    justify-items: center;
    gap: 2px;
    height: 100%;
    padding: 16px;
    color: var(--text-muted);
    text-align: center;
  }

  .title {
    margin-top: 6px;
    color: var(--text);
    font-weight: 500;
  }
</style>
