import type { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { isNumeric, isTemporal } from '$lib/data/field';
import { shownText } from '$lib/data/shown-text';
import { clamp } from '../ui/placement';

export interface Cell {
  /** Among the rows shown, in the order shown. */
  readonly row: number;
  readonly column: number;
}

const ROWS_MEASURED = 50;
// Of a digit, since a date or a number must never be cut.
const LETTER_WIDTH = 8.5;
const MENU_WIDTH = 24;
const LEAST_WITH_TOOLS = 150;

/** The rows of a grid: which are shown, in what order, and which cells are selected. */
export class GridModel {
  query = $state('');
  sort = $state.raw<{ column: number; descending: boolean }>();
  /** The corners of the selection. The keyboard is at `cursor`. */
  anchor = $state.raw<Cell>();
  cursor = $state.raw<Cell>();
  /** By field name, where the user has set it. */
  readonly chosenWidths = $state<Record<string, number>>({});

  constructor(
    private readonly source: () => Batch,
    /** A heading then needs room for its menu and its profile. */
    private readonly hasTools: () => boolean = () => false,
  ) {}

  readonly rows = $derived.by(() => this.source().lenient);

  /** The place in the batch of each row shown. */
  readonly order: readonly number[] = $derived.by(() => {
    const { rows, sort } = this;
    const wanted = this.query.toLowerCase();
    const matches = (row: number): boolean =>
      rows.fields.some((_, column) => this.textOf(row, column)?.toLowerCase().includes(wanted));
    const all = Array.from({ length: rows.length }, (_, row) => row);
    const shown = wanted ? all.filter(matches) : all;
    const field = sort && rows.fields[sort.column];
    if (!field) return shown;
    const compare = valueComparator(field, field);
    const values = all.map((row) => rows.value(row, sort.column));
    return shown.sort((a, b) => (sort.descending ? -1 : 1) * compare(values[a], values[b]));
  });

  private readonly fittedWidths = $derived(
    this.rows.fields.map(({ name, type }, column) => {
      const measured = Math.min(this.rows.length, ROWS_MEASURED);
      const lengths = Array.from({ length: measured }, (_, row) => this.textOf(row, column)?.length ?? 0);
      const heading = (name.length + type.length + 2) * LETTER_WIDTH + 24;
      const cells = Math.max(...lengths, 0) * LETTER_WIDTH + 24;
      return Math.round(
        this.hasTools()
          ? clamp(Math.max(heading + MENU_WIDTH, cells * (isTemporal(type) ? 1.6 : 1)), LEAST_WITH_TOOLS, 340)
          : clamp(Math.max(heading, cells), 80, 340),
      );
    }),
  );

  readonly widths = $derived(
    this.rows.fields.map(({ name }, column) =>
      typeof this.chosenWidths[name] === 'number' ? this.chosenWidths[name] : this.fittedWidths[column],
    ),
  );

  /** Where each column starts, and then where the last ends. */
  readonly lefts = $derived.by(() => {
    const lefts = [0];
    for (const width of this.widths) lefts.push(lefts.at(-1)! + width);
    return lefts;
  });

  /** `row` is a place in the batch. */
  textOf(row: number, column: number): string | null {
    return shownText(this.source(), row, column);
  }

  isNumber(column: number): boolean {
    return isNumeric(this.rows.fields[column].type);
  }

  /** Ascending, then descending, then as the rows came. */
  sortBy(column: number): void {
    const { sort } = this;
    this.sort =
      sort?.column === column && sort.descending
        ? undefined
        : { column, descending: sort?.column === column };
  }

  select({ row, column }: Cell, extend = false): void {
    if (this.order.length === 0 || this.widths.length === 0) return;
    this.cursor = {
      row: clamp(row, 0, this.order.length - 1),
      column: clamp(column, 0, this.widths.length - 1),
    };
    if (!extend || !this.anchor) this.anchor = this.cursor;
  }

  /** The selected cells, from `first` to `last`. */
  readonly selection: { first: Cell; last: Cell } | undefined = $derived.by(() => {
    const { anchor, cursor } = this;
    if (!anchor || !cursor) return undefined;
    const corner = (pick: typeof Math.min): Cell => ({
      row: pick(anchor.row, cursor.row),
      column: pick(anchor.column, cursor.column),
    });
    const last = corner(Math.max);
    return last.row < this.order.length && last.column < this.widths.length
      ? { first: corner(Math.min), last }
      : undefined;
  });

  isSelected({ row, column }: Cell): boolean {
    if (!this.selection) return false;
    const { first, last } = this.selection;
    return row >= first.row && row <= last.row && column >= first.column && column <= last.column;
  }
}
