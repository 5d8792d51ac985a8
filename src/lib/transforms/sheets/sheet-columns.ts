// From the fields of incoming rows to the cells of a sheet.
import type { Batch } from '$lib/data/batch';
import { textAt, valueAt } from '$lib/data/cells';
import { int64AsNumber, isNull } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import type { Decimal } from '$lib/data/decimal';
import type { ReportProblem } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { timeZone } from '$lib/data/masks/time-zone';
import { DateCell, placeOf } from '$lib/formats/spreadsheet/cells';
import { RichCell, type Look, type NewCell, type Plain } from '$lib/formats/spreadsheet/draft';
import { unquoted } from '$lib/formats/spreadsheet/references';
import type { ExcelWriterSettings } from './excel-writer';

const MAX_CHARACTERS = 32_767;
const DATE_FORMAT = 'yyyy/mm/dd hh:mm:ss.000';

export interface SheetColumn {
  readonly title: string;
  readonly look: Look;
  readonly titleLook: Look;
  cells(batch: Batch, report: ReportProblem): (row: number) => NewCell;
}

type Listed = Pick<ExcelWriterSettings['fields'][number], 'name'> &
  Partial<ExcelWriterSettings['fields'][number]>;

function styleFrom(cell = ''): Look['styleFrom'] {
  const [, sheet, name] = /^(?:(.*)!)?(.*)$/s.exec(cell)!;
  return name ? { ...placeOf(name), sheet: sheet && unquoted(sheet) } : undefined;
}

function textsOf(batch: Batch, index: number, report: ReportProblem): (row: number) => string | null {
  const field = batch.fields[index];
  const texts = formatColumn(batch.column(index), field, report);
  return (row) => {
    const text = textAt(texts, row);
    if (text && text.length > MAX_CHARACTERS)
      report({
        row,
        field: field.name,
        message: `A cell holds at most ${MAX_CHARACTERS} characters, and this has ${text.length}.`,
      });
    return text;
  };
}

/** As in Hop, a Timestamp is text, which keeps its nanoseconds. */
function valuesOf(batch: Batch, index: number, report: ReportProblem): (row: number) => Plain {
  const { type } = batch.fields[index];
  const column = batch.column(index);
  const unlessNull = (read: (row: number) => Plain) => (row: number) =>
    isNull(column, row) ? null : read(row);
  if (column.layout === 'int64') return unlessNull((row) => int64AsNumber(column.values, row));
  if (type === 'BigNumber') return unlessNull((row) => (valueAt(column, type, row) as Decimal).toNumber());
  if (type === 'Number' || type === 'Boolean') return (row) => valueAt(column, type, row) as Plain;
  if (type !== 'Date') return textsOf(batch, index, report);
  const zone = timeZone();
  return unlessNull((row) => new DateCell(column.values[row] + zone.offsetAt(column.values[row])));
}

export function sheetColumns(listed: readonly Listed[], input: readonly Field[]): SheetColumn[] {
  const lines: readonly Listed[] = listed.length > 0 ? listed : input.map(({ name }) => ({ name }));
  return lines.map((line) => {
    const index = requireField(input, line.name);
    const { isFormula, linkField, commentField, authorField } = line;
    const isDate = input[index].type === 'Date' && !isFormula;
    return {
      title: line.title || line.name,
      look: {
        format: line.format ?? '',
        fallbackFormat: isDate ? DATE_FORMAT : undefined,
        styleFrom: styleFrom(line.styleCell),
      },
      titleLook: { format: '', styleFrom: styleFrom(line.titleStyleCell) },
      cells(batch, report) {
        const values = isFormula ? () => null : valuesOf(batch, index, report);
        if (!isFormula && !linkField && !commentField) return values;
        const readers = [isFormula && line.name, linkField, commentField, authorField].map((name) =>
          name ? textsOf(batch, requireField(input, name), report) : undefined,
        );
        return (row) => {
          const [formula, link, comment, author] = readers.map((read) => read?.(row) ?? undefined);
          return new RichCell(values(row), { formula: formula?.replace(/^\s*=/, ''), link, comment, author });
        };
      },
    };
  });
}
