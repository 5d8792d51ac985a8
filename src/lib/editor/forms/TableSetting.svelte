<!-- A table setting: its heading, its buttons, and its ties to the other settings. -->
<script lang="ts">
  import { messageOf } from '$lib/data/errors';
  import type { Settings, TableSetting } from '$lib/model/settings/setting';
  import { applies, initialSettings } from '$lib/model/settings/values';
  import { Columns3, ListPlus } from 'lucide';
  import Icon from '../ui/Icon.svelte';
  import { toasts } from '../ui/toasts.svelte';
  import { getScope } from './scope';
  import { isChanged } from './sections';
  import TableEditor from './TableEditor.svelte';
  import { CellTable, cellWithRole, streamOf, withRowsFor } from './table-rows';

  interface Props {
    name: string;
    setting: TableSetting;
    values: Settings;
    /** The tables whose cells are headed by this one's rows. */
    headed: readonly (readonly [string, TableSetting])[];
    guessFields?(): Promise<void>;
  }
  let { name, setting, values = $bindable(), headed, guessFields }: Props = $props();

  const scope = getScope();
  const aid = $derived(scope.aidFor?.(setting));
  let showsAll = $state(false);

  const stored = $derived(values[name] as Settings[]);
  const cells = $derived(
    setting.cellsNamedBy && new CellTable(setting, values[setting.cellsNamedBy] as Settings[]),
  );
  const columns = $derived(cells ? cells.columns : setting.columns);
  const rows = $derived(cells ? cells.flatten(stored) : stored);
  const sample = $derived(rows.length > 0 ? rows : [initialSettings(columns)]);
  const usable = $derived(
    Object.keys(columns).filter(
      (key) => !columns[key].hidden && sample.some((row) => applies(columns[key], row)),
    ),
  );
  const folded = $derived(
    usable.filter((key) => columns[key].advanced && !rows.some((row) => isChanged(columns[key], row[key]))),
  );

  function change(changed: Settings[], origins?: readonly number[]): void {
    const followers = (origins ? headed : []).map(([other, table]) => [
      other,
      new CellTable(table, stored).rearrange(values[other] as Settings[], origins!),
    ]);
    values = { ...values, ...Object.fromEntries(followers), [name]: cells ? cells.nest(changed) : changed };
  }

  async function getFields(): Promise<void> {
    if ((await scope.learnFields?.()) === false) return;
    const fields = scope.fields?.(streamOf(setting)) ?? [];
    if (fields.length === 0) toasts.info('No fields come in yet. Draw a hop to this transform first.');
    else change(withRowsFor(setting, rows, fields));
  }

  async function getColumns(): Promise<void> {
    const { withColumnRows } = await import('../databases/forms/table-columns');
    const changed = await withColumnRows(setting, rows, scope);
    if (changed) change(changed);
  }

  async function getVariables(): Promise<void> {
    const { withVariableRows } = await import('./code/script-variables');
    const scripts = (values[setting.variablesOf!] as Settings[]).map(({ text }) => text as string);
    try {
      const changed = withVariableRows(setting, rows, scripts, scope.fields?.() ?? []);
      if (changed.length > rows.length) change(changed);
      else toasts.info('The scripts have no variable that is not listed.');
    } catch (error) {
      toasts.info(`Mend the script first. ${messageOf(error)}.`);
    }
  }
</script>

<div class="labelled" role="group" aria-label={setting.label}>
  <div class="row">
    <span class="label spacer">{setting.label}</span>
    {#if rows.length > 0 && (folded.length > 0 || showsAll)}
      <button type="button" class="button quiet small muted" onclick={() => (showsAll = !showsAll)}>
        <Icon icon={Columns3} size={14} />{showsAll ? 'Fewer columns' : 'More columns'}
      </button>
    {/if}
    {#if aid?.fill}
      <button
        type="button"
        class="button small"
        onclick={() => aid.fill!().then(change, (error) => toasts.error(error))}
      >
        <Icon icon={ListPlus} size={14} />{aid.button}
      </button>
    {/if}
    {#if setting.variablesOf}
      <button type="button" class="button small" onclick={getVariables}>
        <Icon icon={ListPlus} size={14} />Get variables
      </button>
    {/if}
    {#if !setting.rowForField && cellWithRole(setting, 'column')}
      <button type="button" class="button small" onclick={getColumns}>
        <Icon icon={ListPlus} size={14} />Get columns
      </button>
    {/if}
    {#if guessFields || setting.rowForField}
      <button type="button" class="button small" onclick={guessFields ?? getFields}>
        <Icon icon={ListPlus} size={14} />Get fields
      </button>
    {/if}
  </div>
  {#if usable.length === 0}
    <p class="help">Add fields first. Each becomes a column here.</p>
  {:else}
    <TableEditor
      {columns}
      shown={usable.filter((key) => showsAll || !folded.includes(key))}
      {rows}
      onchange={change}
    />
  {/if}
  {#if setting.help}<p class="help">{setting.help}</p>{/if}
</div>
