<!-- The rows in which a golden data set and a run differ, each expected row above the one that came. -->
<script lang="ts">
  import { exactText } from '$lib/actions/testing/golden';
  import type { Batch } from '$lib/data/batch';
  import { countOf, formatCount } from '../ui/format';
  import type { GoldenCheck } from './test-runs';

  let { check, onaccept }: { check: GoldenCheck; onaccept(): void } = $props();

  const MOST_SHOWN = 100;

  const { actual, golden, differing, use } = $derived(check);
  const shared = $derived(Math.min(actual.length, golden.length));
  const rows = $derived([
    ...differing.keys(),
    ...Array.from({ length: Math.abs(actual.length - golden.length) }, (_, index) => shared + index),
  ]);
  const summary = $derived.by(() => {
    if (check.isMet) return `${countOf(golden.length, 'row')}, as expected`;
    if (actual.length !== golden.length)
      return `${countOf(actual.length, 'row')} in place of ${formatCount(golden.length)}`;
    return `A difference in ${formatCount(rows.length)} of ${countOf(golden.length, 'row')}`;
  });
</script>

{#snippet line(label: string, side: Batch, row: number)}
  {#if row < side.length}
    <tr class={label}>
      <td class="number muted">{row + 1}</td>
      <th scope="row">{label}</th>
      {#each side.fields.keys() as column (column)}
        {@const text = exactText(side, row, column)}
        <td class:differs={row >= shared || differing.get(row)?.includes(column)}>
          {#if text === null}<i class="muted">null</i>{:else}{text}{/if}
        </td>
      {/each}
    </tr>
  {/if}
{/snippet}

<section class="labelled" aria-label="Rows that enter {use.transform}">
  <div class="row">
    <span class="label truncate">{use.transform}</span>
    <span class="help spacer">{summary}</span>
    {#if !check.isMet}
      <button type="button" class="button small" onclick={onaccept}>Expect these rows instead</button>
    {/if}
  </div>
  {#if rows.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="framed scroller" tabindex="0">
      <table class="table">
        <thead>
          <tr>
            <th class="number">Row</th>
            <th>Side</th>
            {#each golden.fields as { name }, column (column)}<th>{name}</th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each rows.slice(0, MOST_SHOWN) as row (row)}
            {@render line('Expected', golden, row)}
            {@render line('Actual', actual, row)}
          {/each}
        </tbody>
      </table>
    </div>
    {#if rows.length > MOST_SHOWN}<p class="help">The first {MOST_SHOWN} are shown.</p>{/if}
  {/if}
</section>

<style>
  .scroller {
    max-height: 340px;
    overflow: auto;
  }
  td {
    max-width: 320px;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: pre;
  }
  tbody th {
    width: 1%;
    color: var(--text-muted);
    font-weight: normal;
    text-align: left;
  }
  .number {
    width: 1%;
  }
  .Expected .differs {
    background: var(--success-soft);
  }
  .Actual .differs {
    background: var(--danger-soft);
  }
</style>
