<!-- Makes a unit test from the rows of the latest run or preview. It gives the test's name. -->
<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import { stemOf } from '$lib/engine/paths';
  import { runningTransforms } from '$lib/engine/pipeline/check';
  import { isSecretName } from '$lib/engine/variables';
  import type { Pipeline } from '$lib/model/flow/flow';
  import { untrack } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { nameProblem } from '../metadata/editing';
  import { metadataPath } from '../metadata/paths';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import { countOf } from '../ui/format';
  import Modal from '../ui/Modal.svelte';
  import { createTest } from './test-files';

  let { editor, close }: { editor: FlowEditor } & DialogProps<string> = $props();

  const { project, flow, layout, results, path } = untrack(() => editor);
  const { samples, session } = results.run!;
  const names = runningTransforms(flow as Pipeline).map(({ name }) => name);
  const fed = names.filter((name) => layout!.edges.some(({ to }) => to === name));
  const sources = names.filter((name) => !fed.includes(name) && samples.get(name)?.fields.length);
  const takenProblem = (name: string) => project.newPathProblem(metadataPath(project, 'unit-test', name));

  let name = $state(freeName());
  let inputs = $state(sources);
  let golden = $state(fed.filter((name) => !layout!.edges.some(({ from }) => from === name)));
  let mostRows = $state(100);
  let isBusy = $state(false);
  let failure = $state<string>();

  const problem = $derived.by(() => {
    if (fed.length === 0) return 'A test checks the rows that enter a transform, and no hop leads to any.';
    if (golden.length === 0) return 'Choose where the expected rows arrive.';
    if (!Number.isInteger(mostRows) || mostRows < 1) return 'The number of rows must be 1 or more.';
    return nameProblem(name) ?? takenProblem(name);
  });

  function freeName(): string {
    for (let number = 1; ; number++) {
      const candidate = `${stemOf(path!)} test${number > 1 ? ` ${number}` : ''}`;
      if (!project.entries.some((entry) => entry.path === metadataPath(project, 'unit-test', candidate)))
        return candidate;
    }
  }

  async function create(): Promise<void> {
    [isBusy, failure] = [true, undefined];
    const rows = new Map(inputs.map((source) => [source, samples.get(source)!.slice(0, mostRows)]));
    const given = Object.entries(session.request.parameters ?? {});
    // A secret that was typed for one run stays out of the project's files.
    const parameters = Object.fromEntries(given.filter(([key, value]) => value !== '' && !isSecretName(key)));
    await createTest(editor, { name, inputs: rows, golden: [...golden], parameters }).then(
      () => close(name),
      (error) => (failure = messageOf(error)),
    );
    isBusy = false;
  }
</script>

<Modal
  title="New unit test"
  description="Keeps the rows that went in, and expects what they give now. Transforms that write are skipped."
  width={640}
  action="Create"
  isForm
  blocked={!!problem || isBusy}
  oncancel={close}
  onsubmit={create}
>
  <div class="pair">
    <label class="labelled">
      <span class="label">Name</span>
      <input class="input" bind:value={name} spellcheck="false" />
    </label>
    <label class="labelled">
      <span class="label">Most rows from each source</span>
      <input class="input" type="number" min="1" bind:value={mostRows} />
    </label>
    <div class="labelled" role="group" aria-label="These rows go in">
      <span class="label">These rows go in</span>
      <div class="framed list">
        {#each sources as source (source)}
          <label class="option">
            <input type="checkbox" value={source} bind:group={inputs} />
            <span class="truncate spacer">{source}</span>
            <span class="help">{countOf(Math.min(samples.get(source)!.length, mostRows || 0), 'row')}</span>
          </label>
        {:else}
          <p class="help">No source gave rows with fields.</p>
        {/each}
      </div>
      <p class="help">Any other source runs as it is.</p>
    </div>
    <div class="labelled" role="group" aria-label="Expect the rows that enter">
      <span class="label">Expect the rows that enter</span>
      <div class="framed list">
        {#each fed as target (target)}
          <label class="option">
            <input type="checkbox" value={target} bind:group={golden} />
            <span class="truncate">{target}</span>
          </label>
        {/each}
      </div>
      <p class="help">These only pass their rows on. To test one of them, add a Dummy after it.</p>
    </div>
  </div>
  {#if failure}<p class="notice danger" role="alert">{failure}</p>{/if}
  {#snippet footer()}<p class="help spacer" role="status">{isBusy ? 'Running…' : problem}</p>{/snippet}
</Modal>

<style>
  .pair {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-items: start;
    gap: 16px;
  }
  .list {
    height: 164px;
    padding: 4px;
    overflow: auto;
  }
  .list p {
    padding: 6px;
  }
</style>
