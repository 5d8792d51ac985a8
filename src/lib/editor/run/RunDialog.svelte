<script lang="ts">
  import { DEFAULT_MEMORY_BUDGET_MB, MEMORY_BUDGET_VARIABLE } from '$lib/engine/memory-budget';
  import { LOG_LEVEL_LABELS } from '$lib/engine/plugin/log-level-setting';
  import { text } from '$lib/model/settings/setting';
  import { untrack } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import RunWays from '../databases/ways/RunWays.svelte';
  import { setScope } from '../forms/scope';
  import TableEditor from '../forms/TableEditor.svelte';
  import { manageMetadata, type MetadataRequest } from '../metadata/manage';
  import ServerOffer from '../remote/ServerOffer.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import Modal from '../ui/Modal.svelte';
  import { runConfigurationsOf, unsetVariables, valuesOf, type RunOptions } from './run-options';

  interface Props extends DialogProps<RunOptions> {
    editor: FlowEditor;
    stored: RunOptions;
    startAction?: string;
  }
  let { editor, stored, startAction, close }: Props = $props();

  const VARIABLE_COLUMNS = { name: text('', { label: 'Variable' }), value: text('', { label: 'Value' }) };

  const id = $props.id();
  const { project, flow } = untrack(() => editor);
  const type = `${flow.kind}-run-configuration`;
  setScope(untrack(() => editor));

  const options = $state(untrack(() => structuredClone(stored)));
  // It is stored as the variable that it is, and shown apart so that people find it.
  let budget = $state(options.variables.findLast(({ name }) => name === MEMORY_BUDGET_VARIABLE)?.value ?? '');
  options.variables = options.variables.filter(({ name }) => name !== MEMORY_BUDGET_VARIABLE);
  let configurations = $state.raw<string[]>([]);

  let conflict = $state<string>();

  const unset = $derived(
    unsetVariables(editor).filter((name) => !options.variables.some((row) => row.name === name)),
  );

  async function listConfigurations(wanted: string): Promise<void> {
    ({ names: configurations, chosen: options.configuration } = await runConfigurationsOf(editor, wanted));
  }

  async function manage(request: MetadataRequest): Promise<void> {
    await listConfigurations((await manageMetadata(project, type, request)) ?? options.configuration);
  }

  function launch(): void {
    const chosen = $state.snapshot(options);
    if (budget.trim()) chosen.variables.push({ name: MEMORY_BUDGET_VARIABLE, value: budget.trim() });
    close(chosen);
  }

  void listConfigurations(untrack(() => options.configuration));
</script>

<Modal
  title="Run {editor.title}"
  description={startAction && `From the action ${startAction}`}
  width={640}
  action="Launch"
  blocked={!!conflict}
  oncancel={close}
  onsubmit={launch}
>
  <div class="labelled">
    <label class="label" for="{id}-configuration">Run configuration</label>
    <div class="row">
      <select
        class="input"
        id="{id}-configuration"
        value={options.configuration}
        onchange={(event) => (options.configuration = event.currentTarget.value)}
      >
        {#each configurations as name (name)}<option>{name}</option>{/each}
      </select>
      <button type="button" class="button" onclick={() => manage({ action: 'new' })}>New</button>
      <button
        type="button"
        class="button"
        onclick={() => manage({ action: 'edit', name: options.configuration })}
      >
        Edit
      </button>
      <button type="button" class="button" onclick={() => manage({ action: 'manage' })}>Manage</button>
    </div>
  </div>
  <ServerOffer
    {editor}
    {configurations}
    chosen={options.configuration}
    onchoose={(name) => (options.configuration = name)}
    onnew={() => manage({ action: 'new' })}
  />
  <RunWays
    {editor}
    wish={{ runConfiguration: options.configuration, parameters: valuesOf(editor, options) }}
    onconflict={(found) => (conflict = found)}
  />
  <div class="labelled">
    <label class="label" for="{id}-level">Log level</label>
    <div class="logging">
      <select class="input" id="{id}-level" bind:value={options.logLevel}>
        {#each Object.entries(LOG_LEVEL_LABELS) as [level, label] (level)}<option value={level}>
            {label}
          </option>{/each}
      </select>
      <label class="check">
        <input type="checkbox" bind:checked={options.clearLog} />Clear log before running
      </label>
    </div>
  </div>
  <div class="labelled">
    <label class="label" for="{id}-budget">Memory budget in MB</label>
    <div class="budget">
      <input
        class="input"
        id="{id}-budget"
        inputmode="numeric"
        aria-describedby="{id}-budget-help"
        placeholder={editor.variables.get(MEMORY_BUDGET_VARIABLE) || String(DEFAULT_MEMORY_BUDGET_MB)}
        bind:value={budget}
      />
      <p class="help" id="{id}-budget-help">
        For each sort, group, lookup or join. More rows go to disk. For a whole project, set the variable {MEMORY_BUDGET_VARIABLE}.
      </p>
    </div>
  </div>
  <div class="labelled" role="group" aria-label="Parameters">
    <span class="label">Parameters</span>
    {#if flow.parameters.length === 0}
      <p class="help">
        This {flow.kind} has none. Declare them under Parameters and properties, in the toolbar.
      </p>
    {:else}
      <div class="framed">
        <table class="table">
          <thead><tr><th>Name</th><th>Default</th><th>Description</th><th>Value</th></tr></thead>
          <tbody>
            {#each flow.parameters as { name, defaultValue, description }, index (index)}
              <tr>
                <th class="label">{name}</th>
                <td class="wraps">{defaultValue}</td>
                <td class="wraps muted">{description}</td>
                <td class="value">
                  <input
                    class="input"
                    aria-label="Value of {name}"
                    placeholder={defaultValue}
                    bind:value={
                      () => (typeof options.parameters[name] === 'string' ? options.parameters[name] : ''),
                      (value) => (options.parameters[name] = value)
                    }
                  />
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    {/if}
  </div>
  <div class="labelled" role="group" aria-label="Variables">
    <span class="label">Variables</span>
    <TableEditor
      columns={VARIABLE_COLUMNS}
      shown={['name', 'value']}
      rows={options.variables}
      onchange={(rows) => (options.variables = rows as RunOptions['variables'])}
    />
    {#if unset.length > 0}
      <div class="unset row help">
        Used here, and not set yet:
        {#each unset as name (name)}
          <button
            type="button"
            class="button small"
            onclick={() => options.variables.push({ name, value: '' })}
          >
            {name}
          </button>
        {/each}
      </div>
    {/if}
  </div>
  {#snippet footer()}
    <label class="check">
      <input type="checkbox" bind:checked={options.alwaysShow} />Always show this dialog
    </label>
    <span class="spacer"></span>
  {/snippet}
</Modal>

<style>
  .unset {
    flex-wrap: wrap;
    gap: 6px;
  }

  .logging,
  .budget {
    display: grid;
    grid-template-columns: 200px auto;
    align-items: center;
    justify-content: start;
    gap: 16px;
  }

  .table .wraps {
    white-space: normal;
    overflow-wrap: anywhere;
  }

  .table .value {
    width: 180px;
    padding: 3px 4px;
    --control: 26px;
  }
</style>
