<!-- Shows the way that is in force for a connection, and leads to choosing another. -->
<script lang="ts">
  import Icon from '../../ui/Icon.svelte';
  import { chooseWay } from '../reaching/access';
  import { lacksWay, lookOfWay, type Standing } from '../reaching/standing';
  import type { DatabaseScope } from '../surroundings';

  interface Props {
    scope: DatabaseScope;
    standing: Standing;
    /** Where nothing beside it says which connection is meant. */
    showsName?: boolean;
  }
  let { scope, standing, showsName = false }: Props = $props();

  const { label, help, icon } = $derived(lookOfWay(standing));
</script>

<button
  type="button"
  class="way {standing.kind}"
  class:open={lacksWay(standing)}
  aria-label="{standing.name}: {label}"
  data-tip={help}
  onclick={() => chooseWay(scope, standing.name)}
>
  {#if showsName}<span class="name truncate">{standing.name}</span>{/if}
  <Icon {icon} size={13} /><span class="truncate">{label}</span>
</button>

<style>
  .way {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 5px;
    max-width: 320px;
    height: 24px;
    padding: 0 10px;
    border: 1px solid color-mix(in srgb, currentcolor 25%, transparent);
    border-radius: 12px;
    background: var(--surface-sunken);
    color: var(--text-muted);
    font-size: var(--text-small);
    font-weight: 500;
  }

  .way:hover {
    border-color: currentcolor;
  }

  .server {
    background: var(--accent-soft);
    color: var(--accent);
  }

  .stand-in {
    background: var(--success-soft);
    color: var(--success);
  }

  .open {
    background: var(--warning-soft);
    color: var(--warning);
  }

  .name {
    margin-right: 3px;
    color: var(--text);
  }
</style>
