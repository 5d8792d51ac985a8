<!-- Asks what to preview, or where to pause for debugging. -->
<script lang="ts">
  import { declarationOf, lookOf } from '$lib/look/declarations';
  import { findNode, type Pipeline } from '$lib/model/flow/flow';
  import { TriangleAlert } from 'lucide';
  import { untrack } from 'svelte';
  import RunWays from '../databases/ways/RunWays.svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import ConditionBuilder from '../forms/ConditionBuilder.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import Icon from '../ui/Icon.svelte';
  import IconTile from '../ui/IconTile.svelte';
  import Modal from '../ui/Modal.svelte';
  import { initialChoice, writersOf, type PreviewChoice, type PreviewMode } from './preview-choice';
  import { runConfigurationsOf } from './run-options';

  interface Props extends DialogProps<PreviewChoice> {
    editor: FlowEditor;
    mode: PreviewMode;
    /** The one that the pipeline last ran with. */
    configuration: string;
  }
  let { editor, mode, configuration, close }: Props = $props();

  const MOST_ROWS = 1_000_000;

  const id = $props.id();
  const pipeline = untrack(() => editor.flow as Pipeline);
  const writers = writersOf(pipeline);
  const choice = $state(untrack(() => initialChoice(editor, mode, configuration)));
  let configurations = $state.raw<string[]>([]);
  void untrack(() => runConfigurationsOf(editor, choice.configuration)).then(({ names, chosen }) => {
    configurations = names;
    choice.configuration = chosen;
  });

  let conflict = $state<string>();

  const problem = $derived.by(() => {
    if (choice.transforms.length === 0) return 'Choose a transform.';
    if (!Number.isInteger(choice.rows) || choice.rows < 1 || choice.rows > MOST_ROWS)
      return 'The number of rows must be from 1 to 1,000,000.';
    const unfinished = choice.transforms.find((name) => {
      const { isOn, condition } = choice.pauses[name];
      return isOn && condition.children.length === 0 && !condition.leftField && condition.function !== 'TRUE';
    });
    return unfinished && `Choose the field to test in ${unfinished}.`;
  });
</script>

<Modal
  title={mode === 'preview' ? 'Preview' : 'Debug'}
  description={mode === 'preview'
    ? 'Runs the pipeline, and pauses it once the chosen transforms have given their rows.'
    : 'Runs the pipeline, and pauses it at each row that meets a condition.'}
  width={980}
  action="Quick Launch"
  blocked={!!(problem ?? conflict)}
  oncancel={close}
  onsubmit={() => close($state.snapshot(choice))}
>
  <div class="columns">
    <div class="labelled" role="group" aria-label="Transforms">
      <span class="label">Transforms</span>
      <div class="framed list">
        {#each Object.keys(choice.pauses) as name (name)}
          <label class="option">
            <input type="checkbox" value={name} bind:group={choice.transforms} />
            <IconTile {...lookOf(declarationOf('pipeline', findNode(pipeline, name)!))} size={22} />
            <span class="truncate">{name}</span>
          </label>
        {/each}
      </div>
    </div>
    <div class="stack">
      <div class="options">
        <label class="labelled">
          <span class="label">Number of rows</span>
          <input class="input" type="number" min="1" bind:value={choice.rows} />
        </label>
        {#if configurations.length > 1}
          <div class="labelled">
            <label class="label" for="{id}-configuration">Run configuration</label><select
              class="input"
              id="{id}-configuration"
              bind:value={choice.configuration}
            >
              {#each configurations as name (name)}<option>{name}</option>{/each}
            </select>
          </div>
        {/if}
      </div>
      <RunWays
        {editor}
        wish={{ runConfiguration: choice.configuration, skipsWriters: choice.skipsWriters }}
        onconflict={(found) => (conflict = found)}
      />
      {#each choice.transforms as name (name)}
        {@const pause = choice.pauses[name]}
        <div class="labelled" role="group" aria-label="Pause in {name}">
          <label class="check">
            <input type="checkbox" bind:checked={pause.isOn} />Pause pipeline on condition
            <span class="muted truncate">in {name}</span>
          </label>
          {#if pause.isOn}
            <ConditionBuilder
              condition={pause.condition}
              fields={editor.layout!.of(name).output}
              onchange={(condition) => (pause.condition = condition)}
            />
          {/if}
        </div>
      {/each}
      {#if writers.length > 0}
        <div class="notice warning">
          <Icon icon={TriangleAlert} size={15} />
          <div class="labelled">
            <p>
              The whole pipeline runs, and these transforms write something: <strong>
                {writers.join(', ')}
              </strong>.
            </p>
            <label class="check">
              <input type="checkbox" bind:checked={choice.skipsWriters} />Skip them for this run
            </label>
          </div>
        </div>
      {/if}
    </div>
  </div>
  {#snippet footer()}<p class="help spacer" role="status">{problem}</p>{/snippet}
</Modal>

<style>
  .columns {
    display: grid;
    grid-template-columns: 216px minmax(0, 1fr);
    gap: 20px;
  }

  .list {
    flex: 1;
    min-height: 180px;
    max-height: 400px;
    padding: 4px;
  }

  .option {
    min-height: 32px;
  }

  .option:hover {
    background: var(--hover);
  }

  .options {
    display: grid;
    grid-template-columns: 160px 240px;
    gap: 12px;
  }

  strong {
    font-weight: 600;
  }
</style>
