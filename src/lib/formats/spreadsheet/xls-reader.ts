import type { CellObject } from '@e965/xlsx';
import { cellOfSerial, ErrorCell, isDateFormat, type Cell, type SheetRow, type Workbook } from './cells';
import { parseXls } from './sheetjs';

const ERRORS = { 0: '#NULL!', 7: '#DIV/0!', 15: '#VALUE!', 23: '#REF!', 29: '#NAME?', 36: '#NUM!' };

export async function openXls(stream: Uint8Array): Promise<Workbook> {
  const book = await parseXls(stream);
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const cellOf = ({ t: type, v: value, z: format }: CellObject): Cell => {
    if (type === 'e') return new ErrorCell(ERRORS[value as keyof typeof ERRORS] ?? '#N/A');
    if (type === 'n' && isDateFormat(String(format ?? ''))) return cellOfSerial(value as number, from1904);
    return (value as Cell | undefined) ?? null;
  };
  return {
    kind: 'xls',
    sheets: book.SheetNames,
    rows(sheet) {
      const rows: SheetRow[] = [];
      book.Sheets[book.SheetNames[sheet]]?.['!data']?.forEach((cells: CellObject[], index: number) =>
        rows.push({ index, cells: cells.map(cellOf) }),
      );
      return [rows];
    },
  };
}
