<script lang="ts">
  import type { Batch } from '$lib/data/batch';
  import { countOf, formatCount, formatShortCount } from '../ui/format';
  import { profileOf } from './profile';

  let { rows, column }: { rows: Batch; column: number } = $props();

  const LONGEST_IN_TIP = 40;

  const { nulls, distinct, padded, top, range, bins } = $derived(profileOf(rows, column));
  const highest = $derived(Math.max(...(bins ?? [])));
  const cut = (text: string): string => text.slice(0, LONGEST_IN_TIP);
  const summary = $derived(
    [
      `${formatCount(distinct)} distinct, ${countOf(nulls, 'null')}`,
      range && `From ${cut(range[0])} to ${cut(range[1])}`,
      top[0]?.count > 1 &&
        `Most often ${top.map(({ text, count }) => `${cut(text)} (${formatCount(count)})`).join(', ')}`,
      padded > 0 && `${formatCount(padded)} with stray spaces`,
    ]
      .filter(Boolean)
      .join('. '),
  );
</script>

<div
  class="profile"
  role="img"
  aria-label="Profile of {rows.fields[column].name}: {summary}"
  data-tip={summary}
>
  {#if bins}
    <div class="bins">
      {#each bins as count, index (index)}
        <span style:height={count > 0 ? `max(1px, ${(100 * count) / highest}%)` : '0'}></span>
      {/each}
    </div>
    <div class="line"><span class="truncate">{range![0]}</span><span class="truncate">{range![1]}</span></div>
  {:else}
    <div class="top">
      {#each top.slice(0, 2) as { text, count, row } (row)}
        <div class="line share" style:--share="{(100 * count) / rows.length}%">
          <span class="truncate">{text}</span><span>{formatShortCount(count)}</span>
        </div>
      {/each}
    </div>
  {/if}
  <div class="truncate">
    {#if padded > 0}<span class="warning">{formatShortCount(padded)} padded</span> ·{/if}
    {#if nulls > 0}<span class="warning">{formatShortCount(nulls)} null</span> ·{/if}
    {formatShortCount(distinct)} distinct
  </div>
</div>

<style>
  .profile {
    padding: 0 10px;
    color: var(--text-muted);
    font-size: 10.5px;
    line-height: 14px;
  }

  .bins {
    display: flex;
    align-items: flex-end;
    gap: 1px;
    height: 15px;
  }

  .bins span {
    flex: 1;
    background: color-mix(in srgb, var(--accent) 60%, transparent);
  }

  .top {
    display: flex;
    flex-direction: column;
    gap: 1px;
    height: 29px;
  }

  .line {
    display: flex;
    justify-content: space-between;
    gap: 8px;
  }

  .share {
    background: linear-gradient(
      to right,
      color-mix(in srgb, var(--accent) 18%, transparent) var(--share),
      transparent 0
    );
  }

  .share .truncate {
    color: var(--text);
  }

  .warning {
    color: var(--warning);
  }
</style>
