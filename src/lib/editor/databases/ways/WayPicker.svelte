<!-- The two ways in which a real database works in the browser. -->
<script lang="ts">
  import { FlaskConical, Server } from 'lucide';
  import { manageMetadata } from '../../metadata/manage';
  import type { OpenProject } from '../../project/open-project.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { loaded } from '../loaded.svelte';
  import type { Way } from '../project-databases.svelte';

  interface Props {
    project: OpenProject;
    way: Way | undefined;
    /** With no definition, a server would not know where to connect. */
    isUndefined?: boolean;
  }
  let { project, way = $bindable(), isUndefined = false }: Props = $props();

  const id = $props.id();
  const servers = loaded(() => (void project.entries, project.metadata.names('server')));
  const names = $derived(servers.value ?? []);
  const server = $derived(way?.kind === 'server' && names.includes(way.server) ? way.server : undefined);

  async function addServer(): Promise<void> {
    const added = await manageMetadata(project, 'server', { action: 'new' });
    if (added) way = { kind: 'server', server: added };
  }

  function chooseServer(event: Event): void {
    if (names.length > 0) return void (way = { kind: 'server', server: server ?? names[0] });
    event.preventDefault();
    void addServer();
  }
</script>

<div class="labelled" role="radiogroup" aria-labelledby={id}>
  <span class="label" {id}>In this browser</span>
  <div class="ways">
    <div class="way" class:chosen={server} class:disabled={isUndefined}>
      <label class="check label">
        <input type="radio" name={id} checked={!!server} disabled={isUndefined} onclick={chooseServer} />
        <Icon icon={Server} size={15} />Through a server
      </label>
      {#if server}
        <div class="row">
          <select
            class="input"
            aria-label="Server"
            value={server}
            onchange={(event) => (way = { kind: 'server', server: event.currentTarget.value })}
          >
            {#each names as name (name)}<option>{name}</option>{/each}
          </select>
          <button type="button" class="button" aria-label="New server" onclick={addServer}>New</button>
        </div>
      {:else}
        <p class="help">
          {isUndefined
            ? 'Define the connection first, so that a server knows where it leads.'
            : 'A hop-server uses the real database. Browsing, previews and runs go there.'}
        </p>
      {/if}
    </div>
    <div class="way" class:chosen={way?.kind === 'stand-in'}>
      <label class="check label">
        <input
          type="radio"
          name={id}
          checked={way?.kind === 'stand-in'}
          onclick={() => (way = { kind: 'stand-in' })}
        />
        <Icon icon={FlaskConical} size={15} />Local stand-in
      </label>
      <p class="help">A PostgreSQL in this browser answers under its name, offline too.</p>
    </div>
  </div>
</div>

<style>
  .ways {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
  }

  .way {
    position: relative;
    display: flex;
    flex-direction: column;
    gap: 6px;
    min-width: 0;
    min-height: 82px;
    padding: 10px 12px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
  }

  .way:not(.chosen, .disabled):hover {
    background: var(--hover);
  }

  .chosen {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  .disabled {
    border-style: dashed;
    color: var(--text-muted);
  }

  /* The whole card chooses. */
  .way:not(.chosen, .disabled) label::after {
    position: absolute;
    inset: 0;
    content: '';
    cursor: pointer;
  }

  input {
    position: relative;
    z-index: 1;
  }
</style>
