<script lang="ts">
  import { Search } from 'lucide';
  import { onMount } from 'svelte';
  import { FlowEditor } from '../document/flow-editor.svelte';
  import { openFile } from '../project/file-actions';
  import type { OpenProject } from '../project/open-project.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import { formatBytes, formatCount } from '../ui/format';
  import Modal from '../ui/Modal.svelte';
  import { LARGEST_SEARCHED, linesOfProject, type Line } from './search-project';

  let { project, close }: DialogProps & { project: OpenProject } = $props();

  const MOST_SHOWN = 200;
  const AROUND = 40;

  let lines = $state.raw<readonly Line[]>();
  let query = $state('');
  const pattern = $derived(new RegExp(query.trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i'));
  const found = $derived(query.trim() && lines ? lines.filter(({ text }) => pattern.test(text)) : []);

  onMount(async () => (lines = await linesOfProject(project)));

  async function open({ path, node }: Line): Promise<void> {
    const opened = project;
    close();
    const tab = await openFile(opened, path).then(() => opened.tabs.active);
    if (node && tab instanceof FlowEditor) await tab.reveal(node);
  }
</script>

<Modal
  title="Search the project"
  description="Settings, scripts, SQL, notes, metadata, and other files of up to {formatBytes(
    LARGEST_SEARCHED,
  )}."
  width={760}
  height={560}
  oncancel={close}
  onsubmit={() => found[0] && open(found[0])}
>
  <input
    class="input"
    type="search"
    aria-label="Text to find"
    spellcheck="false"
    bind:value={query}
    data-autofocus
  />
  {#if found.length > 0}
    <ul class="framed" aria-label="Matches">
      {#each found.slice(0, MOST_SHOWN) as line, index (index)}
        {@const { 0: match, index: at } = pattern.exec(line.text)!}
        <li>
          <button type="button" onclick={() => open(line)}>
            <span class="truncate">
              <span class="label">{line.path}{line.node ? ` › ${line.node}` : ''}</span>
              <span class="help">{line.place}</span>
            </span>
            <code class="truncate">
              {line.text.slice(Math.max(at - AROUND, 0), at)}<mark>{match}</mark>{line.text.slice(
                at + match.length,
                at + 4 * AROUND,
              )}
            </code>
          </button>
        </li>
      {/each}
    </ul>
    <p class="help" role="status">
      {found.length > MOST_SHOWN ? `The first ${MOST_SHOWN} of ` : ''}{formatCount(found.length)} found
    </p>
  {:else}
    <EmptyState
      icon={Search}
      title={!lines
        ? 'Reading the files…'
        : query.trim()
          ? 'Nothing found'
          : 'Type a field, a table, a variable or any text'}
    />
  {/if}
</Modal>

<style>
  input {
    flex: none;
  }

  ul {
    flex: 1;
    overflow: auto;
  }

  button {
    display: grid;
    width: 100%;
    padding: 5px 10px;
    text-align: left;
  }

  button:hover {
    background: var(--hover);
  }

  code {
    font: var(--text-small) / 1.6 var(--font-mono);
  }

  mark {
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 600;
  }
</style>
