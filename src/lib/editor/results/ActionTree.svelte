<!-- A workflow's run, action by action, with the runs that they started. -->
<script lang="ts">
  import { ChevronRight, ListTree } from 'lucide';
  import { SvelteSet } from 'svelte/reactivity';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { openChildRun } from '../run/child-runs';
  import type { RunView, Status, Step } from '../run/run-view.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import { formatDuration } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import StatusIcon from './StatusIcon.svelte';

  let { editor, run }: { editor: FlowEditor; run: RunView } = $props();

  const RESULTS: Partial<Record<Status, string>> = { Finished: 'Success', Failed: 'Failure' };
  const CLOCK = new Intl.DateTimeFormat('en-US', { timeStyle: 'medium', hourCycle: 'h23' });

  const folded = new SvelteSet<Step>();
</script>

{#snippet figures({ status, started, ended }: Step | RunView)}
  <td>{RESULTS[status] ?? status}</td>
  <td class="number">{CLOCK.format(started)}</td>
  <td class="number">{formatDuration(Math.max((ended ?? run.session.now) - started, 0))}</td>
{/snippet}

{#snippet stepsOf(owner: RunView, depth: number)}
  {#each owner.steps as step (step)}
    <tr class={step.status}>
      <th scope="row" style:--depth={depth}>
        <span class="row">
          <button
            class="fold icon-button small"
            style:visibility={step.children.length > 0 ? undefined : 'hidden'}
            aria-label="Runs of {step.action}"
            aria-expanded={!folded.has(step)}
            onclick={() => folded.delete(step) || folded.add(step)}
          >
            <Icon icon={ChevronRight} size={14} />
          </button>
          <span aria-hidden="true"><StatusIcon status={step.status} /></span>
          {#if owner === run}
            <button class="label" onclick={() => editor.view?.reveal(step.action)}>{step.action}</button>
          {:else}
            {step.action}
          {/if}
        </span>
      </th>
      {@render figures(step)}
      <td class="reason truncate">{step.status === 'Failed' ? owner.errorOf(step.action) : ''}</td>
    </tr>
    {#each folded.has(step) ? [] : step.children as child (child)}
      <tr class={child.status}>
        <th scope="row" style:--depth={depth + 2.5}>
          <span class="row">
            <span aria-hidden="true"><StatusIcon status={child.status} /></span>
            {child.name}
            <button
              class="button small"
              aria-label="Open the run of {child.name}"
              onclick={() => openChildRun(editor.project, child)}
            >
              Open run
            </button>
          </span>
        </th>
        {@render figures(child)}
        <td class="reason truncate">{child.status === 'Failed' ? child.firstError?.message : ''}</td>
      </tr>
      {@render stepsOf(child, depth + 2)}
    {/each}
  {/each}
{/snippet}

{#if run.steps.length === 0}
  <EmptyState icon={ListTree} title={run.isActive ? 'Starting…' : 'No action started'} />
{:else}
  <table class="table" aria-label="Actions">
    <thead>
      <tr>
        <th>Action</th><th>Result</th><th class="number">Started</th><th class="number">Time</th><th>
          Reason
        </th>
      </tr>
    </thead>
    <tbody>{@render stepsOf(run, 0)}</tbody>
  </table>
{/if}

<style>
  .table tbody th {
    padding-left: calc(6px + var(--depth) * 20px);
  }

  .table thead th:first-child {
    min-width: 280px;
    padding-left: 14px;
  }

  .row {
    gap: 6px;
  }

  .button {
    height: 22px;
    margin-left: 4px;
    color: var(--text);
  }

  .fold[aria-expanded='true'] :global(svg) {
    rotate: 90deg;
  }

  .Finished {
    color: var(--success);
  }

  .Failed {
    color: var(--danger);
  }

  .reason {
    width: 100%;
    max-width: 0;
  }
</style>
