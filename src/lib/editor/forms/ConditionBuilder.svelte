<script lang="ts">
  import type { Condition } from '$lib/data/condition';
  import type { Field } from '$lib/data/field';
  import type { Variables } from '$lib/engine/variables';
  import ConditionGroup from './ConditionGroup.svelte';
  import { asGroup, simplified } from './conditions';

  interface Props {
    condition: Condition;
    fields: readonly Field[];
    variables?: Variables;
    onchange(condition: Condition): void;
  }
  let { condition, fields, variables, onchange }: Props = $props();
</script>

<ConditionGroup
  group={asGroup(condition)}
  {fields}
  {variables}
  onchange={(group) => onchange(simplified(group))}
/>
