<script lang="ts">
  import type { Field } from '$lib/data/field';
  import { ANY_LENGTH } from '$lib/formats/sql/field-types';
  import { Columns3 } from 'lucide';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import Modal from '../ui/Modal.svelte';

  interface Props extends DialogProps {
    title: string;
    fields: readonly Field[];
    problem?: string;
  }
  let { title, fields, problem, close }: Props = $props();
</script>

<Modal {title} width={680} oncancel={close} onsubmit={close}>
  {#if problem}<p class="notice warning">{problem}</p>{/if}
  {#if fields.length === 0}
    <EmptyState icon={Columns3} title="No fields" />
  {:else}
    <div class="framed">
      <table class="table">
        <thead>
          <tr>
            <th>Name</th><th>Type</th><th>Format</th><th class="number">Length</th><th class="number">
              Precision
            </th>
          </tr>
        </thead>
        <tbody>
          {#each fields as { name, type, mask, length, precision }, index (index)}
            <tr>
              <th class="label">{name}</th>
              <td>{type}</td>
              <td>{mask}</td>
              <td class="number">{length < 0 || length === ANY_LENGTH ? '' : length}</td>
              <td class="number">{precision < 0 ? '' : precision}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
  {#snippet footer()}<button class="button primary">Close</button>{/snippet}
</Modal>
