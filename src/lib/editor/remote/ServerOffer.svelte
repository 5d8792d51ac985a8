<!-- In the run dialog: leads from a local run configuration to a remote one, where the file needs a server. -->
<script lang="ts">
  import { Server } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import Icon from '../ui/Icon.svelte';
  import { isRemote, namesNeedingServer } from './needs-server';

  interface Props {
    editor: FlowEditor;
    configurations: readonly string[];
    chosen: string;
    onchoose(configuration: string): void;
    onnew(): void;
  }
  let { editor, configurations, chosen, onchoose, onnew }: Props = $props();

  const MOST_NAMED = 3;

  const names = $derived(namesNeedingServer(editor));
  const listed = $derived(
    new Intl.ListFormat('en').format([
      ...names.slice(0, MOST_NAMED).map((name) => `'${name}'`),
      ...(names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : []),
    ]),
  );

  async function remoteOnes(all: readonly string[]): Promise<string[]> {
    const answers = await Promise.all(all.map((name) => isRemote(editor, name)));
    return all.filter((_, index) => answers[index]);
  }
</script>

{#if names.length > 0 && configurations.length > 0}
  {#await remoteOnes(configurations) then remote}
    {#if !remote.includes(chosen)}
      <div class="notice warning" role="status">
        <Icon icon={Server} size={15} />
        <span class="spacer">
          {listed}
          {names.length === 1 ? 'needs' : 'need'} a server.
          {#if remote.length === 0}Make a run configuration with the Remote engine.{/if}
        </span>
        {#if remote.length > 0}
          <button type="button" class="button small" onclick={() => onchoose(remote[0])}>
            Use {remote[0]}
          </button>
        {:else}
          <button type="button" class="button small" onclick={onnew}>Set one up</button>
        {/if}
      </div>
    {/if}
  {/await}
{/if}

<style>
  .notice {
    align-items: center;
  }

  .notice > :global(svg) {
    margin-top: 0;
  }
</style>
