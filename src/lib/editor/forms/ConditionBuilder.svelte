<script lang="ts">
  import type { Condition } from '$lib/data/condition';
  import type { Field } from '$lib/data/field';
  import ConditionGroup from './ConditionGroup.svelte';
  import { asGroup, simplified } from './conditions';

  interface Props {
    condition: Condition;
    fields: readonly Field[];
    onchange(condition: Condition): void;
  }
  let { condition, fields, onchange }: Props = $props();
</script>

<ConditionGroup group={asGroup(condition)} {fields} onchange={(group) => onchange(simplified(group))} />
