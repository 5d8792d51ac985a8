// SheetJS serves for xls alone: it holds a whole workbook in memory, which that format's size allows.
import { read, set_cptable, type WorkBook } from '@e965/xlsx';

const BIFF8 = 6;

/** `stream` is the workbook's records, out of their container. */
export async function parseXls(stream: Uint8Array): Promise<WorkBook> {
  // Before Excel 97, text was in a code page.
  if (stream[5] !== BIFF8) set_cptable(await import('@e965/xlsx/dist/cpexcel.full.mjs'));
  return read(stream, {
    type: 'array',
    dense: true,
    cellNF: true,
    cellText: false,
    cellFormula: false,
    sheetStubs: true,
  });
}
