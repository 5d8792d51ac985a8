<script lang="ts">
  import {
    CONDITION_OPERATORS,
    emptyCondition,
    type Condition,
    type ConditionOperator,
  } from '$lib/data/condition';
  import type { Field } from '$lib/data/field';
  import type { Variables } from '$lib/engine/variables';
  import { Parentheses, Plus, X } from 'lucide';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import Comparison from './Comparison.svelte';
  import ConditionGroup from './ConditionGroup.svelte';
  import { withMembers } from './conditions';
  import NotToggle from './NotToggle.svelte';

  interface Props {
    group: Condition;
    fields: readonly Field[];
    variables?: Variables;
    /** Such as `2.` for the members of the second line. */
    numbering?: string;
    onchange(group: Condition): void;
  }
  let { group, fields, variables, numbering = '', onchange }: Props = $props();

  const members = $derived(group.children);
  const isMixed = $derived(new Set(members.slice(1).map(({ operator }) => operator)).size > 1);

  function add(member: Condition): void {
    onchange(withMembers(group, [...members, member]));
  }

  /** A group goes with its last member. */
  function replace(index: number, member?: Condition): void {
    onchange(withMembers(group, members.toSpliced(index, 1, ...(member ? [member] : []))));
  }
</script>

<div class="group">
  {#each members as member, index (index)}
    {@const number = `${numbering}${index + 1}`}
    <div class="member" role="group" aria-label="Condition {number}">
      {#if index === 0}
        <span class="joiner muted">{numbering ? '' : 'Where'}</span>
      {:else}
        <select
          class="input joiner"
          aria-label="Joined by"
          value={member.operator}
          onchange={(event) =>
            replace(index, { ...member, operator: event.currentTarget.value as ConditionOperator })}
        >
          {#each CONDITION_OPERATORS as operator (operator)}
            {#if !['-', 'NOT'].includes(operator) || operator === member.operator}
              <option value={operator}>{operator.toLowerCase()}</option>
            {/if}
          {/each}
        </select>
      {/if}
      <NotToggle negated={member.negated} onchange={(negated) => replace(index, { ...member, negated })} />
      {#if member.children.length > 0}
        <ConditionGroup
          group={member}
          {fields}
          {variables}
          numbering="{number}."
          onchange={(inner) => replace(index, inner.children.length > 0 ? inner : undefined)}
        />
      {:else}
        <Comparison condition={member} {fields} {variables} onchange={(changed) => replace(index, changed)} />
      {/if}
      <IconButton icon={X} label="Remove condition {number}" onclick={() => replace(index)} />
    </div>
  {/each}
  <div class="row">
    <button type="button" class="button quiet small" onclick={() => add(emptyCondition())}>
      <Icon icon={Plus} size={14} />Add condition
    </button>
    <button
      type="button"
      class="button quiet small"
      onclick={() => add({ ...emptyCondition(), children: [emptyCondition()] })}
    >
      <Icon icon={Parentheses} size={14} />Add group
    </button>
    <span class="help spacer">{isMixed ? 'Read from top to bottom: “and” does not bind first.' : ''}</span>
    {#if !numbering && (members.length > 1 || group.negated)}
      <label class="check help">
        <input
          type="checkbox"
          checked={group.negated}
          onchange={() => onchange({ ...group, negated: !group.negated })}
        />
        Negate the whole
      </label>
    {/if}
  </div>
</div>

<style>
  .group {
    display: grid;
    flex: 1;
    gap: 6px;
    min-width: 0;
    padding: 8px 8px 4px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface-sunken);
  }

  .member {
    display: flex;
    align-items: flex-start;
    gap: 6px;
    min-width: 0;
  }

  .joiner {
    flex: none;
    width: 82px;
  }

  span.joiner {
    padding-left: 9px;
    line-height: var(--control);
  }
</style>
