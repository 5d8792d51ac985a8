<!-- The control for one text, number, flag or choice: in a form, or in a cell of a table. -->
<script lang="ts">
  import { findField } from '$lib/data/field';
  import type { Setting, Settings } from '$lib/model/settings/setting';
  import { FolderOpen, Maximize2 } from 'lucide';
  import { isConnection } from '../databases/project-databases.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import CodeControl from './code/CodeControl.svelte';
  import { languageOf } from './code/languages';
  import { browse, isBrowsable } from './file-choice';
  import { editNested } from './open-forms';
  import { getScope } from './scope';
  import SuggestInput from './SuggestInput.svelte';
  import { hasSuggestions, suggestionsFor } from './suggestions';

  interface Props {
    setting: Setting;
    value: unknown;
    siblings: Settings;
    onchange(value: unknown): void;
    id?: string;
    /** Given in a table, where no label is beside it. */
    cellLabel?: string;
    disabled?: boolean;
  }
  let { setting, value, siblings, onchange, id, cellLabel, disabled }: Props = $props();

  const scope = getScope();
  const common = $derived({ id, disabled, 'aria-label': cellLabel });
  const text = $derived(String(value));
  const language = $derived(languageOf(setting));
  const isSql = $derived(setting.kind === 'text' && setting.role === 'code' && setting.of === 'sql');
  /** Below zero a length or precision is not set. */
  const unset = $derived(setting.kind === 'integer' && Math.min(setting.initial, setting.absent) < 0);
  const isUnknownField = $derived.by(() => {
    if (setting.kind !== 'text' || setting.role !== 'input-field' || cellLabel || /^$|[$%]/.test(text))
      return false;
    const fields = scope.fields?.(setting.of) ?? [];
    return fields.length > 0 && findField(fields, text) < 0;
  });

  async function chooseFile(): Promise<void> {
    const path = setting.kind === 'text' && (await browse(scope.project, setting));
    if (!path) return;
    onchange(path);
    scope.fileChosen?.(path);
  }

  async function editInDialog(): Promise<void> {
    onchange((await editNested(scope, setting, value)) ?? value);
  }

  function changeInteger({ value: typed }: HTMLInputElement): void {
    if (/^-?\d+$/.test(typed)) onchange(Number(typed));
    else if (typed === '' && unset) onchange(-1);
  }
</script>

{#if setting.kind === 'flag'}
  <input
    type="checkbox"
    {...common}
    checked={value === true}
    onchange={(event) => onchange(event.currentTarget.checked)}
  />
{:else if setting.kind === 'choice'}
  <select class="input" {...common} {value} onchange={(event) => onchange(event.currentTarget.value)}>
    {#if !Object.hasOwn(setting.options, text)}<option value={text}>{text} (unknown)</option>{/if}
    {#each Object.entries(setting.options) as [code, label] (code)}<option value={code}>
        {label}
      </option>{/each}
  </select>
{:else if setting.kind === 'integer'}
  {@const shown = unset && value === -1 ? '' : text}
  <input
    class="input"
    inputmode="numeric"
    {...common}
    value={shown}
    oninput={(event) => changeInteger(event.currentTarget)}
    onblur={(event) => (event.currentTarget.value = shown)}
  />
{:else if setting.kind !== 'text'}
  <button type="button" class="button quiet small" {...common} onclick={editInDialog}>
    Edit{Array.isArray(value) ? ` (${value.length})` : ''}…
  </button>
{:else if (language || isSql) && cellLabel}
  <span class="row">
    <!-- A box of one line would drop the line breaks, so text that has any is changed in the editor only. -->
    <input
      class="input code"
      spellcheck="false"
      autocomplete="off"
      {...common}
      readonly={text.includes('\n')}
      value={text.replace(/\s*\n\s*/g, ' ')}
      oninput={(event) => onchange(event.currentTarget.value)}
      onclick={() => text.includes('\n') && editInDialog()}
    />
    <IconButton icon={Maximize2} label="Open in the editor" small {disabled} onclick={editInDialog} />
  </span>
{:else if isSql}
  {#await import('../databases/sql/SqlControl.svelte')}
    <div class="sql-to-come"></div>
  {:then { default: SqlControl }}
    <SqlControl {setting} {siblings} {text} {onchange} />
  {/await}
{:else if language}
  <CodeControl {language} label={setting.label} {text} {onchange} />
{:else if setting.role === 'multiline' || text.includes('\n')}
  <textarea
    class="input"
    rows={cellLabel ? 1 : 3}
    spellcheck="false"
    {...common}
    value={text}
    oninput={(event) => onchange(event.currentTarget.value)}></textarea>
{:else}
  {@const textSetting = setting}
  {@const hasTools = isConnection(setting) && !cellLabel}
  <span class="row" class:connection={hasTools}>
    <SuggestInput
      {...common}
      type={setting.role === 'secret' && !text.startsWith('${') ? 'password' : undefined}
      value={text}
      {onchange}
      aria-invalid={isUnknownField || undefined}
      isOpenEnded={setting.role === 'date-or-number-mask' || !!setting.suggestions}
      placeholder={setting.role === 'output-file' ? '${PROJECT_HOME}/…' : undefined}
      variables={setting.variables ? scope.variables : undefined}
      suggest={hasSuggestions(setting) || scope.aidFor?.(setting)
        ? () => suggestionsFor(textSetting, siblings, scope)
        : undefined}
    />
    {#if isBrowsable(setting) && cellLabel}
      <IconButton icon={FolderOpen} label="Browse" small {disabled} onclick={chooseFile} />
    {:else if isBrowsable(setting)}
      <button type="button" class="button" onclick={chooseFile}>Browse</button>
    {:else if hasTools}
      {#await import('../databases/forms/ConnectionTools.svelte') then { default: ConnectionTools }}
        <ConnectionTools {text} {onchange} />
      {/await}
    {/if}
  </span>
{/if}

<style>
  /* As wide as the box below it, in a form of three columns. */
  .connection > :global(:first-child) {
    flex: 0 1 max(224px, (100% - 32px) / 3);
  }

  .sql-to-come {
    height: max(160px, 24vh);
  }

  .code {
    font-family: var(--font-mono);
    font-size: var(--text-small);
  }
</style>
