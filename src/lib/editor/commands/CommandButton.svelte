<script lang="ts">
  import Icon from '../ui/Icon.svelte';
  import { appliesNow, isEnabled } from './command';
  import { commandOf, runCommand, shortcutOf, type CommandId } from './registry';

  interface Props {
    id: CommandId;
    /** The classes of a button that shows its label. Without them it is an icon. */
    look?: string;
  }
  let { id, look }: Props = $props();

  const command = $derived(commandOf(id));
</script>

{#if appliesNow(command)}
  <button
    type="button"
    class={look ? `button ${look}` : 'icon-button'}
    aria-label={command.label}
    aria-pressed={command.checked?.()}
    data-tip={!look || command.keys ? command.label : undefined}
    data-tip-keys={shortcutOf(command)}
    disabled={!isEnabled(command)}
    onclick={(event) => runCommand(id, event.currentTarget)}
  >
    <Icon icon={command.icon} size={look ? 15 : 16} />
    {#if look}{command.label}{/if}
  </button>
{/if}
