<!-- A dialog's list of named things, each of which can be edited and deleted. -->
<script lang="ts">
  import { Pencil, Plus, Trash2, type IconNode } from 'lucide';
  import type { Snippet } from 'svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import Modal from '../ui/Modal.svelte';

  interface Props {
    title: string;
    description: string;
    icon: IconNode;
    names: readonly string[];
    /** With the empty name, for a new one. */
    onedit(name: string): unknown;
    ondelete(name: string): unknown;
    onclose(): void;
    /** Comes above the list. */
    children?: Snippet;
  }
  let { title, description, icon, names, onedit, ondelete, onclose, children }: Props = $props();
</script>

<Modal {title} {description} width={480} oncancel={onclose} onsubmit={onclose}>
  {@render children?.()}
  {#if names.length === 0}
    <EmptyState {icon} title="None yet" />
  {:else}
    <ul class="framed">
      {#each names as name (name)}
        <li class="row">
          <Icon {icon} size={15} class="muted" />
          <span class="spacer truncate">{name}</span>
          <IconButton icon={Pencil} label="Edit {name}" onclick={() => onedit(name)} />
          <IconButton icon={Trash2} label="Delete {name}" onclick={() => ondelete(name)} />
        </li>
      {/each}
    </ul>
  {/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={() => onedit('')}><Icon icon={Plus} size={15} />New</button>
    <span class="spacer"></span>
    <button class="button primary">Done</button>
  {/snippet}
</Modal>

<style>
  li {
    padding: 3px 4px 3px 12px;
  }

  li + li {
    border-top: 1px solid var(--border);
  }
</style>
