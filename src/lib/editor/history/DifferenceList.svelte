<script lang="ts">
  import type { Difference } from './compare';

  let { groups }: { groups: readonly { title: string; differences: readonly Difference[] }[] } = $props();

  const MOST_LINES = 200;
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<ul aria-label="Differences" tabindex="0">
  {#each groups as { title, differences }, index (index)}
    <li>
      <p class="label">{title}</p>
      {#each differences as { label, before, after }, at (at)}
        <div class="difference">
          <span class="help">{label}</span>
          <div>
            {#each before.slice(0, MOST_LINES) as line, row (row)}<del>− {line}</del>{/each}
            {#each after.slice(0, MOST_LINES) as line, row (row)}<ins>+ {line}</ins>{/each}
            {#if Math.max(before.length, after.length) > MOST_LINES}<span class="help">And more.</span>{/if}
          </div>
        </div>
      {/each}
    </li>
  {:else}
    <li class="help">These two are the same, but perhaps for where things stand.</li>
  {/each}
</ul>

<style>
  ul {
    flex: 1 1 0;
    min-height: 0;
    overflow: auto;
  }

  li + li {
    margin-top: 6px;
  }

  .difference {
    display: grid;
    grid-template-columns: 150px minmax(0, 1fr);
    gap: 8px;
    margin-top: 2px;
  }

  del,
  ins {
    display: block;
    padding: 0 6px;
    font: var(--text-small) / 1.6 var(--font-mono);
    text-decoration: none;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  del {
    background: var(--danger-soft);
  }

  ins {
    background: var(--success-soft);
  }
</style>
