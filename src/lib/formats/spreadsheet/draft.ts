// A sheet that is being written, in a new workbook or in a copy of one.
import { NAMED_ENTITIES, referencedCode } from '$lib/model/xml/tree';
import type { DateCell, ErrorCell, Place } from './cells';

export type Sink = (bytes: Uint8Array) => Promise<void>;
export type Plain = null | string | number | boolean | DateCell;

/** A cell with more than a value. Only this can hold a formula, so text never turns into one. */
export class RichCell {
  constructor(
    readonly value: Plain,
    readonly extras: {
      readonly formula?: string;
      readonly link?: string;
      readonly comment?: string;
      readonly author?: string;
    },
  ) {}
}

export type NewCell = Plain | RichCell;

/** How the cells of a column look. */
export interface Look {
  /** One of Excel's number formats. */
  readonly format: string;
  /** For where nothing else gives a format. */
  readonly fallbackFormat?: string;
  readonly styleFrom?: Place & { readonly sheet?: string };
}

export type Result = null | string | number | boolean | ErrorCell;

export interface Calculator {
  /** `formula` has [0], [1] and so on for its areas. Throws `UserError` for one that it cannot work out. */
  calculate(formula: string, areas: readonly (() => Result[][])[]): Result;
  passedOver(place: string, reason: string): void;
  checkpoint(): Promise<void>;
}

export interface SheetPlan {
  readonly name: string;
  /** Whether a sheet of that name starts afresh. */
  readonly replaces: boolean;
  /** The sheet that a new one is a copy of. */
  readonly template?: string;
  readonly hidesTemplate: boolean;
  readonly activates: boolean;
  /** Locks the sheet, even if empty. */
  readonly password?: string;
  readonly fitsColumns: boolean;
  readonly keepsStyles: boolean;
  /** Given where formulas are to be worked out afresh. */
  readonly calculator?: Calculator;
  readonly looks: readonly Look[];
}

/** Rows of a sheet that move down. */
export interface Shift {
  readonly from: number;
  readonly by: number;
}

export interface Draft {
  readonly maxRows: number;
  readonly maxColumns: number;
  /** Up to its last row, before any are put. */
  readonly rowCount: number;
  readonly isNewSheet: boolean;
  /** Each row follows the last. With `inserts` it leaves alone the cells that are there, for a shift to move. */
  put(start: Place, cells: readonly NewCell[], looks: readonly Look[], inserts: boolean): void;
  save(write: Sink, shift?: Shift): Promise<void>;
}

/** Text that is too much to hold, until the file is put together. */
export interface Spool {
  add(text: string): void;
  pieces(): AsyncIterable<Uint8Array>;
}

const NEEDS_ESCAPE = /[&<>"\r]/g;
const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };
// eslint-disable-next-line no-control-regex
export const NOT_IN_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

export function escaped(text: string): string {
  return text
    .replace(NEEDS_ESCAPE, (one) => ESCAPES[one as keyof typeof ESCAPES])
    .replace(NOT_IN_XML, '\ufffd');
}

export function unescaped(xml: string): string {
  return xml.replace(
    /&(#?\w+);/g,
    (_, name) => NAMED_ENTITIES[name] ?? String.fromCodePoint(referencedCode(name)),
  );
}

/** As written, entities and all, from the first tag of `xml`. */
export function attributeOf(xml: string, name: string): string | undefined {
  return new RegExp(`^<[^>]*?\\s${name}=(["'])(.*?)\\1`, 's').exec(xml)?.[2];
}

/** Sets it in the first tag of `xml`, or with no value removes it. */
export function withAttribute(xml: string, name: string, value?: string | number): string {
  return xml.replace(/^(<[^\s/>]+)([^>]*)/, (_, tag: string, rest: string) => {
    const others = rest.replace(new RegExp(`\\s${name}=("[^"]*"|'[^']*')`), '');
    return `${tag}${value === undefined ? '' : ` ${name}="${value}"`}${others}`;
  });
}

/** Matches whole elements, of a kind that does not nest. */
export function elements(name: string): RegExp {
  return new RegExp(`<${name}(?=[\\s/>])[^>]*?(?:/>|>.*?</${name}>)`, 'gs');
}

export function contentOf(element: string): string {
  return element.slice(element.indexOf('>') + 1, Math.max(element.lastIndexOf('</'), 0));
}

export function withContent(element: string, content: string): string {
  const [, open, name] = /^(<([^\s/>]+)[^>]*?)\/?>/.exec(element)!;
  return `${open}>${content}</${name}>`;
}

/** Adds to the first element of that name. */
export function appended(xml: string, name: string, content: string): string {
  return xml.replace(new RegExp(elements(name), 's'), (one) => withContent(one, contentOf(one) + content));
}

/** About how many characters a cell shows. */
export function widthOf(value: Plain, look: Look): number {
  const format = look.format || (look.fallbackFormat ?? '');
  if (typeof value === 'string')
    return value.split('\n').reduce((most, { length }) => Math.max(most, length), 0);
  if (typeof value === 'number') return Math.min(String(value).length, 12) + format.length;
  return value === null ? 0 : Math.max(format.length, 5);
}
