// The XML of one table of an ods file, in which a row or a cell may stand for many.
import { attributeOf, contentOf, elements, withAttribute } from './draft';
import { repeatsOf } from './ods-reader';

export const ROWS_REPEATED = 'table:number-rows-repeated';
export const COLUMNS_REPEATED = 'table:number-columns-repeated';
export const EMPTY_CELL = '<table:table-cell/>';
const EMPTY_ROW = `<table:table-row>${EMPTY_CELL}</table:table-row>`;

/** Elements in a line, each standing for as many as its attribute says, and any markup between them. */
export class Run {
  private readonly items: { xml: string; count: number }[] = [];
  private next = 0;
  /** How many have been taken. */
  position = 0;

  constructor(
    xml: string,
    pattern: RegExp,
    private readonly attribute: string,
    private readonly filler: string,
  ) {
    xml.split(new RegExp(`(${pattern.source})`, 's')).forEach((piece, at) => {
      if (piece)
        this.items.push({ xml: piece, count: at % 2 === 0 ? 0 : repeatsOf(attributeOf(piece, attribute)) });
    });
  }

  private repeated(xml: string, count: number): string {
    return withAttribute(xml, this.attribute, count > 1 ? count : undefined);
  }

  /** Up to the last that holds something. */
  get used(): number {
    const last = this.items.findLastIndex(
      ({ xml, count }) => count > 0 && /<text:|:value-type=|:formula=/.test(xml),
    );
    return this.items.slice(0, last + 1).reduce((sum, { count }) => sum + count, 0);
  }

  /** All before `position`, with empty ones where there are too few, and the markup that comes next. */
  takeUntil(position: number): string {
    let xml = '';
    for (let item; (item = this.items[this.next]) && (this.position < position || item.count === 0);) {
      const count = Math.min(item.count, position - this.position);
      xml += count === 0 ? item.xml : this.repeated(item.xml, count);
      this.position += count;
      if ((item.count -= count) === 0) this.next++;
    }
    if (this.position < position) xml += this.repeated(this.filler, position - this.position);
    this.position = position;
    return xml;
  }

  /** The next one, if there is one, and the markup that comes after it. */
  takeOne(): [element: string | undefined, after: string] {
    const item = this.items[this.next];
    this.position++;
    if (item && --item.count === 0) this.next++;
    return [item && this.repeated(item.xml, 1), this.takeUntil(this.position)];
  }

  /** With `room` fewer of the empty ones that pad it to the sheet's end. */
  takeRest(room = 0): string {
    const padding = this.items.slice(this.next).findLast(({ count }) => count > Math.max(room, 1000));
    if (padding && !padding.xml.includes('<text:')) padding.count -= room;
    return this.takeUntil(this.items.slice(this.next).reduce((sum, { count }) => sum + count, this.position));
  }
}

export function rowsIn(xml: string): Run {
  return new Run(xml, elements('table:table-row'), ROWS_REPEATED, EMPTY_ROW);
}

export function cellsIn(row: string | undefined): Run {
  return new Run(
    contentOf(row ?? ''),
    elements('table:(?:covered-)?table-cell'),
    COLUMNS_REPEATED,
    EMPTY_CELL,
  );
}

export function itemAt(run: Run, position: number): string | undefined {
  run.takeUntil(position);
  return run.takeOne()[0];
}
