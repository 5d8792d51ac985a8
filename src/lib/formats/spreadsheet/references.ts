// The cell references in formulas.
import type { Shift } from './draft';

const CELL = String.raw`\$?[A-Z]{1,3}\$?\d+`;
const SHEET = String.raw`'(?:[^']|'')+'|[\p{L}\p{N}_.]+`;
const AREA = String.raw`${CELL}(?::${CELL})?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+`;
const TEXT_OR_REFERENCE = new RegExp(
  String.raw`"[^"]*"|(?<![\p{L}\p{N}_.$\]])(?:(${SHEET})!)?(${AREA})(?![\p{L}\p{N}_.(])|,`,
  'giu',
);

export function unquoted(sheet: string): string {
  return sheet.replace(/^'(.*)'$/, '$1').replaceAll("''", "'");
}

/** For cells and areas with no sheet's name. */
export function shiftedAreas(areas: string, { from, by }: Shift): string {
  return areas.replace(/\d+/g, (row) =>
    Number(row) > from ? String(Math.min(Number(row) + by, 2 ** 20)) : row,
  );
}

/** `change` is given the sheet that a reference names, if it does, and that name as it is written before the area. */
export function replacedAreas(
  formula: string,
  change: (area: string, sheet: string | undefined, prefix: string) => string,
): string {
  return formula.replace(TEXT_OR_REFERENCE, (whole, sheet?: string, area?: string) =>
    area ? change(area, sheet && unquoted(sheet), whole.slice(0, -area.length)) : whole,
  );
}

export function shiftedFormula(formula: string, shift: Shift, moves: (sheet?: string) => boolean): string {
  return replacedAreas(
    formula,
    (area, sheet, prefix) => prefix + (moves(sheet) ? shiftedAreas(area, shift) : area),
  );
}

/** From Excel's spelling to OpenDocument's. */
export function openFormula(formula: string): string {
  const converted = formula.replace(TEXT_OR_REFERENCE, (whole, sheet?: string, area?: string) => {
    if (area) return `[${sheet ? `$${sheet}` : ''}.${area.replace(':', ':.')}]`;
    return whole === ',' ? ';' : whole;
  });
  return `of:=${converted}`;
}
