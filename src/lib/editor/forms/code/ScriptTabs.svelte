<!-- A table whose rows are programs: a tab for each, with its other columns above the editor. -->
<script lang="ts">
  import type { Settings, TableSetting } from '$lib/model/settings/setting';
  import { initialSettings } from '$lib/model/settings/values';
  import { Plus, Trash2 } from 'lucide';
  import IconButton from '../../ui/IconButton.svelte';
  import Control from '../Control.svelte';

  interface Props {
    setting: TableSetting;
    /** The column that holds the program. Tabs are headed by the column `name`. */
    code: string;
    rows: Settings[];
    onchange(rows: Settings[]): void;
  }
  let { setting, code, rows, onchange }: Props = $props();

  let chosen = $state(0);
  // The first is there to type into before the file has it.
  const shown = $derived(rows.length > 0 ? rows : [initialSettings(setting.columns)]);
  const index = $derived(Math.min(chosen, shown.length - 1));
  const row = $derived(shown[index]);

  const changer = (key: string) => (value: unknown) => onchange(shown.with(index, { ...row, [key]: value }));

  function add(): void {
    const fresh = initialSettings(setting.columns);
    // It takes the first role that no script has, since only one of each runs.
    for (const [key, column] of Object.entries(setting.columns)) {
      if (column.kind !== 'choice') continue;
      const codes = Object.keys(column.options);
      fresh[key] = codes.find((option) => shown.every((other) => other[key] !== option)) ?? codes.at(-1);
    }
    chosen = shown.length;
    onchange([...shown, { ...fresh, name: `${fresh.name}${shown.length + 1}` }]);
  }
</script>

<div class="labelled" role="group" aria-label={setting.label}>
  <div class="row">
    <div class="row tabs">
      {#each shown as { name }, at (at)}
        <button
          type="button"
          class="button quiet small"
          aria-pressed={at === index}
          onclick={() => (chosen = at)}
        >
          {name || 'Unnamed'}
        </button>
      {/each}
      <IconButton icon={Plus} label="Add a script" small onclick={add} />
    </div>
    {#each Object.entries(setting.columns).filter(([key]) => key !== code) as [key, column] (key)}
      <div class="detail">
        <Control
          setting={column}
          value={row[key]}
          siblings={row}
          cellLabel={column.label}
          onchange={changer(key)}
        />
      </div>
    {/each}
    <IconButton
      icon={Trash2}
      label="Remove this script"
      small
      disabled={shown.length < 2}
      onclick={() => onchange(rows.toSpliced(index, 1))}
    />
  </div>
  {#key index}
    <Control setting={setting.columns[code]} value={row[code]} siblings={row} onchange={changer(code)} />
  {/key}
</div>

<style>
  .tabs {
    flex: 1;
    flex-wrap: wrap;
    gap: 2px;
  }

  [aria-pressed='true'] {
    background: var(--hover);
    color: var(--accent);
  }

  .detail {
    width: 148px;
  }
</style>
