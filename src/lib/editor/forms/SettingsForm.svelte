<!-- The form of any schema. -->
<script lang="ts">
  import type { Condition } from '$lib/data/condition';
  import type { Schema, Settings, TableSetting as Table } from '$lib/model/settings/setting';
  import { ChevronRight } from 'lucide';
  import { tick, type Snippet } from 'svelte';
  import Icon from '../ui/Icon.svelte';
  import { programColumn } from './code/languages';
  import ScriptTabs from './code/ScriptTabs.svelte';
  import ConditionBuilder from './ConditionBuilder.svelte';
  import Control from './Control.svelte';
  import { getScope } from './scope';
  import { isChanged, sectionsOf, shownSettings, type Named } from './sections';
  import TableSetting from './TableSetting.svelte';

  interface Props {
    schema: Schema;
    values: Settings;
    /** Get fields for this table, where they come from a file. */
    guessedTable?: string;
    guessFields?(): Promise<void>;
    /** Comes above the advanced settings. */
    children?: Snippet;
  }
  let { schema, values = $bindable(), guessedTable, guessFields, children }: Props = $props();

  const id = $props.id();
  const scope = getScope();
  const shown = $derived(shownSettings(schema, values));
  const advanced = $derived(shown.filter(([, setting]) => setting.advanced));
  const changed = $derived(advanced.filter(([name, setting]) => isChanged(setting, values[name])).length);

  let showsAdvanced = $state(false);

  async function fold(button: HTMLElement): Promise<void> {
    showsAdvanced = !showsAdvanced;
    await tick();
    if (showsAdvanced) button.scrollIntoView({ block: 'start' });
  }

  function headedBy(headings: string): (readonly [string, Table])[] {
    return Object.entries(schema).flatMap(([name, setting]) =>
      setting.kind === 'table' && setting.cellsNamedBy === headings ? [[name, setting] as const] : [],
    );
  }
</script>

{#snippet one([name, setting]: Named)}
  {@const onchange = (value: unknown) => (values = { ...values, [name]: value })}
  {@const code = setting.kind === 'table' && programColumn(setting)}
  {#if setting.kind === 'table' && code}
    <ScriptTabs {setting} {code} rows={values[name] as Settings[]} {onchange} />
  {:else if setting.kind === 'table'}
    <TableSetting
      {name}
      {setting}
      headed={headedBy(name)}
      bind:values
      guessFields={name === guessedTable ? guessFields : undefined}
    />
  {:else if setting.kind === 'condition'}
    <div class="labelled" role="group" aria-label={setting.label}>
      <span class="label">{setting.label}</span>
      <ConditionBuilder
        condition={values[name] as Condition}
        fields={scope.fields?.() ?? []}
        variables={scope.variables}
        {onchange}
      />
      {#if setting.help}<p class="help">{setting.help}</p>{/if}
    </div>
  {:else}
    <div class={setting.kind === 'flag' ? 'flag' : 'labelled'}>
      <label class:label={setting.kind !== 'flag'} for="{id}-{name}">{setting.label}</label>
      <Control id="{id}-{name}" {setting} value={values[name]} siblings={values} {onchange} />
      {#if setting.help}<p class="help">{setting.help}</p>{/if}
      {#if setting.unsupported}<p class="help">Not supported: {setting.unsupported}.</p>{/if}
    </div>
  {/if}
{/snippet}

{#snippet all(settings: Named[])}
  {#each sectionsOf(settings) as { shape, members } (members[0][0])}
    <div class={shape}>
      {#each members as named (named[0])}{@render one(named)}{/each}
    </div>
  {/each}
{/snippet}

{@render all(shown.filter(([, setting]) => !setting.advanced))}
{@render children?.()}
{#if advanced.length > 0}
  <button
    type="button"
    class="fold row muted"
    aria-expanded={showsAdvanced}
    onclick={(event) => fold(event.currentTarget)}
  >
    <Icon icon={ChevronRight} size={14} />Advanced
    {#if changed > 0}<kbd>{changed} set</kbd>{/if}
  </button>
  {#if showsAdvanced}{@render all(advanced)}{/if}
{/if}

<style>
  .boxes,
  .flags {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(max(224px, 30%), 1fr));
    gap: 12px 16px;
  }

  .flags {
    grid-template-columns: repeat(auto-fit, minmax(max(224px, 40%), 1fr));
    row-gap: 8px;
  }

  .flag {
    display: grid;
    grid-template-columns: auto 1fr;
    align-content: start;
    column-gap: 8px;
  }

  .flag > :global(input) {
    grid-area: 1 / 1;
    margin-top: 2px;
  }

  .flag > :is(label, p) {
    grid-column: 2;
    justify-self: start;
  }

  .fold {
    gap: 4px;
    align-self: start;
    padding: 2px 4px 2px 0;
    border-radius: var(--radius);
    font-weight: 500;
  }

  .fold[aria-expanded='true'] > :global(svg) {
    rotate: 90deg;
  }
</style>
