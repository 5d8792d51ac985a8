import { UserError } from '$lib/data/errors';
import {
  cellName,
  columnName,
  columnOf,
  DateCell,
  earlyDateText,
  MAX_COLUMNS,
  MAX_ROWS,
  serialOf,
  type Place,
} from './cells';
import {
  attributeOf,
  contentOf,
  elements,
  escaped,
  NOT_IN_XML,
  RichCell,
  widthOf,
  withAttribute,
  withContent,
  type Draft,
  type Look,
  type NewCell,
  type Plain,
  type SheetPlan,
  type Shift,
  type Sink,
  type Spool,
} from './draft';
import type { Package } from './package';
import { shiftedAreas } from './references';
import { shiftedFormulas, shiftedRanges, XlsxBook } from './xlsx-book';
import { indexOf } from './xlsx-index';
import { inserted, withComments, withLinks, type Note } from './xlsx-notes';
import { blankXlsx, OFFICE_TYPE, XlsxParts } from './xlsx-parts';
import { BLANK_STYLES, XlsxStyles } from './xlsx-styles';

const MAX_WIDTH = 255;
const NEEDS_CARE = /[^ -~]|[&<>"_]|^ | $/;
const COLUMN_NAMES: string[] = [];

/** A sheet's XML, in pieces. */
interface SheetText {
  readonly head: string;
  readonly rows: Map<number, string>;
  readonly tail: string;
}

function splitSheet(xml: string): SheetText {
  const data = elements('sheetData').exec(xml);
  if (!data) throw new UserError('the sheet is a chart or is damaged');
  const rows = new Map<number, string>();
  let index = -1;
  for (const [row] of data[0].matchAll(elements('row'))) {
    index = Number(/^<[^>]*\sr=.(\d+)/.exec(row)?.[1] ?? index + 2) - 1;
    rows.set(index, row);
  }
  const head = xml.slice(0, data.index).replace(elements('dimension'), '');
  return { head, rows, tail: xml.slice(data.index + data[0].length) };
}

function cellsIn(row: string | undefined): string[] {
  const cells: string[] = [];
  let column = -1;
  for (const [cell] of row?.matchAll(elements('c')) ?? []) {
    const name = attributeOf(cell, 'r');
    cells[(column = name ? columnOf(name) : column + 1)] = cell;
  }
  return cells;
}

function styleOf(cell: string | undefined): number {
  return Number(attributeOf(cell ?? '', 's') ?? 0);
}

export async function draftXlsx(base: Package | undefined, plan: SheetPlan, spool: Spool): Promise<Draft> {
  const archive = base ?? blankXlsx(plan.name);
  const book = new XlsxBook(new XlsxParts(archive), await indexOf(archive));
  const { parts, index } = book;
  if (!base && plan.template !== undefined) throw new UserError(`it has no sheet '${plan.template}'`);
  const isNewSheet = (await book.prepare(plan)) || !base;
  // It lists the cells that have formulas, and Excel makes it afresh.
  await parts.drop(index.part, 'calcChain');
  let [stylesPart] = await parts.related(index.part, 'styles');
  if (!stylesPart) {
    stylesPart = await parts.add('xl/styles.xml', `${OFFICE_TYPE}.spreadsheetml.styles+xml`, BLANK_STYLES);
    await parts.relate(index.part, 'styles', [stylesPart]);
  }
  const sheetNamed = async (name: string): Promise<SheetText> =>
    splitSheet(await parts.text(book.partOf(name)));
  const sheet = await sheetNamed(plan.name);
  const copied = new Map<Look, number>();
  for (const look of plan.looks) {
    const from = look.styleFrom;
    const cell =
      from && cellsIn((from.sheet ? await sheetNamed(from.sheet) : sheet).rows.get(from.row))[from.column];
    if (cell) copied.set(look, styleOf(cell));
  }
  const styles = new XlsxStyles(await parts.text(stylesPart));
  return new XlsxDraft(book, plan, spool, sheet, isNewSheet, { part: stylesPart, styles, copied });
}

class XlsxDraft implements Draft {
  readonly maxRows = MAX_ROWS;
  readonly maxColumns = MAX_COLUMNS;
  readonly rowCount: number;
  private firstWritten: number | undefined;
  private end: Place = { row: 0, column: 0 };
  private hasFormulas = false;
  private readonly links: Note[] = [];
  private readonly comments: Note[] = [];
  private readonly widths: number[] = [];
  private readonly plainStyles = new Map<Look, string>();

  constructor(
    private readonly book: XlsxBook,
    private readonly plan: SheetPlan,
    private readonly spool: Spool,
    private readonly sheet: SheetText,
    readonly isNewSheet: boolean,
    private readonly styling: { part: string; styles: XlsxStyles; copied: ReadonlyMap<Look, number> },
  ) {
    this.rowCount = ([...sheet.rows.keys()].at(-1) ?? -1) + 1;
  }

  put(start: Place, cells: readonly NewCell[], looks: readonly Look[], inserts: boolean): void {
    const { row } = start;
    const former = inserts ? undefined : this.sheet.rows.get(row);
    const all = cellsIn(former);
    for (let at = 0, column = start.column; at < cells.length; at++, column++) {
      const cell = cells[at];
      const isRich = cell instanceof RichCell;
      const value = isRich ? cell.value : cell;
      const { formula, link, comment, author } = isRich ? cell.extras : NO_EXTRAS;
      if (link) this.links.push({ row, column, text: link });
      if (comment) this.comments.push({ row, column, text: comment, author });
      if (formula) this.hasFormulas = true;
      if (this.plan.fitsColumns)
        this.widths[column] = Math.max(this.widths[column] ?? 0, widthOf(value, looks[at]));
      const name = (COLUMN_NAMES[column] ??= columnName(column));
      const content = formula ? `><f>${escaped(formula)}</f></c>` : this.contentOf(value);
      all[column] = `<c r="${name}${row + 1}"${this.style(looks[at], all[column], Boolean(link))}${content}`;
    }
    const xml = all.join('');
    this.spool.add(
      former ? withAttribute(withContent(former, xml), 'spans') : `<row r="${row + 1}">${xml}</row>`,
    );
    if (former) this.sheet.rows.delete(row);
    this.firstWritten ??= row;
    this.end = { row, column: Math.max(this.end.column, all.length - 1) };
  }

  private style(look: Look, former: string | undefined, isLink: boolean): string {
    const isPlain = !former && !isLink;
    if (isPlain && this.plainStyles.has(look)) return this.plainStyles.get(look)!;
    const { styles, copied } = this.styling;
    const style =
      former && this.plan.keepsStyles
        ? styleOf(former)
        : styles.derived(copied.get(look) ?? styleOf(former), look.format, look.fallbackFormat, isLink);
    const attribute = style === 0 ? '' : ` s="${style}"`;
    if (isPlain) this.plainStyles.set(look, attribute);
    return attribute;
  }

  private contentOf(value: Plain): string {
    if (typeof value === 'string') return ` t="inlineStr"><is>${textElement(value)}</is></c>`;
    if (value === null) return '/>';
    if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v></c>`;
    if (value instanceof DateCell) {
      const serial = serialOf(value, this.book.index.from1904);
      return serial >= 0 ? `><v>${serial}</v></c>` : this.contentOf(earlyDateText(value));
    }
    if (Number.isFinite(value)) return `><v>${value}</v></c>`;
    return ` t="e"><v>${Number.isNaN(value) ? '#NUM!' : '#DIV/0!'}</v></c>`;
  }

  async save(write: Sink, shift?: Shift): Promise<void> {
    const { book, plan, sheet, styling } = this;
    const { parts } = book;
    const part = book.partOf(plan.name);
    const moves = shift && shift.from < this.rowCount ? shift : undefined;
    if (moves && this.rowCount + moves.by > MAX_ROWS)
      throw new UserError('rows would be pushed off the sheet');
    if (moves) await book.shiftOthers(plan.name, moves);
    const moved = (xml: string): string =>
      moves ? shiftedFormulas(shiftedRanges(xml, moves), moves, plan.name, true) : xml;
    let [above, below] = ['', ''];
    const lastRow = Math.max(this.end.row, this.rowCount - 1 + (moves?.by ?? 0));
    let lastColumn = this.end.column;
    for (const [row, xml] of sheet.rows) {
      if (moves) refuseSplitFormula(xml, moves);
      lastColumn = Math.max(lastColumn, cellsIn(xml).length - 1);
      if (row < (moves?.from ?? this.firstWritten ?? Infinity)) above += moved(xml);
      else below += moves ? moved(renumbered(xml, moves)) : xml;
    }
    let tail = await withLinks(parts, part, moved(sheet.tail), this.links);
    tail = await withComments(parts, part, tail, this.comments);
    if (plan.password !== undefined)
      tail = inserted(
        tail.replace(elements('sheetProtection'), ''),
        'sheetProtection',
        protection(plan.password),
      );
    if (plan.activates) await book.activate(plan.name);
    if (plan.calculator || this.hasFormulas) await book.recalculateOnOpening();
    parts.set(styling.part, styling.styles.xml.replace('<numFmts count="0"/>', ''));
    parts.setAround(
      part,
      `${sized(fitted(sheet.head, this.widths), cellName(lastRow, lastColumn))}<sheetData>${above}`,
      this.spool,
      `${below}</sheetData>${tail}`,
    );
    if (plan.calculator) await (await import('./xlsx-results')).storeResults(parts, plan.calculator);
    await parts.save(write);
  }
}

const NO_EXTRAS: RichCell['extras'] = {};

function textElement(text: string): string {
  if (!NEEDS_CARE.test(text)) return `<t>${text}</t>`;
  const coded = (one: string): string =>
    `_x${one.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return `<t xml:space="preserve">${escaped(text.replace(/_(?=x[\da-f]{4}_)/gi, coded).replace(NOT_IN_XML, coded))}</t>`;
}

function renumbered(row: string, shift: Shift): string {
  return row.replace(/(?<=<(?:row|c)(?:\s[^<>]*)?\sr=")[^"]*/g, (name) => shiftedAreas(name, shift));
}

/** The cells of a shared formula follow from its first by their distance, which a gap would change. */
function refuseSplitFormula(row: string, { from }: Shift): void {
  for (const [, area, first, last] of row.matchAll(/<f\s[^>]*ref="([A-Z]+(\d+):[A-Z]+(\d+))"/g))
    if (Number(first) <= from && Number(last) > from)
      throw new UserError(`rows cannot be inserted within the formula that fills ${area}`);
}

function protection(password: string): string {
  let hash = 0;
  for (const code of [...Array.from(password, (one) => one.charCodeAt(0)).reverse(), password.length])
    hash = (((hash >> 14) & 1) | ((hash << 1) & 0x7fff)) ^ code;
  const locked = password ? ` password="${(hash ^ 0xce4b).toString(16).toUpperCase().padStart(4, '0')}"` : '';
  return `<sheetProtection${locked} sheet="1" objects="1" scenarios="1"/>`;
}

/** Hop's streaming reader finds no rows in a sheet that does not state its size. */
function sized(head: string, lastCell: string): string {
  return head.replace(/<(sheetViews|sheetFormatPr|cols)[\s/>]|$/, `<dimension ref="A1:${lastCell}"/>$&`);
}

function fitted(head: string, widths: readonly number[]): string {
  if (widths.length === 0) return head;
  const spans = contentOf(head.match(elements('cols'))?.[0] ?? '').match(elements('col')) ?? [];
  const bound = (span: string, name: string): number => Number(attributeOf(span, name));
  const columns = Array.from(widths, (width: number | undefined, at) => {
    const former = spans.find((span) => bound(span, 'min') <= at + 1 && at < bound(span, 'max'));
    if (!former && !width) return '';
    const own = withAttribute(withAttribute(former ?? '<col/>', 'max', at + 1), 'min', at + 1);
    if (!width) return own;
    return withAttribute(
      withAttribute(own, 'width', Math.min(Math.ceil(width * 1.1) + 2, MAX_WIDTH)),
      'customWidth',
      1,
    );
  });
  const rest = spans
    .filter((span) => bound(span, 'max') > widths.length)
    .map((span) => withAttribute(span, 'min', Math.max(bound(span, 'min'), widths.length + 1)));
  const all = [...columns, ...rest].join('');
  return head.replace(elements('cols'), '') + (all && `<cols>${all}</cols>`);
}
