<script lang="ts">
  import { Layers } from 'lucide';
  import type { OpenProject } from '../project/open-project.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import ManagedList from './ManagedList.svelte';
  import { deleteEnvironment, editEnvironment } from './variables';

  let { project, close }: DialogProps & { project: OpenProject } = $props();

  const id = $props.id();
  const names = $derived(project.record.environments.map(({ name }) => name));
</script>

<ManagedList
  title="Environments"
  description="Sets of variables, such as one for testing and one for production."
  icon={Layers}
  {names}
  onedit={(name) => editEnvironment(project, name)}
  ondelete={(name) => deleteEnvironment(project, name)}
  onclose={() => close()}
>
  {#if names.length > 0}
    <div class="labelled">
      <label class="label" for={id}>In force</label>
      <select
        class="input"
        {id}
        value={project.record.environment ?? ''}
        onchange={(event) => project.update({ environment: event.currentTarget.value || undefined })}
      >
        <option value="">None</option>
        {#each names as name (name)}<option>{name}</option>{/each}
      </select>
    </div>
  {/if}
</ManagedList>
