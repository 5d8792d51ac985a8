<script lang="ts">
  import { formatLogLine, formatLogTime } from '$lib/engine/log';
  import { Copy, Download, Eraser } from 'lucide';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import type { LogEntry } from '../run/run-log.svelte';
  import type { RunView } from '../run/run-view.svelte';
  import { countOf, formatCount } from '../ui/format';
  import IconButton from '../ui/IconButton.svelte';
  import SearchBox from '../ui/SearchBox.svelte';
  import { download } from '../ui/transfer';
  import { visibleRange } from '../ui/virtual';

  let { editor, run }: { editor: FlowEditor; run: RunView } = $props();

  const LINE = 20;
  const SEPARATOR = ' - ';

  let query = $state('');
  let errorsOnly = $state(false);
  let scroller = $state<HTMLElement>();
  let [top, height] = $state([0, 0]);
  /** The newest line stays in view until the user scrolls up. */
  let follows = true;

  const { log } = $derived(run.session);
  const entries = $derived.by(() => {
    const wanted = query.toLowerCase();
    if (run.id === 0 && !wanted && !errorsOnly) return log.entries;
    return log.entries.filter(
      ({ runs, level, subject, message }) =>
        runs.includes(run.id) &&
        (!errorsOnly || level === 'Error') &&
        (!wanted || `${subject} - ${message}`.toLowerCase().includes(wanted)),
    );
  });
  const lines = $derived(visibleRange(top, height, LINE, entries.length));
  const asText = (): string => entries.map((entry) => `${formatLogLine(entry)}\n`).join('');

  $effect(() => {
    if (entries && follows && scroller) scroller.scrollTop = top = scroller.scrollHeight - height;
  });

  function onscroll(): void {
    const { scrollTop, scrollHeight } = scroller!;
    if (scrollTop < top - 1) follows = false;
    if (scrollTop + height >= scrollHeight - LINE) follows = true;
    top = scrollTop;
  }

  /** The node on this canvas that wrote a line, or whose child run did. */
  function nodeOf({ runs, node }: LogEntry): string | undefined {
    const child = runs[runs.indexOf(run.id) + 1];
    return child === undefined
      ? node
      : run.steps.findLast(({ children }) => children.some(({ id }) => id === child))?.action;
  }
</script>

<div class="bar row">
  <SearchBox label="Search the log" bind:value={query} />
  <label class="check help"><input type="checkbox" bind:checked={errorsOnly} />Errors only</label>
  <span class="spacer"></span>
  <span class="help">
    {countOf(entries.length, 'line')}{log.dropped > 0
      ? `, after ${formatCount(log.dropped)} that were let go`
      : ''}
  </span>
  <IconButton
    icon={Copy}
    label="Copy the log"
    small
    onclick={() => navigator.clipboard.writeText(asText())}
  />
  <IconButton
    icon={Download}
    label="Download the log"
    small
    onclick={() => download(new Blob([asText()]), `${run.name}.log`)}
  />
  <IconButton icon={Eraser} label="Clear the log" small onclick={() => log.clear()} />
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="log"
  role="log"
  aria-live="off"
  aria-label="Log"
  tabindex="0"
  bind:this={scroller}
  bind:clientHeight={height}
  {onscroll}
>
  <div class="lines" style:height="{entries.length * LINE}px" style:padding-top="{(lines[0] ?? 0) * LINE}px">
    {#each lines as index (index)}
      {@const entry = entries[index]}
      {@const node = nodeOf(entry)}
      {@const goToNode = () => node && !getSelection()?.toString() && editor.view?.reveal(node)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions -->
      <!-- prettier-ignore -->
      <div class="line" class:error={entry.level === 'Error'} class:linked={node} onclick={goToNode}><span class="muted">{formatLogTime(entry.time)}{SEPARATOR}</span>{#if node}<button>{entry.subject}</button>{:else}{entry.subject}{/if}<span class="muted">{SEPARATOR}</span>{entry.level === 'Error' ? 'ERROR: ' : ''}{entry.message}</div>
    {/each}
  </div>
</div>

<style>
  .bar {
    padding: 5px 8px;
    border-bottom: 1px solid var(--border);
  }

  .log {
    flex: 1;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
    font: var(--text-small) / 20px var(--font-mono);
  }

  .lines {
    width: max-content;
    min-width: 100%;
  }

  .line {
    height: 20px;
    padding: 0 14px;
    white-space: pre;
  }

  .linked {
    cursor: pointer;
  }

  .linked:hover {
    background: var(--hover);
  }

  button {
    color: var(--accent);
    user-select: text;
  }

  .line.error,
  .error button {
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
