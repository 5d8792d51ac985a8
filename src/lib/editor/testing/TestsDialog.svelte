<!-- The unit tests of one pipeline, and how they went. -->
<script lang="ts">
  import { jsonText, type JsonObject } from '$lib/model/json-document';
  import { FlaskConical, Play } from 'lucide';
  import { onDestroy, untrack } from 'svelte';
  import { SvelteMap } from 'svelte/reactivity';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { editMetadata } from '../metadata/editing';
  import StatusIcon from '../results/StatusIcon.svelte';
  import { askToConfirm } from '../ui/ask';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import Modal from '../ui/Modal.svelte';
  import { toasts } from '../ui/toasts.svelte';
  import Differences from './Differences.svelte';
  import { acceptRows } from './test-files';
  import { runTest, testsOf, type GoldenCheck, type TestOutcome } from './test-runs';

  let { editor, first, close }: { editor: FlowEditor; first?: string } & DialogProps = $props();

  let tests = $state.raw<ReadonlyMap<string, JsonObject>>();
  let chosen = $state(untrack(() => first));
  const outcomes = new SvelteMap<string, TestOutcome | 'running'>();
  const closing = new AbortController();
  onDestroy(() => closing.abort());

  const names = $derived([...(tests?.keys() ?? [])]);
  const outcome = $derived(chosen === undefined ? undefined : outcomes.get(chosen));
  const isBusy = $derived([...outcomes.values()].includes('running'));
  const passed = $derived(names.filter((name) => statusOf(name) === 'Finished').length);

  void untrack(() => load().then(() => run(first ? [first] : []))).catch((error) => toasts.error(error));

  async function load(): Promise<void> {
    tests = new Map((await testsOf(editor)).map((test) => [jsonText(test.name), test]));
    if (!tests.has(chosen ?? '')) chosen = names[0];
  }

  function statusOf(name: string): 'Running' | 'Finished' | 'Failed' | undefined {
    const own = outcomes.get(name);
    return own && (own === 'running' ? 'Running' : own.hasPassed ? 'Finished' : 'Failed');
  }

  async function run(wanted: readonly string[]): Promise<void> {
    if (isBusy) return;
    for (const name of wanted) outcomes.set(name, 'running');
    for (const name of wanted) outcomes.set(name, await runTest(editor, tests!.get(name)!, closing.signal));
    chosen = wanted.find((name) => statusOf(name) === 'Failed') ?? chosen;
  }

  async function accept(check: GoldenCheck): Promise<void> {
    const message = `The rows of the data set '${check.use.dataSet}' will be replaced by those that came.`;
    if (!(await askToConfirm({ title: 'Expect these rows?', message, action: 'Replace' }))) return;
    await acceptRows(editor.project, check).then(
      () => run([chosen!]),
      (error) => toasts.error(error),
    );
  }

  async function edit(): Promise<void> {
    const name = await editMetadata(editor.project, 'unit-test', chosen);
    if (!name) return;
    outcomes.delete(chosen!);
    chosen = name;
    await load();
  }
</script>

<Modal title="Unit tests of {editor.title}" width={1040} height={560} oncancel={close}>
  {#if names.length > 0}
    <div class="columns">
      <div class="framed list" role="radiogroup" aria-label="Unit tests">
        {#each names as name (name)}
          {@const status = statusOf(name)}
          <label class="option">
            <input type="radio" value={name} bind:group={chosen} />
            <span class="truncate spacer">{name}</span>
            {#if status}<StatusIcon {status} />{/if}
          </label>
        {/each}
      </div>
      <div class="stack outcome">
        {#if typeof outcome === 'object'}
          <p class={['notice', outcome.hasPassed ? 'success' : 'danger']} role="status">
            {outcome.failure ??
              (outcome.hasPassed ? 'It passed.' : 'It failed: the rows are not the expected ones.')}
          </p>
          {#each outcome.checks as check (check)}<Differences {check} onaccept={() => accept(check)} />{/each}
        {:else}
          <EmptyState icon={Play} title={outcome ? 'Running…' : 'It has not run yet'}>
            A test runs the pipeline as it is on the canvas.
          </EmptyState>
        {/if}
      </div>
    </div>
  {:else if tests}
    <EmptyState icon={FlaskConical} title="This pipeline has no unit tests">
      Preview or run it, and press Make a unit test above its rows.
    </EmptyState>
  {/if}
  {#snippet footer()}
    <p class="muted spacer">{outcomes.size > 0 && !isBusy ? `${passed} of ${outcomes.size} passed` : ''}</p>
    <button type="button" class="button" onclick={() => close()}>Close</button>
    {#if chosen !== undefined && names.length > 0}
      <button type="button" class="button" disabled={isBusy} onclick={edit}>Edit</button>
      {#if names.length > 1}
        <button type="button" class="button" onclick={() => run([chosen!])}>Run this test</button>
      {/if}
      <button type="button" class="button primary" onclick={() => run(names)}>
        {names.length > 1 ? 'Run all' : 'Run'}
      </button>
    {/if}
  {/snippet}
</Modal>

<style>
  .columns {
    display: grid;
    flex: 1;
    grid-template-columns: 240px minmax(0, 1fr);
    gap: 16px;
    min-height: 0;
  }
  .list {
    padding: 4px;
    overflow: auto;
  }
  .outcome {
    overflow: auto;
  }
</style>
