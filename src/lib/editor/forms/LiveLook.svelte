<!-- The first rows of a reader's file, as the settings in its form read them. -->
<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import type { TransformDeclaration } from '$lib/engine/plugin/transform';
  import { resolveSettings } from '$lib/engine/resolve-settings';
  import type { Settings } from '$lib/model/settings/setting';
  import { Globe, TriangleAlert } from 'lucide';
  import { GridModel } from '../grid/grid-model.svelte';
  import GridCells from '../grid/GridCells.svelte';
  import { readFirstRows, type FirstRows } from '../project/table-preview';
  import Icon from '../ui/Icon.svelte';
  import { planLook } from './look-plan';
  import { getScope } from './scope';

  let { declaration, values }: { declaration: TransformDeclaration; values: Settings } = $props();

  const ROWS = 100;
  const TYPING_PAUSE_MS = 250;

  const scope = getScope();
  const plan = $derived(
    planLook(declaration, resolveSettings(declaration.settings, values, scope.variables)),
  );
  /** Leave to call the network lasts until a setting changes. */
  let allowed = $state.raw<Settings>();
  const waits = $derived(plan?.callsNetwork && allowed !== values);
  let seen = $state.raw<FirstRows>();
  let isReading = $state(false);
  const grid = $derived.by(() => {
    const rows = seen?.rows;
    return rows && new GridModel(() => rows);
  });

  $effect(() => {
    isReading = !!plan && !waits;
    if (!plan || waits) return void (seen = undefined);
    const reader = { declaration, settings: plan.settings };
    const reading = new AbortController();
    const timer = setTimeout(async () => {
      const found = await readFirstRows(scope.project, reader, ROWS, reading.signal).catch((error) => ({
        problem: messageOf(error),
      }));
      if (!reading.signal.aborted) [seen, isReading] = [found, false];
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      reading.abort();
    };
  });
</script>

{#if plan}
  <div class="look labelled" role="group" aria-label="First rows" aria-busy={isReading}>
    <span class="label">First rows</span>
    {#if seen?.problem}
      <p class="notice warning"><Icon icon={TriangleAlert} size={15} />{seen.problem}</p>
    {/if}
    {#if waits}
      <p class="row help">
        <button type="button" class="button small" onclick={() => (allowed = values)}>
          <Icon icon={Globe} size={14} />Fetch the first rows
        </button>
        This calls the network.
      </p>
    {:else if grid}
      <div class="cells"><GridCells {grid} name="First rows" marksLastRow={false} onopen={() => {}} /></div>
    {:else if !seen?.problem}
      <p class="help">{seen ? 'These settings give no rows.' : 'Reading the file…'}</p>
    {/if}
  </div>
{/if}

<style>
  .cells {
    display: flex;
    flex-direction: column;
    height: 150px;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }

  [aria-busy='true'] .cells {
    opacity: 0.6;
  }

  .notice {
    overflow-wrap: anywhere;
  }
</style>
