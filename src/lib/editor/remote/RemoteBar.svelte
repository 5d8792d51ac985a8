<!-- Where a remote run is, and the files that it left there. -->
<script lang="ts">
  import type { RemoteState } from '$lib/engine/run-types';
  import { projectPathOf } from '$lib/storage/runner';
  import { Download, ExternalLink, Server } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import type { RunView } from '../run/run-view.svelte';
  import { countOf, formatBytes } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import { toasts } from '../ui/toasts.svelte';
  import { saveTicket } from './tickets';

  let { editor, run }: { editor: FlowEditor; run: RunView } = $props();

  const PHASES: Record<RemoteState['phase'], string> = {
    connecting: 'Connecting to',
    sending: 'Sending files to',
    queued: 'Waiting in the queue of',
    running: 'Running on',
    reconnecting: 'Trying to reach',
    fetching: 'Fetching files from',
    ended: 'Ran on',
  };

  const { server, phase, page, ticket, bytes, started, files = [] } = $derived(run.remote!);
  const words = $derived(phase === 'ended' && !ticket && !started ? 'Not sent to' : PHASES[phase]);
  const names = $derived(files.map(({ path }) => projectPathOf(path)).join(', '));

  async function fetchFiles(): Promise<void> {
    const [own, before] = [run, run.remote!];
    const show = (change: Partial<RemoteState>): void => void (own.remote = { ...before, ...change });
    show({ phase: 'fetching' });
    try {
      const { bringBack } = await import('./servers');
      const stored = await bringBack(editor, ticket!, files, (bytes) => show({ phase: 'fetching', bytes }));
      show({ files: [] });
      toasts.info(
        `The project now has ${stored.length > 3 ? countOf(stored.length, 'new file') : stored.map(projectPathOf).join(', ')}.`,
      );
      if (editor.results.run === own) await saveTicket(editor, undefined);
    } catch (error) {
      show({});
      toasts.error(error);
    }
  }
</script>

<div class="remote row" class:lost={phase === 'reconnecting'} role="group" aria-label="Server">
  <Icon icon={Server} size={14} />
  <span>{words} <strong>{server}</strong></span>
  {#if bytes && phase !== 'ended'}
    <progress aria-label="Files" value={bytes.done} max={bytes.total}></progress>
    <span class="muted figures">{formatBytes(bytes.done)} of {formatBytes(bytes.total)}</span>
  {/if}
  {#if files.length > 0 && phase === 'ended'}
    <span class="muted truncate" title={names}>and wrote {names}</span>
    <button class="button small" onclick={fetchFiles}>
      <Icon icon={Download} size={14} />Bring back {countOf(files.length, 'file')}
    </button>
  {/if}
  <span class="spacer"></span>
  <!-- eslint-disable-next-line svelte/no-navigation-without-resolve -->
  {#if page}<a class="row" href={page} target="_blank" rel="noopener">
      Status page<Icon icon={ExternalLink} size={13} />
    </a>{/if}
</div>

<style>
  .remote {
    flex: none;
    gap: 8px;
    height: 34px;
    padding: 0 14px;
    border-bottom: 1px solid var(--border);
    background: var(--surface-sunken);
    white-space: nowrap;
  }

  .remote > :not(.truncate, .spacer) {
    flex: none;
  }

  .lost {
    background: var(--warning-soft);
    color: var(--warning);
  }

  strong {
    font-weight: 600;
  }

  .truncate {
    margin-left: -4px;
  }

  progress {
    width: 160px;
    accent-color: var(--accent-solid);
  }

  .figures {
    font-variant-numeric: tabular-nums;
  }

  a {
    gap: 4px;
    color: var(--accent);
    text-decoration: none;
  }

  a:hover {
    text-decoration: underline;
  }
</style>
