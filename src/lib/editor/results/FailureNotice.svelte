<!-- Why a transform or action failed, with the row that it failed on and a way forward. -->
<script lang="ts">
  import { fileNameOf } from '$lib/engine/paths';
  import type { Failure } from '$lib/engine/result';
  import { findNode } from '$lib/model/flow/flow';
  import { CircleX } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import Icon from '../ui/Icon.svelte';
  import { addErrorHop, canAddErrorHop, otherFileOf, showInOtherFile } from './failure-actions';

  /** `isShown` says that its transform is the one on show already. */
  let { editor, failure, isShown }: { editor: FlowEditor; failure: Failure; isShown?: boolean } = $props();

  const other = $derived(otherFileOf(editor, failure));
  const node = $derived(other || !failure.node ? undefined : findNode(editor.flow, failure.node)?.name);
</script>

<div class="failure">
  <div class="notice danger" role="alert">
    <Icon icon={CircleX} size={15} />
    <span class="spacer">{failure.message}</span>
    {#if node && failure.row && canAddErrorHop(editor, node)}
      <button class="label" type="button" onclick={() => addErrorHop(editor, node)}>Add an error hop</button>
    {/if}
    {#if node && !isShown}
      <button class="label" type="button" onclick={() => editor.view?.reveal(node)}>
        Show {editor.noun}
      </button>
    {:else if other}
      <button class="label" type="button" onclick={() => showInOtherFile(editor, other, failure)}>
        Open {fileNameOf(other)}
      </button>
    {/if}
  </div>
  {#if failure.cells?.length}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <dl aria-label="The row that failed" role="group" tabindex="0">
      {#each failure.cells as { field, text }, index (index)}
        {@const isCause = field === failure.field}
        <div
          class:cause={isCause}
          {@attach (cell) => void (isCause && cell.scrollIntoView({ block: 'nearest', inline: 'nearest' }))}
        >
          <dt>{field}</dt>
          <dd>
            {#if isCause && failure.value}{failure.value}{:else if text === null}<i>null</i>{:else}{text}{/if}
          </dd>
        </div>
      {/each}
    </dl>
  {/if}
</div>

<style>
  .failure {
    flex: none;
  }

  .notice {
    max-height: 72px;
    padding-inline: 14px;
    overflow: auto;
    border-radius: 0;
  }

  button {
    text-decoration: underline;
    white-space: nowrap;
  }

  dl {
    display: flex;
    margin: 0;
    padding-left: 27px;
    overflow-x: auto;
    border-bottom: 1px solid var(--border);
    font-size: var(--text-small);
  }

  dl div {
    flex: none;
    padding: 3px 10px;
  }

  dt,
  i {
    color: var(--text-muted);
  }

  dd {
    max-width: 280px;
    margin: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: pre;
  }

  .cause {
    background: var(--danger-soft);
  }

  .cause :is(dt, dd) {
    color: var(--danger);
    font-weight: 600;
  }
</style>
