<script lang="ts">
  import { CircleCheck, CircleX, TriangleAlert } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { openNodeForm } from '../forms/open-forms';
  import EmptyState from '../ui/EmptyState.svelte';
  import Icon from '../ui/Icon.svelte';
  import { applyFix } from './inspect';

  let { editor }: { editor: FlowEditor } = $props();
</script>

{#if editor.found?.length}
  <ul aria-label="Problems">
    {#each editor.found as { node, level, message, fix }, index (index)}
      <li class="row">
        <span class="icon {level}" role="img" aria-label={level}>
          <Icon icon={level === 'error' ? CircleX : TriangleAlert} size={15} />
        </span>
        <button class="text spacer" onclick={() => editor.view?.reveal(node)}>
          <span class="label">{node}</span>
          {message}
        </button>
        {#if fix}<button class="button small" onclick={() => applyFix(editor, fix)}>{fix.label}</button>{/if}
        <button
          class="button small quiet"
          aria-label="Edit {node}"
          onclick={() => openNodeForm(editor, node)}
        >
          Edit
        </button>
      </li>
    {/each}
  </ul>
{:else if editor.found}
  <EmptyState icon={CircleCheck} title="No problems found">They show here as you work.</EmptyState>
{/if}

<style>
  li {
    padding: 5px 8px 5px 14px;
    border-bottom: 1px solid var(--border);
  }

  li:hover {
    background: var(--surface-sunken);
  }

  .icon {
    display: grid;
    color: var(--warning);
  }

  .error {
    color: var(--danger);
  }

  .text {
    text-align: left;
    overflow-wrap: anywhere;
  }

  .label {
    margin-right: 6px;
  }
</style>
