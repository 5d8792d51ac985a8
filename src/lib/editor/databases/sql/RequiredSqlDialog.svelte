<!-- The SQL that a transform's table needs, to change and to run. -->
<script lang="ts">
  import { CircleCheck, CircleX, Copy, Hourglass } from 'lucide';
  import { onDestroy } from 'svelte';
  import type { DialogProps } from '../../ui/dialogs.svelte';
  import EmptyState from '../../ui/EmptyState.svelte';
  import Icon from '../../ui/Icon.svelte';
  import Modal from '../../ui/Modal.svelte';
  import { toasts } from '../../ui/toasts.svelte';
  import { loaded } from '../loaded.svelte';
  import { standingOf } from '../reaching/standing';
  import type { DatabaseScope } from '../surroundings';
  import WayButton from '../ways/WayButton.svelte';
  import { ScriptRunner } from './script-runner.svelte';
  import SqlEditor from './SqlEditor.svelte';

  interface Props extends DialogProps {
    scope: DatabaseScope;
    transform: string;
    connection: string;
    find(signal: AbortSignal): Promise<string>;
  }
  let { scope, transform, connection, find, close }: Props = $props();

  const runner = new ScriptRunner();
  const standing = loaded(() => (void scope.project.databases.state, standingOf(scope, connection)));
  const way = $derived(standing.value && `${standing.value.kind} ${standing.value.server}`);
  const required = loaded(async (signal) => (way ? { sql: await find(signal) } : undefined));
  const isLoading = $derived(required.isBusy || !way);
  let text = $derived(required.value?.sql ?? '');
  const hasSql = $derived(!isLoading && !!required.value?.sql);

  async function run(): Promise<void> {
    if (!hasSql) return close();
    if (!text.trim() || !(await runner.run(scope, connection, text))) return;
    toasts.info(runner.summary);
    close();
  }

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text);
    toasts.info('Copied.');
  }

  onDestroy(() => runner.cancel());
</script>

<Modal
  title="SQL for {transform}"
  description="What its table needs to take the incoming rows. Nothing runs until you press Run."
  width={760}
  height={520}
  oncancel={close}
  onsubmit={run}
>
  <div class="frame">
    {#if isLoading}
      <EmptyState icon={Hourglass} title="Looking at the table…" />
    {:else if required.problem}
      <EmptyState icon={CircleX} title="The SQL cannot be worked out">{required.problem}</EmptyState>
    {:else if hasSql}
      <SqlEditor {scope} {connection} label="SQL" {text} onchange={(typed) => (text = typed)} onrun={run} />
    {:else}
      <EmptyState icon={CircleCheck} title="The table fits already">It needs no change.</EmptyState>
    {/if}
  </div>
  {#if runner.problem}<p class="notice danger" role="alert">
      <Icon icon={CircleX} size={15} />{runner.problem}
    </p>{/if}
  {#snippet footer()}
    {#if standing.value}<WayButton {scope} standing={standing.value} showsName />{/if}
    <span class="spacer"></span>
    {#if hasSql}<button type="button" class="button" onclick={copy}>
        <Icon icon={Copy} size={14} />Copy
      </button>{/if}
    {#if runner.isRunning}
      <button type="button" class="button" onclick={() => runner.cancel()}>Stop</button>
    {:else}
      <button type="button" class="button" onclick={() => close()}>Close</button>
    {/if}
    {#if hasSql}<button class="button primary" disabled={runner.isRunning || !text.trim()}>Run</button>{/if}
  {/snippet}
</Modal>

<style>
  .frame {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }
</style>
