import { UserError } from '$lib/data/errors';
import { DAY } from '$lib/data/masks/time-zone';
import {
  cellName,
  cellOfIsoDate,
  cellOfSerial,
  ErrorCell,
  MAX_COLUMNS,
  type Cell,
  type SheetRow,
  type Workbook,
} from './cells';
import {
  isTrue,
  MAX_STREAMED_BYTES,
  numberIn,
  placed,
  type Attributes,
  type Package,
  type XmlListener,
} from './package';

/** LibreOffice's largest sheet. */
const MAX_ODS_ROWS = 2 ** 24;
const MAX_SPACES = 2 ** 16;
const ROWS_AT_A_TIME = 1024;
/** What is in these is not the cell's text. */
const ASIDES = new Set(['annotation', 'frame', 'custom-shape', 'shapes', 'dde-links', 'tracked-changes']);

interface RepeatedRow extends SheetRow {
  readonly count: number;
}

export async function openOds(archive: Package): Promise<Workbook> {
  const manifest = 'META-INF/manifest.xml';
  if (archive.has(manifest) && (await archive.text(manifest)).includes(':encryption-data'))
    throw new UserError('it is an ods file with a password, which cannot be opened. Save it without one');
  // All sheets are in one part, so their names take a pass of their own.
  const names = new TableListener(Infinity);
  await archive.scan('content.xml', names, MAX_STREAMED_BYTES);
  if (names.sheets.length === 0) throw new UserError('it has no sheets');
  return { kind: 'ods', sheets: names.sheets, rows: (sheet) => rowsOf(archive, sheet) };
}

async function* rowsOf(archive: Package, sheet: number): AsyncGenerator<SheetRow[]> {
  const listener = new TableListener(sheet);
  const scanning = archive.scanning('content.xml', listener);
  try {
    while (listener.sheets.length <= sheet + 1 && !(await scanning.next()).done) {
      const rows: SheetRow[] = [];
      for (const { index, cells, count } of listener.rows.splice(0)) {
        for (let copy = 0; copy < count; copy++)
          if (rows.push({ index: index + copy, cells }) === ROWS_AT_A_TIME) yield rows.splice(0);
      }
      yield rows;
    }
  } finally {
    await scanning.return(undefined);
  }
}

export function repeatsOf(count: string | undefined): number {
  if (count !== undefined && !/^[1-9]\d{0,8}$/.test(count))
    throw new UserError(`something is repeated '${count}' times`);
  return Number(count ?? 1);
}

class TableListener implements XmlListener {
  readonly sheets: string[] = [];
  readonly rows: RepeatedRow[] = [];
  private cells: Cell[] = [];
  private row = 0;
  private rowCount = 1;
  private column = 0;
  private attributes: Attributes = {};
  private content = '';
  private paragraphs = 0;
  private inParagraph = false;
  private asideDepth = 0;

  constructor(private readonly wanted: number) {}

  readonly text = (text: string): void => {
    if (this.inParagraph && this.asideDepth === 0) this.content += text;
  };

  open(name: string, attributes: Attributes): void {
    if (this.asideDepth > 0 || ASIDES.has(name)) this.asideDepth++;
    else if (name === 'table') this.sheets.push(attributes['table:name'] ?? '');
    else if (this.sheets.length !== this.wanted + 1) return;
    else if (name === 'table-cell' || name === 'covered-table-cell') {
      this.attributes = attributes;
      this.content = '';
      this.paragraphs = 0;
    } else if (name === 'p' || name === 'h') {
      this.inParagraph = true;
      if (this.paragraphs++ > 0) this.text('\n');
    } else if (name === 'table-row') {
      this.cells = [];
      this.column = 0;
      this.rowCount = repeatsOf(attributes['table:number-rows-repeated']);
    } else if (name === 's') this.text(' '.repeat(Math.min(repeatsOf(attributes['text:c']), MAX_SPACES)));
    else if (name === 'tab') this.text('\t');
    else if (name === 'line-break') this.text('\n');
  }

  close(name: string): void {
    if (this.asideDepth > 0) this.asideDepth--;
    else if (this.sheets.length !== this.wanted + 1) return;
    else if (name === 'p' || name === 'h') this.inParagraph = false;
    else if (name === 'table-row') this.closeRow();
    else if (name === 'table-cell' || name === 'covered-table-cell') {
      try {
        this.closeCell();
      } catch (error) {
        throw placed(error, this.sheets[this.wanted], cellName(this.row, this.column));
      }
    }
  }

  // A sheet is often padded to its full size with empty rows and cells, which are not kept.
  private closeRow(): void {
    if (this.cells.length > 0) {
      if (this.row + this.rowCount > MAX_ODS_ROWS) throw new UserError('it has rows outside the sheet');
      this.rows.push({ index: this.row, cells: this.cells, count: this.rowCount });
    }
    this.row += this.rowCount;
  }

  private closeCell(): void {
    const end = this.column + repeatsOf(this.attributes['table:number-columns-repeated']);
    const cell = this.cell();
    if (cell !== null && end > MAX_COLUMNS) throw new UserError('cells lie outside the sheet');
    for (let column = this.column; cell !== null && column < end; column++) this.cells[column] = cell;
    this.column = end;
  }

  private cell(): Cell {
    const { attributes, content } = this;
    if (attributes['calcext:value-type'] === 'error') return new ErrorCell(content);
    switch (attributes['office:value-type']) {
      case 'float':
      case 'percentage':
      case 'currency':
        return numberIn(attributes['office:value']);
      case 'boolean':
        return isTrue(attributes['office:boolean-value']);
      case 'date':
        return cellOfIsoDate(attributes['office:date-value'] ?? '?');
      case 'time':
        return cellOfSerial(daysIn(attributes['office:time-value'] ?? ''), false);
      case 'string':
        return attributes['office:string-value'] ?? content;
      default:
        return content || (attributes['table:formula'] ? new ErrorCell('') : null);
    }
  }
}

function daysIn(duration: string): number {
  const match = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/.exec(duration);
  if (!match) throw new UserError(`'${duration}' is not a time`);
  const [days, hours, minutes, seconds] = match.slice(2).map((part) => Number(part ?? 0));
  return (match[1] ? -1 : 1) * (days + (((hours * 60 + minutes) * 60 + seconds) * 1000) / DAY);
}
