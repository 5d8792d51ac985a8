<!-- A setting that holds SQL. -->
<script lang="ts">
  import type { Settings, TextSetting } from '$lib/model/settings/setting';
  import { Table2 } from 'lucide';
  import { getScope } from '../../forms/scope';
  import Icon from '../../ui/Icon.svelte';
  import { placeOf } from '../forms/places';
  import SqlEditor from './SqlEditor.svelte';

  interface Props {
    setting: TextSetting;
    siblings: Settings;
    text: string;
    onchange(text: string): void;
  }
  let { setting, siblings, text, onchange }: Props = $props();

  const scope = getScope();
  const connection = $derived(placeOf(setting, siblings, scope).connection);
  let editor = $state<SqlEditor>();
</script>

<div class="frame">
  <div class="code">
    <SqlEditor bind:this={editor} {scope} {connection} label={setting.label} {text} {onchange} />
  </div>
  <div class="bar row">
    <button type="button" class="button quiet small" onclick={() => editor?.insertSelect()}>
      <Icon icon={Table2} size={14} />Insert a SELECT…
    </button>
    <span class="spacer"></span>
    <span class="help">Ctrl+Space completes names</span>
  </div>
</div>

<style>
  .frame {
    display: flex;
    flex-direction: column;
    height: max(160px, 24vh);
    min-height: 96px;
    overflow: hidden;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    resize: vertical;
  }

  .frame:focus-within {
    border-color: var(--accent);
  }

  .code {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  .bar {
    padding: 2px 16px 2px 2px;
    border-top: 1px solid var(--border);
    background: var(--surface-sunken);
  }
</style>
