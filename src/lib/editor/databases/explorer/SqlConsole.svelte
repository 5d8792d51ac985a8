<!-- Runs what is typed, and shows the rows. The text is kept for each connection. -->
<script lang="ts">
  import { loadPreference, savePreference } from '$lib/storage/preferences';
  import { CircleX, Play, Square, Table2 } from 'lucide';
  import { onDestroy, untrack } from 'svelte';
  import { formatKeys } from '../../commands/keys';
  import DataGrid from '../../grid/DataGrid.svelte';
  import { formatCount } from '../../ui/format';
  import Icon from '../../ui/Icon.svelte';
  import { ScriptRunner, SHOWN_ROWS } from '../sql/script-runner.svelte';
  import SqlEditor from '../sql/SqlEditor.svelte';
  import type { DatabaseScope } from '../surroundings';

  const props: { scope: DatabaseScope; connection: string; isHidden: boolean } = $props();

  const { scope, connection } = untrack(() => props);
  const preference = `sql console ${connection}`;
  const runner = new ScriptRunner();
  let text = $state<string>();
  let editor = $state<SqlEditor>();
  void loadPreference<string>(scope.project.id, preference).then((stored) => (text = stored ?? ''));

  function change(typed: string): void {
    text = typed;
    void savePreference(scope.project.id, preference, typed);
  }

  function run(): void {
    if (text?.trim()) void runner.run(scope, connection, editor!.selectedText());
  }

  onDestroy(() => runner.cancel());
</script>

{#if !props.isHidden && text !== undefined}
  <div class="code">
    <SqlEditor
      bind:this={editor}
      {scope}
      {connection}
      label="SQL console"
      {text}
      onchange={change}
      onrun={run}
      takesFocus
    />
  </div>
  <div class="bar row">
    {#if runner.isRunning}
      <button type="button" class="button small danger" onclick={() => runner.cancel()}>
        <Icon icon={Square} size={13} />Stop
      </button>
    {:else}
      <button
        type="button"
        class="button small primary"
        data-tip="Run the selection, or all"
        data-tip-keys={formatKeys('Mod+Enter')}
        disabled={!text.trim()}
        onclick={run}
      >
        <Icon icon={Play} size={13} />Run
      </button>
    {/if}
    <button type="button" class="button quiet small" onclick={() => editor?.insertSelect()}>
      <Icon icon={Table2} size={14} />Insert a SELECT…
    </button>
    <span class="spacer"></span>
    <span class="help" role="status" aria-label="Outcome">
      {runner.isRunning ? 'Running…' : runner.summary}
      {#if runner.outcome?.hasMoreRows}These are the first {formatCount(SHOWN_ROWS)} rows.{/if}
    </span>
  </div>
  {#if runner.problem}<p class="notice danger" role="alert">
      <Icon icon={CircleX} size={15} />{runner.problem}
    </p>{/if}
  {#if runner.outcome?.rows}<DataGrid rows={runner.outcome.rows} name={connection} />{/if}
{/if}

<style>
  .code {
    display: flex;
    flex: none;
    flex-direction: column;
    height: 170px;
    min-height: 60px;
    max-height: 75%;
    overflow: hidden;
    resize: vertical;
  }

  .bar {
    padding: 5px 8px;
    border-block: 1px solid var(--border);
    background: var(--surface-sunken);
  }

  .notice {
    margin: 8px;
  }
</style>
