<script lang="ts">
  import { encodeTextFile } from '$lib/model/text-file';
  import { FileQuestion } from 'lucide';
  import { onMount, untrack } from 'svelte';
  import { Autosave } from '../document/autosave.svelte';
  import CodeEditor from '../ui/CodeEditor.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import type { OpenProject } from './open-project.svelte';
  import { readText, type TextContent } from './text-content';

  let props: { project: OpenProject; path: string; version: string | undefined } = $props();
  // A save may end after the tab has gone, when the props have too.
  const { project, path } = untrack(() => props);

  /** Null for a file that is not text. */
  let content = $state.raw<TextContent | null>();
  const autosave = new Autosave(() =>
    project.files.write(path, encodeTextFile({ text: content!.text, encoding: content!.encoding! })),
  );

  onMount(() => project.track(autosave));

  $effect(() => {
    if (props.version) void untrack(load);
  });

  async function load(): Promise<void> {
    const before = content;
    await autosave.settled();
    const stored = await readText(await project.files.blob(path));
    if (content === before && autosave.state === 'saved') content = stored ?? null;
  }

  function onchange(text: string): void {
    content = { ...content, text };
    void autosave.request();
  }
</script>

{#if content}
  {#if content.limit}<p class="notice">{content.limit}</p>{/if}
  <CodeEditor
    text={content.text}
    label={path}
    language={path.split('.').at(-1)}
    onchange={content.encoding ? onchange : undefined}
  />
{:else if content === null}
  <EmptyState icon={FileQuestion} title="This is not a text file">
    Download it to open it in another program.
  </EmptyState>
{/if}

<style>
  .notice {
    border-radius: 0;
  }
</style>
