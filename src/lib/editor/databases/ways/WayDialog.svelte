<!-- Chooses a connection's way, and looks after its stand-in. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { askToConfirm } from '../../ui/ask';
  import { dialogs, type DialogProps } from '../../ui/dialogs.svelte';
  import Modal from '../../ui/Modal.svelte';
  import { toasts } from '../../ui/toasts.svelte';
  import { editConnection } from '../forms/editing';
  import { loaded } from '../loaded.svelte';
  import type { Way } from '../project-databases.svelte';
  import { existsLocally, resetStandIn } from '../reaching/asking';
  import { lacksWay, type Standing } from '../reaching/standing';
  import type { DatabaseScope } from '../surroundings';
  import WayPicker from './WayPicker.svelte';

  const props: DialogProps & { scope: DatabaseScope; standing: Standing } = $props();

  const { scope, standing, close } = untrack(() => props);
  const { project } = scope;
  const { name, stored, product } = standing;
  const offered: Way | undefined = stored ? undefined : { kind: 'stand-in' };
  let way = $state.raw(lacksWay(standing) ? offered : project.databases.ways.get(name));
  const exists = loaded(
    () => (void project.databases.state, existsLocally(scope, { ...standing, kind: 'stand-in' })),
  );

  async function choose(): Promise<void> {
    await project.databases.choose(name, way);
    close();
  }

  async function reset(): Promise<void> {
    const question = {
      title: `Reset the stand-in for ${name}?`,
      message: 'All its tables and rows are deleted. The real database is not touched.',
      action: 'Reset',
      danger: true,
    };
    if (!(await askToConfirm(question))) return;
    await toasts.during('Resetting…', resetStandIn(scope, name));
    // Or the stand-in of a connection that was renamed or deleted would be listed for ever.
    if (!stored) await project.databases.choose(name, undefined);
  }
</script>

<Modal
  title="How to connect to {name}"
  description={stored
    ? 'A browser cannot reach a database server by itself. Your choice is not written to the project.'
    : 'The project names this connection, but has no definition of it.'}
  width={640}
  action="OK"
  isForm
  blocked={!way}
  oncancel={close}
  onsubmit={choose}
>
  <WayPicker {project} bind:way isUndefined={!stored} />
  {#if way?.kind === 'stand-in'}
    <div class="row">
      <p class="help spacer">
        {exists.value ? 'The stand-in keeps its data in this browser.' : 'The stand-in starts empty.'}
        {#if product && product !== 'postgres'}It takes PostgreSQL's SQL.{/if}
      </p>
      {#if stored}
        <button
          type="button"
          class="button"
          onclick={() => dialogs.open(import('./SeedDialog.svelte'), { scope, standing })}
        >
          Copy real tables…
        </button>
      {/if}
      <button
        type="button"
        class="button danger"
        disabled={!exists.value && (!!stored || lacksWay(standing))}
        onclick={reset}
      >
        Reset
      </button>
    </div>
  {/if}
  {#snippet footer()}
    <button
      type="button"
      class="button"
      onclick={async () => (await editConnection(project, name)) && close()}
    >
      {stored ? 'Edit' : 'Define'} the connection
    </button>
    <span class="spacer"></span>
  {/snippet}
</Modal>
