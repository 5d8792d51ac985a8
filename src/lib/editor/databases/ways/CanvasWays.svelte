<!-- In the canvas's corner: the connections that the file uses, and the way of each. -->
<script lang="ts">
  import { Database } from 'lucide';
  import type { FlowEditor } from '../../document/flow-editor.svelte';
  import IconButton from '../../ui/IconButton.svelte';
  import { explore } from '../explorer/explore';
  import { loaded } from '../loaded.svelte';
  import { standingOf } from '../reaching/standing';
  import { usesOf } from '../reaching/uses';
  import WayButton from './WayButton.svelte';

  let { editor }: { editor: FlowEditor } = $props();

  const standings = loaded(async () => {
    void [editor.project.databases.state, editor.project.entries];
    const { names } = await usesOf(editor, editor.flow);
    return Promise.all(names.map((name) => standingOf(editor, name)));
  });
</script>

{#if standings.value?.length}
  <div class="anchor">
    <div class="ways" role="group" aria-label="Database connections">
      {#each standings.value as standing (standing.name)}
        <div class="row">
          <WayButton scope={editor} {standing} showsName />
          <IconButton
            icon={Database}
            label="Explore {standing.name}"
            small
            onclick={() => explore(editor, standing.name)}
          />
        </div>
      {/each}
    </div>
  </div>
{/if}

<style>
  .anchor {
    position: relative;
    z-index: 5;
  }

  .ways {
    position: absolute;
    top: 10px;
    right: 10px;
    display: grid;
    justify-items: end;
    gap: 4px;
    pointer-events: none;
  }

  .row {
    gap: 2px;
    pointer-events: auto;
  }
</style>
