<script lang="ts">
  import { Search } from 'lucide';
  import Icon from './Icon.svelte';

  let { value = $bindable(), label }: { value: string; label: string } = $props();
</script>

<div class="muted">
  <Icon icon={Search} size={14} />
  <input
    class="input"
    type="search"
    aria-label={label}
    placeholder={label}
    bind:value
    onkeydown={(event) => event.key === 'Enter' && event.preventDefault()}
  />
</div>

<style>
  div {
    position: relative;
    flex: 0 1 220px;
  }

  div > :global(svg) {
    position: absolute;
    top: 6px;
    left: 7px;
  }

  input {
    height: 26px;
    padding-left: 26px;
    border-color: var(--border);
    color: var(--text);
    font-size: var(--text-small);
  }
</style>
