<!-- What is kept of an earlier run. -->
<script lang="ts">
  import { formatLogLine } from '$lib/engine/log';
  import type { KeptRun } from '$lib/storage/history';
  import { formatCount, formatDuration } from '../ui/format';

  let { run }: { run: KeptRun } = $props();

  const COUNTERS = {
    Read: 'read',
    Written: 'written',
    Input: 'input',
    Output: 'output',
    Rejected: 'rejected',
  } as const;
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="run stack" role="group" aria-label="The run" tabindex="0">
  <p class="notice {run.failure ? 'danger' : 'success'}">
    {run.status} after {formatDuration(run.milliseconds)}. {run.failure?.message}
  </p>
  {#if run.copies.length > 0}
    <table class="table">
      <thead>
        <tr>
          <th>Transform</th>{#each Object.keys(COUNTERS) as heading (heading)}<th class="count">
              {heading}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each run.copies as copy, index (index)}
          <tr>
            <td>{copy.transform}</td>{#each Object.values(COUNTERS) as counter (counter)}<td class="count">
                {formatCount(copy[counter])}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
  <pre>{run.lastLines.map((line) => formatLogLine(line)).join('\n')}</pre>
</div>

<style>
  .run {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }

  .run > * {
    flex: none;
  }

  .run .count {
    text-align: right;
  }

  pre {
    margin: 0;
    font: var(--text-small) / 1.6 var(--font-mono);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
