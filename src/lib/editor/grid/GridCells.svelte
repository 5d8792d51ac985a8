<!-- Draws only the rows and columns that are in view. -->
<script lang="ts">
  import { ArrowDown, ArrowUp, ChevronDown } from 'lucide';
  import { untrack } from 'svelte';
  import Icon from '../ui/Icon.svelte';
  import Splitter from '../ui/Splitter.svelte';
  import { range, visibleRange } from '../ui/virtual';
  import type { ColumnTools } from './column-tools';
  import ColumnProfile from './ColumnProfile.svelte';
  import type { Cell, GridModel } from './grid-model.svelte';
  import { copiedText } from './grid-text';

  interface Props {
    grid: GridModel;
    name: string;
    marksLastRow: boolean;
    tools?: ColumnTools;
    onopen(): void;
  }
  let { grid, name, marksLastRow, tools, onopen }: Props = $props();

  const ROW = 26;
  const PROFILE = 47;
  const LONGEST_SHOWN = 300;

  const id = $props.id();
  let scroller = $state<HTMLElement>();
  let [top, left, width, height] = $state([0, 0, 0, 0]);

  const header = $derived(tools?.hasProfiles ? ROW + PROFILE : ROW);
  const gutter = $derived(28 + 7 * String(grid.rows.length).length);
  const rows = $derived(visibleRange(top, height, ROW, grid.order.length));
  const columns = $derived(
    range(
      Math.max(
        grid.lefts.findLastIndex((start) => start <= left),
        0,
      ),
      Math.min(grid.lefts.findLastIndex((start) => start < left + width) + 1, grid.widths.length),
    ),
  );

  $effect(() => {
    if (scroller && grid.rows) scroller.scrollTop = marksLastRow ? scroller.scrollHeight : scroller.scrollTop;
  });

  const firstNew = $derived(tools?.firstNew);
  const isLaidOut = $derived(width > 0);
  $effect(() => {
    if (!isLaidOut || firstNew === undefined) return;
    untrack(() => {
      const hidden = gutter + grid.lefts[firstNew + 1] - width;
      if (hidden > 0) scroller!.scrollLeft = grid.lefts.find((start) => start >= hidden)!;
    });
  });

  function moveTo(cell: Cell, extend: boolean): void {
    grid.select(cell, extend);
    if (!grid.selection) return;
    const { row, column } = grid.cursor!;
    tools?.pick?.(column);
    scroller!.scrollTo({
      top: Math.min(Math.max(top, (row + 1) * ROW + header - height), row * ROW),
      left: Math.min(Math.max(left, gutter + grid.lefts[column + 1] - width), grid.lefts[column]),
    });
  }

  function openMenu(event: MouseEvent, column: number, row?: number): void {
    if (!tools?.openMenu) return;
    event.preventDefault();
    const selected = grid.selection && grid.cursor!.column === column ? grid.cursor!.row : undefined;
    const anchor = event.type === 'click' ? (event.currentTarget as HTMLElement) : { x: event.x, y: event.y };
    tools.openMenu(anchor, column, grid.order[row ?? selected ?? -1]);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== scroller) return;
    const { row, column } = grid.selection ? grid.cursor! : { row: -1, column: 0 };
    const far = event.ctrlKey || event.metaKey;
    const [step, page] = [far ? Infinity : 1, Math.floor(height / ROW) - 1];
    const moves: Record<string, Cell> = {
      ArrowUp: { row: row - step, column },
      ArrowDown: { row: row + step, column },
      ArrowLeft: { row, column: column - step },
      ArrowRight: { row, column: column + step },
      PageUp: { row: row - page, column },
      PageDown: { row: row + page, column },
      Home: { row: far ? 0 : row, column: 0 },
      End: { row: far ? Infinity : row, column: Infinity },
    };
    if (event.key in moves) moveTo(moves[event.key], event.shiftKey);
    else if (event.key === 'Enter') onopen();
    else if (far && event.key === 'c') void navigator.clipboard.writeText(copiedText(grid));
    else if (far && event.key === 'a') {
      grid.select({ row: Infinity, column: Infinity });
      grid.select({ row: 0, column: 0 }, true);
    } else return;
    event.preventDefault();
  }
</script>

<div
  class="scroller"
  role="grid"
  tabindex="0"
  aria-label="Rows of {name}"
  aria-rowcount={grid.order.length + 1}
  aria-colcount={grid.widths.length + 1}
  aria-multiselectable="true"
  aria-activedescendant={grid.selection && rows.includes(grid.cursor!.row) ? `${id}-cursor` : undefined}
  style:--row="{ROW}px"
  style:--gutter="{gutter}px"
  style:--indent="{grid.lefts[columns[0]] ?? 0}px"
  style:--width="{gutter + grid.lefts.at(-1)!}px"
  bind:this={scroller}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onscroll={() => ({ scrollTop: top, scrollLeft: left } = scroller!)}
  {onkeydown}
>
  <div class="line header" style:height="{header}px" role="row" aria-rowindex={1}>
    <div class="number" role="columnheader">#</div>
    {#each columns as column (column)}
      {@const field = grid.rows.fields[column]}
      {@const sort = grid.sort?.column === column ? grid.sort : undefined}
      {@const mark = tools?.markOf(column)}
      <div
        class="cell {mark}"
        role="columnheader"
        aria-colindex={column + 2}
        aria-label="{field.name} {field.type}{mark ? `, ${mark}` : ''}"
        aria-sort={sort && (sort.descending ? 'descending' : 'ascending')}
        style:width="{grid.widths[column]}px"
      >
        <div class="title">
          <button
            type="button"
            class="row name"
            onclick={() => (tools?.pick ? tools.pick(column) : grid.sortBy(column))}
            oncontextmenu={(event) => openMenu(event, column)}
          >
            <span class="label truncate">{field.name}</span>
            <span class="type truncate">
              {#if mark}<span class="mark">{mark}</span>{/if}{field.type}
            </span>
            {#if sort}<Icon icon={sort.descending ? ArrowDown : ArrowUp} size={13} />{/if}
          </button>
          {#if tools?.openMenu}
            <button
              type="button"
              class="more"
              aria-label="Menu of {field.name}"
              aria-haspopup="menu"
              onclick={(event) => openMenu(event, column)}
            >
              <Icon icon={ChevronDown} size={14} />
            </button>
          {/if}
        </div>
        {#if tools?.hasProfiles}<ColumnProfile rows={grid.rows} {column} />{/if}
        <Splitter
          label="Width of {field.name}"
          edge="right"
          least={48}
          most={1200}
          focusable={false}
          bind:size={() => grid.widths[column], (size) => (grid.chosenWidths[field.name] = size)}
        />
      </div>
    {/each}
  </div>
  <div
    class="body"
    role="rowgroup"
    style:height="{grid.order.length * ROW}px"
    style:padding-top="{(rows[0] ?? 0) * ROW}px"
  >
    {#each rows as row (row)}
      {@const place = grid.order[row]}
      <div
        class="line"
        class:marked={marksLastRow && place === grid.rows.length - 1}
        role="row"
        aria-rowindex={row + 2}
      >
        <div class="number" role="rowheader">{place + 1}</div>
        {#each columns as column (column)}
          {@const text = grid.textOf(place, column)}
          {@const isCursor = !!grid.selection && grid.cursor!.row === row && grid.cursor!.column === column}
          <!-- svelte-ignore a11y_interactive_supports_focus -->
          <div
            class="cell truncate"
            class:numeric={grid.isNumber(column)}
            class:cursor={isCursor}
            role="gridcell"
            id={isCursor ? `${id}-cursor` : undefined}
            aria-colindex={column + 2}
            aria-selected={grid.isSelected({ row, column })}
            style:width="{grid.widths[column]}px"
            onpointerdown={(event) => (grid.select({ row, column }, event.shiftKey), tools?.pick?.(column))}
            oncontextmenu={(event) => openMenu(event, column, row)}
            onpointerenter={(event) => event.buttons === 1 && grid.select({ row, column }, true)}
            ondblclick={onopen}
          >
            {#if text === null}<i>null</i>{:else}{text.slice(0, LONGEST_SHOWN).replace(/\r?\n/g, '↵')}{/if}
          </div>
        {/each}
      </div>
    {/each}
  </div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
    font-size: 12.5px;
    user-select: none;
  }

  .scroller:has(.cursor) {
    outline: none;
  }

  .line,
  .body {
    width: max(100%, var(--width));
  }

  .line {
    display: flex;
    height: var(--row);
    border-bottom: 1px solid var(--border);
    line-height: calc(var(--row) - 1px);
  }

  .header {
    position: sticky;
    top: 0;
    z-index: 2;
    background: var(--surface-sunken);
  }

  .cell,
  .number {
    flex: none;
    padding: 0 10px;
    border-right: 1px solid var(--border);
    white-space: pre;
  }

  .number {
    position: sticky;
    left: 0;
    z-index: 6;
    width: var(--gutter);
    background: var(--surface-sunken);
    color: var(--text-muted);
    font-size: 11px;
    text-align: right;
  }

  .number + .cell {
    margin-left: var(--indent);
  }

  .body {
    isolation: isolate;
  }

  .header .cell {
    position: relative;
    padding: 0;
    white-space: nowrap;
  }

  .title {
    display: flex;
  }

  .name {
    flex: 1;
    gap: 6px;
    min-width: 0;
    padding: 0 10px;
  }

  .name:has(+ .more) {
    padding-right: 0;
  }

  .more {
    display: grid;
    flex: none;
    place-items: center;
    width: 26px;
    color: var(--text-muted);
  }

  .mark {
    margin-right: 5px;
    color: var(--mark);
    font-weight: 600;
  }

  .new,
  .changed,
  .dropped {
    box-shadow: inset 0 2px var(--mark);
  }

  .new {
    --mark: var(--success);
  }

  .changed {
    --mark: var(--warning);
  }

  .dropped {
    --mark: var(--danger);
  }

  .dropped .label {
    text-decoration: line-through;
  }

  .header button:hover {
    background: var(--hover);
  }

  .type {
    flex: 1;
    color: var(--text-muted);
    font-size: 11px;
    text-align: left;
  }

  .numeric {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  i {
    color: var(--text-muted);
  }

  .marked {
    background: var(--warning-soft);
    font-weight: 600;
  }

  [aria-selected='true'] {
    background: var(--accent-soft);
  }

  .cursor {
    box-shadow: inset 0 0 0 1.5px var(--accent);
  }
</style>
