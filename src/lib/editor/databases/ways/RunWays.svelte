<!-- In the run and preview dialogs: where the run goes, and which databases it meets there. -->
<script lang="ts">
  import { TriangleAlert } from 'lucide';
  import type { FlowEditor } from '../../document/flow-editor.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { loaded } from '../loaded.svelte';
  import { routeOf, type Wish } from '../reaching/run-route';
  import WayButton from './WayButton.svelte';

  interface Props {
    editor: FlowEditor;
    wish: Wish;
    onconflict(conflict: string | undefined): void;
  }
  let { editor, wish, onconflict }: Props = $props();

  const route = loaded(() => (void editor.project.databases.state, routeOf(editor, editor.flow, wish)));
  $effect(() => onconflict(route.value?.conflict));
</script>

{#if route.value?.standings.length}
  {@const { standings, server, configuration, conflict } = route.value}
  {@const real = standings.filter(({ kind }) => kind !== 'embedded')}
  <div class="labelled" role="group" aria-label="Databases">
    <span class="label">Databases</span>
    {#if configuration?.remote && real.length > 0}
      <p class="notice warning">
        <Icon icon={TriangleAlert} size={15} />
        With this run configuration the server '{server}' uses the real {real
          .map(({ name }) => name)
          .join(', ')}.
        {#if real.some(({ kind }) => kind === 'stand-in')}A stand-in never leaves this browser.{/if}
      </p>
    {:else}
      <div class="ways row">
        {#each standings as standing (standing.name)}<WayButton scope={editor} {standing} showsName />{/each}
        {#if server}<span class="help">The run goes to the server '{server}'.</span>{/if}
      </div>
    {/if}
    {#if conflict}<p class="notice danger" role="alert">
        <Icon icon={TriangleAlert} size={15} />{conflict}
      </p>{/if}
  </div>
{/if}

<style>
  .ways {
    flex-wrap: wrap;
  }
</style>
