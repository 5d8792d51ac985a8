<!-- One line of a condition: a field, a test, and a value or another field. -->
<script lang="ts">
  import type { Condition, ConditionFunction } from '$lib/data/condition';
  import { isTemporal, type Field, type ValueType } from '$lib/data/field';
  import type { Variables } from '$lib/engine/variables';
  import { constantOf, FUNCTION_LABELS, hasRightSide, withFittingConstant } from './conditions';
  import SuggestInput from './SuggestInput.svelte';
  import { fieldSuggestions, maskSuggestions } from './suggestions';

  interface Props {
    condition: Condition;
    fields: readonly Field[];
    variables?: Variables;
    onchange(condition: Condition): void;
  }
  let { condition, fields, variables, onchange }: Props = $props();

  const TYPES: readonly ValueType[] = [
    'String',
    'Integer',
    'Number',
    'BigNumber',
    'Date',
    'Timestamp',
    'Boolean',
  ];

  /** Chosen, though no field is named yet. */
  let wantsField = $state(false);
  const isField = $derived(condition.rightField !== '' || wantsField);
  const constant = $derived(condition.constant ?? constantOf('String', ''));

  function refit(change: Partial<Condition>): void {
    onchange(withFittingConstant({ ...condition, ...change }, fields));
  }

  function chooseRightSide(kind: string): void {
    wantsField = kind === 'field';
    onchange({
      ...condition,
      rightField: '',
      constant: wantsField ? null : constantOf(kind as ValueType, constant.text),
    });
  }
</script>

<div class="comparison">
  {#if condition.function !== 'TRUE'}
    <SuggestInput
      aria-label="Field"
      placeholder="Field"
      value={condition.leftField}
      suggest={() => fieldSuggestions(fields)}
      onchange={(leftField) => refit({ leftField })}
    />
  {/if}
  <select
    class="input"
    aria-label="Comparison"
    value={condition.function}
    onchange={(event) => refit({ function: event.currentTarget.value as ConditionFunction })}
  >
    {#each Object.entries(FUNCTION_LABELS) as [code, label] (code)}<option value={code}>
        {label}
      </option>{/each}
  </select>
  {#if hasRightSide(condition)}
    {#if isField}
      <SuggestInput
        aria-label="Other field"
        placeholder="Other field"
        value={condition.rightField}
        suggest={() => fieldSuggestions(fields)}
        onfocus={() => (wantsField = true)}
        onchange={(rightField) => onchange({ ...condition, rightField, constant: null })}
      />
    {:else}
      <SuggestInput
        aria-label="Value"
        {variables}
        placeholder={condition.function === 'IN LIST' ? 'a;b;c' : 'Value'}
        value={constant.isNull ? '' : constant.text}
        onchange={(text) => onchange({ ...condition, constant: { ...constant, text, isNull: text === '' } })}
      />
      {#if isTemporal(constant.type)}
        <SuggestInput
          aria-label="Format"
          isOpenEnded
          placeholder="Format"
          value={constant.mask}
          suggest={() => maskSuggestions([constant.type])}
          onchange={(mask) => onchange({ ...condition, constant: { ...constant, mask } })}
        />
      {/if}
    {/if}
    <select
      class="input"
      aria-label="Compared with"
      value={isField ? 'field' : constant.type}
      onchange={(event) => chooseRightSide(event.currentTarget.value)}
    >
      <option value="field">Field</option>
      <optgroup label="A value of the type">
        {#each new Set([...TYPES, constant.type]) as type (type)}<option>{type}</option>{/each}
      </optgroup>
    </select>
  {/if}
</div>

<style>
  .comparison {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 6px;
    min-width: 0;
  }

  .comparison > :global(span) {
    flex-basis: 96px;
  }

  select {
    flex: none;
    width: 108px;
  }
</style>
