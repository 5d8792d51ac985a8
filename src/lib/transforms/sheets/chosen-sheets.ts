import { UserError } from '$lib/data/errors';
import { JavaRegex } from '$lib/data/java-regex';
import type { Cell, SheetRow, Workbook } from '$lib/formats/spreadsheet/cells';
import type { ExcelInputSettings } from './excel-input';

export interface ChosenSheet {
  readonly index: number;
  readonly name: string;
  readonly firstRow: number;
  readonly firstColumn: number;
}

/** `missed` is told of each line of the table that finds no sheet. */
export function chosenSheets(
  { sheets }: Workbook,
  table: ExcelInputSettings['sheets'],
  missed: (name: string) => void,
): ChosenSheet[] {
  const lines = table.length > 0 ? table : [{ name: '', firstRow: 0, firstColumn: 0, isPattern: false }];
  return lines.flatMap(({ name: wanted, firstRow, firstColumn, isPattern }) => {
    if (firstRow < 0 || firstColumn < 0)
      throw new UserError("A sheet's first row and column cannot be below 0.");
    const fits = (name: string): boolean => {
      if (wanted === '') return lines.length === 1;
      return isPattern ? new JavaRegex(wanted).matches(name) : name.toLowerCase() === wanted.toLowerCase();
    };
    const found = sheets.flatMap((name, index) => (fits(name) ? { index, name, firstRow, firstColumn } : []));
    if (found.length === 0) missed(wanted);
    return found;
  });
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || cell === null || cell === '';
}

export function isEmptyRow({ cells }: SheetRow): boolean {
  return cells.every(isBlank);
}
