// Changes to the rows of a table setting.
import type { Field } from '$lib/data/field';
import {
  text,
  type Schema,
  type Setting,
  type Settings,
  type TableSetting,
  type TextRole,
} from '$lib/model/settings/setting';
import { initialSettings, sameValue } from '$lib/model/settings/values';

/** What a spreadsheet puts on the clipboard: tabs between cells, and quotes around a cell with a tab or line end. */
export function parseCells(clipboard: string): string[][] {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r?\n|\r|$)/y;
  const rows: string[][] = [[]];
  while (cell.lastIndex < clipboard.length) {
    const [, quoted, plain, end] = cell.exec(clipboard)!;
    rows.at(-1)!.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end !== '\t' && cell.lastIndex < clipboard.length) rows.push([]);
  }
  return rows;
}

/** `cells` laid over the rows from `firstRow` on, in the columns `names`. Rows are added as needed. */
export function pasteCells(
  columns: Schema,
  rows: readonly Settings[],
  firstRow: number,
  names: readonly string[],
  cells: readonly string[][],
): Settings[] {
  const pasted = [...rows];
  cells.forEach((line, offset) => {
    const row = { ...(pasted[firstRow + offset] ?? initialSettings(columns)) };
    line.slice(0, names.length).forEach((typed, index) => {
      row[names[index]] = valueFromText(columns[names[index]], typed) ?? row[names[index]];
    });
    pasted[firstRow + offset] = row;
  });
  return pasted;
}

function valueFromText(setting: Setting, typed: string): unknown {
  const code = typed.trim().toLowerCase();
  if (setting.kind === 'text') return typed;
  if (setting.kind === 'flag') return /^(y|yes|true|1|x)$/.test(code);
  if (code === '') return setting.initial;
  if (setting.kind === 'integer') return /^-?\d+$/.test(code) ? Number(code) : undefined;
  if (setting.kind !== 'choice') return undefined;
  const known = Object.entries(setting.options).find((names) =>
    names.some((name) => name.toLowerCase() === code),
  );
  // An unknown choice is kept, so that the form shows it as such.
  return known?.[0] ?? typed.trim();
}

/** The stream whose fields the table is about: the `info` setting that names it, or none for the main input. */
export function streamOf({ columns }: TableSetting): string | undefined {
  const picker = Object.values(columns).find(
    (column) => column.kind === 'text' && column.role === 'input-field',
  );
  return picker?.kind === 'text' ? picker.of : undefined;
}

export function cellWithRole({ columns }: TableSetting, role: TextRole): string | undefined {
  return Object.entries(columns).find(([, column]) => column.kind === 'text' && column.role === role)?.[0];
}

/** Get fields: a row for each field that no row names yet. Blank rows make way. */
export function withRowsFor(
  setting: TableSetting,
  rows: readonly Settings[],
  fields: readonly Field[],
): Settings[] {
  const blank = initialSettings(setting.columns);
  const added = fields.flatMap((field) => {
    const row: Settings = { ...blank, ...setting.rowForField!(field) };
    const naming = Object.keys(row).find((name) => row[name] === field.name);
    return naming && rows.some((other) => other[naming] === field.name) ? [] : [row];
  });
  return [...rows.filter((row) => !sameValue(row, blank)), ...added];
}

/** A table whose rows are lists of cells, seen as an ordinary table with a column for each heading. */
export class CellTable {
  readonly columns: Schema;
  private readonly list: string;
  private readonly cell: string;

  constructor(setting: TableSetting, headings: readonly Settings[]) {
    const [[list, cells]] = Object.entries(setting.columns);
    this.list = list;
    [this.cell] = Object.keys((cells as TableSetting).columns);
    this.columns = Object.fromEntries(
      headings.map(({ name }, index) => [
        index,
        text('', { label: (name as string) || `Field ${index + 1}` }),
      ]),
    );
  }

  flatten(rows: readonly Settings[]): Settings[] {
    const blank = initialSettings(this.columns);
    return rows.map((row) => ({
      ...blank,
      ...(row[this.list] as Settings[]).map((cell) => cell[this.cell]),
    }));
  }

  nest(rows: readonly Settings[]): Settings[] {
    return rows.map((row) => ({ [this.list]: Object.values(row).map((value) => ({ [this.cell]: value })) }));
  }

  /** `origins` gives, for each heading, the place that it had before, or -1. Cells follow their headings. */
  rearrange(rows: readonly Settings[], origins: readonly number[]): Settings[] {
    return this.nest(this.flatten(rows).map((row) => ({ ...origins.map((origin) => row[origin] ?? '') })));
  }
}
