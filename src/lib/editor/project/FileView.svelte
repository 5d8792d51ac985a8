<!-- The tab of a file that is no pipeline or workflow. -->
<script lang="ts">
  import { Download } from 'lucide';
  import { formatBytes } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import { downloadFile } from './actions';
  import type { OpenProject } from './open-project.svelte';

  let { project, path }: { project: OpenProject; path: string } = $props();

  const SHOWN_BYTES = 50_000;
  const entry = $derived(project.entries.find((other) => other.path === path));
  const text = $derived(entry && project.files.blob(path).then((blob) => blob.slice(0, SHOWN_BYTES).text()));
</script>

<div class="top row">
  <span class="muted spacer">
    {entry ? formatBytes(entry.size) : 'This file no longer exists.'}
    {#if entry && entry.size > SHOWN_BYTES}· showing the first {formatBytes(SHOWN_BYTES)}{/if}
  </span>
  <button class="button" disabled={!entry} onclick={() => downloadFile(project, path)}>
    <Icon icon={Download} size={15} />Download
  </button>
</div>
{#await text then content}
  <textarea readonly wrap="off" aria-label={path} value={content}></textarea>
{/await}

<style>
  .top {
    height: var(--bar);
    padding: 0 8px 0 14px;
    border-bottom: 1px solid var(--border);
  }

  textarea {
    flex: 1;
    padding: 12px 14px;
    border: 0;
    outline: none;
    background: none;
    font: var(--text-small) / 1.6 var(--font-mono);
    resize: none;
  }
</style>
