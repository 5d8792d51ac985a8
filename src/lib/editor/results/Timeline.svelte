<!-- Where each transform's time went. -->
<script lang="ts">
  import { Timer } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import type { RunView } from '../run/run-view.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import { formatDuration } from '../ui/format';
  import { PHASES, timeShares, totalOf } from './time-shares';

  let { editor, run }: { editor: FlowEditor; run: RunView } = $props();

  const phases = Object.entries(PHASES) as [keyof typeof PHASES, string][];

  const lines = $derived.by(() => {
    const start = Math.min(run.started, ...run.copies.map(({ started }) => started || Infinity));
    return run.copies.map((copy) => ({
      transform: copy.transform,
      label: copy.copy > 0 ? `${copy.transform}.${copy.copy}` : copy.transform,
      shares: timeShares(copy, start, run.reportedAt(copy)),
    }));
  });
  const longest = $derived(Math.max(1, ...lines.map(({ shares }) => totalOf(shares))));
  const busiest = $derived(lines.toSorted((a, b) => b.shares.work - a.shares.work)[0]);
</script>

{#if !busiest}
  <EmptyState icon={Timer} title={run.isActive ? 'Starting…' : 'No transform started'} />
{:else}
  <div class="summary row">
    <p class="spacer">
      Bottleneck: <strong>{busiest.label}</strong>,
      <span class="muted">
        which worked for {formatDuration(busiest.shares.work)}, or {Math.round(
          (100 * busiest.shares.work) / longest,
        )}% of the run.
      </span>
    </p>
    {#each phases as [phase, label] (phase)}<span class="key row help">
        <span class={phase}></span>{label}
      </span>{/each}
  </div>
  <ul aria-label="Timeline">
    {#each lines as line, index (index)}
      {@const { transform, label, shares } = line}
      <li>
        <button
          class="truncate"
          class:label={line === busiest}
          onclick={() => editor.view?.reveal(transform)}
        >
          {label}
        </button>
        <div class="track">
          {#each phases as [phase, name] (phase)}
            {@const said = `${name}: ${formatDuration(shares[phase])}`}
            <span
              class={phase}
              role="img"
              aria-label={said}
              data-tip={said}
              style:width="{(100 * shares[phase]) / longest}%"
            ></span>
          {/each}
        </div>
        <span class="help">{formatDuration(totalOf(shares))}</span>
      </li>
    {/each}
  </ul>
{/if}

<style>
  .summary {
    flex-wrap: wrap;
    gap: 4px 14px;
    padding: 10px 14px 6px;
  }

  .summary p {
    min-width: 300px;
  }

  strong {
    font-weight: 600;
  }

  .key {
    gap: 5px;
  }

  .key span {
    width: 10px;
    height: 10px;
    border-radius: 3px;
  }

  ul {
    padding: 0 14px 10px;
  }

  li {
    display: grid;
    grid-template-columns: 168px 1fr 64px;
    align-items: center;
    gap: 10px;
    height: 26px;
  }

  li button {
    text-align: left;
  }

  li .help {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  .track {
    display: flex;
    height: 14px;
    overflow: hidden;
    border-radius: 4px;
    background: var(--surface-sunken);
  }

  .startUp {
    background: repeating-linear-gradient(135deg, var(--border-strong) 0 2px, var(--border) 2px 5px);
  }

  .idle {
    background: var(--border-strong);
  }

  .work {
    background: var(--accent-solid);
  }

  .starved {
    background: color-mix(in srgb, var(--accent) 32%, transparent);
  }

  .blocked {
    background: color-mix(in srgb, #f0a020 60%, transparent);
  }
</style>
