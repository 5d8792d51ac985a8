<script lang="ts">
  import CommandButton from '../commands/CommandButton.svelte';
  import type { CommandId } from '../commands/registry';
  import type { FlowEditor } from '../document/flow-editor.svelte';

  let { editor }: { editor: FlowEditor } = $props();

  const GROUPS: readonly (readonly CommandId[])[] = [
    ['add.transform', 'add.action', 'add.note', 'undo', 'redo'],
    ['align.left', 'align.right', 'align.top', 'align.bottom', 'distribute.x', 'distribute.y'],
    ['grid', 'layout', 'zoom.fit'],
  ];
  const SAVE_STATES = { saved: 'Saved', saving: 'Saving…', failed: 'Not saved' };

  const { state } = $derived(editor.autosave);
</script>

<div class="toolbar" role="toolbar" aria-label="Toolbar">
  <CommandButton id="run" look="primary" />
  <CommandButton id="run.options" />
  <CommandButton id="pause" />
  <CommandButton id="resume" />
  <CommandButton id="stop" />
  <CommandButton id="preview" look="quiet" />
  <CommandButton id="debug" look="quiet" />
  <CommandButton id="test.list" />
  {#each GROUPS as group (group)}
    <span class="divider"></span>
    {#each group as id (id)}<CommandButton {id} />{/each}
  {/each}
  <span class="spacer"></span>
  <span class="state help {state}" data-save-state={state}>
    {state === 'saved' && !editor.path ? 'Draft' : SAVE_STATES[state]}
  </span>
  <CommandButton id="properties" />
  <CommandButton id="history" />
  <CommandButton id="share" />
  <CommandButton id="picture" />
  <CommandButton id="results" />
</div>

<style>
  .toolbar {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 1px;
    min-height: var(--bar);
    padding: 5px 8px;
    border-bottom: 1px solid var(--border);
  }

  .toolbar > :global(.primary) {
    margin-right: 4px;
  }

  .state {
    width: 68px;
    padding-right: 8px;
    text-align: right;
  }

  .failed {
    color: var(--danger);
  }
</style>
