// xls files hold values and number formats here, and nothing more.
import { UserError } from '$lib/data/errors';
import { utils, write as writeBook, type CellObject } from '@e965/xlsx';
import { DateCell, earlyDateText, serialOf } from './cells';
import { RichCell, widthOf, type Draft, type Plain, type SheetPlan } from './draft';
import { parseXls } from './sheetjs';

/** What SheetJS gives as the last user of the files that it writes. */
const SIGNATURE = 'Sh33tJS';
const MAX_ROWS = 65_536;
const NUMBER_ERROR = 0x24;

function refuse(what: string): never {
  throw new UserError(`${what} cannot be written to an xls file. Choose the extension xlsx`);
}

export async function draftXls(base: Uint8Array | undefined, plan: SheetPlan): Promise<Draft> {
  if (base && !new TextDecoder().decode(base.subarray(0, 256)).includes(SIGNATURE))
    throw new UserError(
      'an xls file that another program saved would lose its styles and formulas. Use xlsx',
    );
  if (plan.template !== undefined) refuse("'Copy a template sheet'");
  if (plan.password !== undefined) refuse("'Protect the sheet'");
  if (plan.looks.some(({ styleFrom }) => styleFrom)) refuse("'Style from cell'");
  const book = base ? await parseXls(base) : utils.book_new();
  const known = book.SheetNames.find((name) => name.toLowerCase() === plan.name.toLowerCase());
  const isNewSheet = !known || plan.replaces;
  if (!known) book.SheetNames.push(plan.name);
  if (isNewSheet) book.Sheets[known ?? plan.name] = { '!data': [] };
  const sheet = book.Sheets[known ?? plan.name];
  const rows: CellObject[][] = (sheet['!data'] ??= []);
  const added: CellObject[][] = [];
  return {
    maxRows: MAX_ROWS,
    maxColumns: 256,
    rowCount: rows.length,
    isNewSheet,
    put({ row, column }, cells, looks, inserts) {
      const own = ((inserts ? added : rows)[row] ??= []);
      cells.forEach((cell, at) => {
        if (cell instanceof RichCell) refuse('A formula, link or comment');
        const { format, fallbackFormat } = looks[at];
        const former = own[column + at]?.z;
        const kept = former === 'General' ? undefined : former;
        own[column + at] = {
          ...cellOf(cell),
          z: former && plan.keepsStyles ? former : format || kept || fallbackFormat,
        };
        if (!plan.fitsColumns) return;
        const size = ((sheet['!cols'] ??= [])[column + at] ??= {});
        size.wch = Math.min(Math.max(size.wch ?? 0, widthOf(cell, looks[at]) + 2), 255);
      });
    },
    async save(write, shift) {
      if (shift) {
        const below = rows.splice(Math.min(shift.from, rows.length));
        below.forEach((cells, at) => (rows[shift.from + shift.by + at] = cells));
        added.forEach((cells, at) => (rows[at] = cells));
      }
      if (rows.length > MAX_ROWS) throw new UserError('rows would be pushed off the sheet');
      const width = rows.reduce((most, cells) => Math.max(most, cells.length), 1);
      sheet['!ref'] = utils.encode_range({ r: 0, c: 0 }, { r: Math.max(rows.length - 1, 0), c: width - 1 });
      await write(new Uint8Array(writeBook(book, { bookType: 'biff8', type: 'array', bookSST: true })));
    },
  };
}

function cellOf(value: Plain): CellObject {
  if (value instanceof DateCell) {
    const serial = serialOf(value, false);
    return cellOf(serial >= 0 ? serial : earlyDateText(value));
  }
  if (value === null) return { t: 'z' };
  if (typeof value === 'number')
    return Number.isFinite(value) ? { t: 'n', v: value } : { t: 'e', v: NUMBER_ERROR };
  return { t: typeof value === 'string' ? 's' : 'b', v: value };
}
