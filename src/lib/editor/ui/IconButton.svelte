<script lang="ts">
  import type { IconNode } from 'lucide';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Icon from './Icon.svelte';

  type Props = HTMLButtonAttributes & { icon: IconNode; label: string; small?: boolean };
  let { icon, label, small = false, ...rest }: Props = $props();
</script>

<button type="button" class="icon-button" class:small aria-label={label} data-tip={label} {...rest}>
  <Icon {icon} size={small ? 14 : 16} />
</button>
