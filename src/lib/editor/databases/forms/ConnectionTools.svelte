<!-- Beside the box that names a connection: its way, and buttons to explore, edit and make one. -->
<script lang="ts">
  import { Database, Pencil, Plus } from 'lucide';
  import { getScope } from '../../forms/scope';
  import IconButton from '../../ui/IconButton.svelte';
  import { explore } from '../explorer/explore';
  import { loaded } from '../loaded.svelte';
  import { standingOf } from '../reaching/standing';
  import { isUnresolved } from '../reaching/uses';
  import WayButton from '../ways/WayButton.svelte';
  import { editConnection } from './editing';

  let { text, onchange }: { text: string; onchange(name: string): void } = $props();

  const scope = getScope();
  const name = $derived(isUnresolved(scope.variables.resolve(text)) ? '' : scope.variables.resolve(text));
  const standing = loaded(
    async () => (void scope.project.databases.state, name ? standingOf(scope, name) : undefined),
  );

  async function edit(which: string): Promise<void> {
    const edited = await editConnection(scope.project, which);
    if (edited && edited !== which) onchange(edited);
  }
</script>

<span class="tools row">
  <IconButton icon={Plus} label="New connection" onclick={() => edit('')} />
  <IconButton icon={Pencil} label="Edit the connection" disabled={!name} onclick={() => edit(name)} />
  <IconButton
    icon={Database}
    label="Explore the database"
    disabled={!name}
    onclick={() => explore(scope, name)}
  />
  {#if standing.value}<WayButton {scope} standing={standing.value} />{/if}
</span>

<style>
  .tools {
    gap: 2px;
  }

  .tools > :global(:nth-child(3)) {
    margin-right: 6px;
  }
</style>
