<script lang="ts">
  import type { Schema, Setting, Settings } from '$lib/model/settings/setting';
  import { applies, initialSettings } from '$lib/model/settings/values';
  import { ArrowDown, ArrowUp, CopyPlus, Eraser, Pencil, Plus, X } from 'lucide';
  import { tick } from 'svelte';
  import { countOf } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { menu } from '../ui/menu.svelte';
  import Control from './Control.svelte';
  import { editLine } from './open-forms';
  import { getScope } from './scope';
  import { parseCells, pasteCells } from './table-rows';

  interface Props {
    columns: Schema;
    /** The names of the columns on the screen. */
    shown: readonly string[];
    rows: readonly Settings[];
    /** `origins` comes where rows moved, and gives the place that each had before. */
    onchange(rows: Settings[], origins?: readonly number[]): void;
  }
  let { columns, shown, rows, onchange }: Props = $props();

  const ROWS_AT_A_TIME = 100;
  const MANY_COLUMNS = 20;

  const scope = getScope();

  let body: HTMLElement;
  let limit = $state(ROWS_AT_A_TIME);
  const places = $derived([...rows.keys()]);

  function arrange(origins: readonly number[]): void {
    onchange(
      origins.map((origin) => rows[origin]),
      origins,
    );
  }

  function move(row: number, by: number): void {
    if (rows[row + by]) arrange(places.with(row, row + by).with(row + by, row));
  }

  async function focusCell(row: number, column: number): Promise<void> {
    limit = Math.max(limit, row + 1);
    await tick();
    body.children[row]?.children[column + 1].querySelector<HTMLElement>('input, select, textarea')?.focus();
  }

  function addRow(): void {
    onchange([...rows, initialSettings(columns)]);
    void focusCell(rows.length - 1, 0);
  }

  function onCellKey(event: KeyboardEvent, row: number, column: number): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step && event.altKey) move(row, step);
    else if (
      event.key !== 'Enter' ||
      event.ctrlKey ||
      event.metaKey ||
      !(event.target instanceof HTMLInputElement)
    )
      return;
    event.preventDefault();
    if (!step && row === rows.length - 1) addRow();
    else void focusCell(row + (step ?? 1), column);
  }

  function paste(event: ClipboardEvent, row: number, column: number): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const isForOneBox = rows[row] && (!/[\t\n]/.test(text) || event.target instanceof HTMLTextAreaElement);
    if (isForOneBox || text === '') return;
    event.preventDefault();
    onchange(pasteCells(columns, rows, row, shown.slice(column), parseCells(text)));
  }

  function openRowMenu(button: HTMLElement, row: number): Promise<void> {
    return menu.open(button, [
      { label: 'Move up', icon: ArrowUp, hint: 'Alt+↑', disabled: row === 0, run: () => move(row, -1) },
      {
        label: 'Move down',
        icon: ArrowDown,
        hint: 'Alt+↓',
        disabled: !rows[row + 1],
        run: () => move(row, 1),
      },
      { label: 'Duplicate', icon: CopyPlus, run: () => arrange(places.toSpliced(row, 0, row)) },
      'separator',
      { label: 'Remove all lines', icon: Eraser, danger: true, run: () => arrange([]) },
    ]);
  }

  async function openLine(row: number): Promise<void> {
    const changed = await editLine(scope, `Line ${row + 1}`, columns, $state.snapshot(rows[row]));
    if (changed) onchange(rows.with(row, changed));
  }

  function widthOf(column: Setting): number {
    if (column.kind === 'text' && column.role === 'code') return 400;
    if (column.kind === 'choice')
      return Math.min(
        shown.length > 2 ? 208 : 320,
        44 + 6.5 * Math.max(...Object.values(column.options).map(({ length }) => length)),
      );
    if (column.kind !== 'text') return 56;
    return column.advanced && !column.role ? 72 : 108;
  }
</script>

<div class="framed">
  <table class="table">
    <thead>
      <tr>
        <th class="edge"><span class="visually-hidden">Line</span></th>
        {#each shown as name (name)}
          {@const column = columns[name]}
          {@const stretches = shown.length === 1 || (column.kind === 'text' && !column.advanced)}
          <th
            style:min-width="{widthOf(column)}px"
            style:width={stretches ? undefined : `${widthOf(column)}px`}
          >
            <span class:explained={column.help} data-tip={column.help}>{column.label}</span>
          </th>
        {/each}
        <th class="edge"><span class="visually-hidden">Remove</span></th>
      </tr>
    </thead>
    <tbody bind:this={body}>
      {#each rows.slice(0, limit) as row, index (index)}
        <tr>
          <td class="edge">
            <button
              type="button"
              class="icon-button small help"
              tabindex="-1"
              aria-label="Line {index + 1}"
              onclick={(event) => openRowMenu(event.currentTarget, index)}
            >
              {index + 1}
            </button>
          </td>
          {#each shown as name, column (name)}
            <td
              class:flag={columns[name].kind === 'flag'}
              onkeydown={(event) => onCellKey(event, index, column)}
              onpaste={(event) => paste(event, index, column)}
            >
              <Control
                setting={columns[name]}
                value={row[name]}
                siblings={row}
                cellLabel="{columns[name].label} {index + 1}"
                disabled={!applies(columns[name], row)}
                onchange={(value) => onchange(rows.with(index, { ...row, [name]: value }))}
              />
            </td>
          {/each}
          <td class="edge">
            {#if Object.keys(columns).length > MANY_COLUMNS}
              <IconButton
                icon={Pencil}
                label="Edit line {index + 1} as a form"
                small
                onclick={() => openLine(index)}
              />
            {/if}
            <IconButton
              icon={X}
              label="Remove line {index + 1}"
              small
              onclick={() => arrange(places.toSpliced(index, 1))}
            />
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <div class="more row" class:alone={rows.length === 0}>
    <button
      type="button"
      class="button quiet small"
      onclick={addRow}
      onpaste={(event) => paste(event, rows.length, 0)}
    >
      <Icon icon={Plus} size={14} />Add line
    </button>
    {#if rows.length > limit}
      <button type="button" class="button quiet small" onclick={() => (limit += 5 * ROWS_AT_A_TIME)}>
        Show more ({countOf(rows.length - limit, 'line')} left)
      </button>
    {:else if rows.length === 1}
      <span class="help">Cells copied from a spreadsheet can be pasted into any line.</span>
    {/if}
  </div>
</div>

<style>
  .table td {
    padding: 0;
    border-right: 1px solid var(--border);
  }

  .table th {
    padding: 0 9px;
  }

  .table .edge {
    width: 32px;
    min-width: 32px;
    padding: 0;
    text-align: center;
  }

  .table td:last-child {
    border-right: 0;
  }

  .table .flag {
    text-align: center;
  }

  /* The button that removes a line stays in reach when the columns scroll. */
  .table .edge:last-child {
    position: sticky;
    right: 0;
    white-space: nowrap;
  }

  td.edge:last-child {
    background: var(--surface);
  }

  td :global(:is(input, .icon-button)) {
    vertical-align: middle;
  }

  td :global(.input) {
    display: block;
    border-color: transparent;
    border-radius: 0;
    background-color: transparent;
    outline-offset: -2px;
  }

  .explained {
    text-decoration: underline dotted;
    text-underline-offset: 3px;
  }

  .more {
    position: sticky;
    left: 0;
    padding: 3px;
  }

  .more:not(.alone) {
    border-top: 1px solid var(--border);
  }
</style>
