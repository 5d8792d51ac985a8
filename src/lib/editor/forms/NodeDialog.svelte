<!-- The form of a transform or action. It gives the edited flow. -->
<script lang="ts">
  import type { TransformDeclaration } from '$lib/engine/plugin/transform';
  import { isWriter } from '$lib/engine/plugin/writers';
  import { catalogue, lookOf } from '$lib/look/declarations';
  import type { Flow, FlowNode } from '$lib/model/flow/flow';
  import { printNode } from '$lib/model/xml/tree';
  import { FileCode, ListPlus, Server, TriangleAlert } from 'lucide';
  import { untrack } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { serverReason } from '../remote/needs-server';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import { capitalised, countOf } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import IconTile from '../ui/IconTile.svelte';
  import Modal from '../ui/Modal.svelte';
  import { preferences } from '../ui/preferences.svelte';
  import Caveats from './Caveats.svelte';
  import { mayDiscard } from './discarding';
  import LiveLook from './LiveLook.svelte';
  import { NodeDraft } from './node-draft.svelte';
  import { showFieldList } from './open-forms';
  import { setScope } from './scope';
  import { widthFor } from './sections';
  import SettingsForm from './SettingsForm.svelte';

  interface Props extends DialogProps<{ flow: Flow; name: string }> {
    editor: FlowEditor;
    node: FlowNode;
  }
  let { editor, node, close }: Props = $props();

  const draft = untrack(() => new NodeDraft(editor, node));
  const { declaration } = draft;
  setScope(draft);

  const warning = $derived(draft.outcome.refusal ?? (declaration && draft.problem));
  // A reader has its own look at its file, and a writer gives the rows that it gets.
  const hasLiveRows = untrack(() => {
    const { input } = (declaration ?? {}) as Partial<TransformDeclaration>;
    const hasRows =
      input === 'none' || input === 'optional' || editor.flow.hops.some(({ to }) => to === node.name);
    return (
      preferences.showLiveData && !!editor.layout && !draft.guesser && !isWriter(catalogue, node) && hasRows
    );
  });
</script>

<Modal
  title={declaration?.name ?? node.type}
  description={declaration?.help}
  width={widthFor(declaration?.settings ?? {})}
  action="OK"
  blocked={!draft.outcome.flow}
  onsubmit={() => close({ flow: draft.outcome.flow!, name: draft.name })}
  oncancel={async () => (await mayDiscard(draft.isChanged)) && close()}
>
  {#snippet icon()}<IconTile {...lookOf(declaration)} size={38} />{/snippet}
  <div class="identity">
    <label class="labelled">
      <span class="label">Name</span>
      <input class="input" bind:value={draft.name} spellcheck="false" data-autofocus />
    </label>
    <label class="labelled">
      <span class="label">Description</span>
      <textarea class="input" rows="1" placeholder="Optional" bind:value={draft.description}></textarea>
    </label>
  </div>
  {#if declaration?.needs}
    <p class="notice">
      <Icon icon={Server} size={15} />{serverReason(declaration)} Run it with a remote run configuration.
    </p>
  {/if}
  {#if declaration}
    <SettingsForm
      schema={declaration.settings}
      bind:values={draft.values}
      guessedTable={draft.guessedTable}
      guessFields={draft.guesser && (() => draft.guess(true))}
    >
      {#if draft.guesser}
        <LiveLook declaration={declaration as TransformDeclaration} values={draft.values} />
      {/if}
    </SettingsForm>
    <Caveats caveats={draft.caveats} />
  {:else}
    <p class="notice warning">
      Sluice has no {editor.noun} of this type. Its settings stay in the file as they are, and a run stops here.
    </p>
    <textarea
      class="input source"
      readonly
      rows="12"
      wrap="off"
      aria-label="Its XML"
      value={printNode(node.element)}></textarea>
  {/if}
  {#snippet below()}
    {#if hasLiveRows}
      {#await import('../live/FormRows.svelte') then { default: FormRows }}
        <FormRows
          {editor}
          flow={draft.outcome.flow ?? editor.flow}
          transform={draft.outcome.flow ? draft.name : node.name}
        />
      {/await}
    {/if}
  {/snippet}
  {#snippet footer()}
    {#if draft.hasRequiredSql}
      <button
        type="button"
        class="button"
        data-tip="Make or change the table"
        onclick={() => draft.showRequiredSql()}
      >
        <Icon icon={FileCode} size={15} />SQL
      </button>
    {/if}
    {#if draft.asksDatabase}
      <button
        type="button"
        class="button"
        data-tip="Ask the database for the output fields"
        onclick={() => draft.showDatabaseFields()}
      >
        <Icon icon={ListPlus} size={15} />Get output fields
      </button>
    {/if}
    <div class="state spacer" role="status">
      {#if warning}
        <p class="warning row" class:refusal={draft.outcome.refusal} data-tip={warning}>
          <Icon icon={TriangleAlert} size={14} /><span>{warning}</span>
        </p>
      {:else if draft.whyFieldsAreUnknown}
        <p class="unknown help" data-tip={draft.whyFieldsAreUnknown}>
          {capitalised(draft.whyFieldsAreUnknown)}
        </p>
      {:else if declaration && draft.outputFields}
        {@const fields = draft.outputFields}
        <button
          type="button"
          class="button quiet small muted"
          onclick={() => showFieldList(`Output fields of ${draft.name}`, fields)}
        >
          {countOf(fields.length, 'output field')}
        </button>
      {/if}
    </div>
  {/snippet}
</Modal>

<style>
  .identity {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 16px;
  }

  .identity:not(:last-child) {
    padding-bottom: 14px;
    border-bottom: 1px solid var(--border);
  }

  .identity textarea {
    max-height: 90px;
    padding-block: 4.5px;
    resize: none;
    field-sizing: content;
  }

  .source {
    font: var(--text-small) / 1.5 var(--font-mono);
  }

  .state {
    min-width: 0;
  }

  .state:first-child button {
    margin-left: -8px;
  }

  p.warning.row {
    max-height: 30px;
    color: var(--warning);
    font-size: var(--text-small);
    line-height: 15px;
  }

  .unknown {
    line-height: 15px;
  }

  .unknown,
  p.warning span {
    max-height: 30px;
    overflow: hidden;
  }

  p.warning.refusal {
    color: var(--danger);
  }
</style>
