import { UserError } from '$lib/data/errors';
import {
  cellName,
  cellOfIsoDate,
  cellOfSerial,
  columnOf,
  ErrorCell,
  isDateFormat,
  MAX_COLUMNS,
  MAX_ROWS,
  type Cell,
  type SheetRow,
  type Workbook,
} from './cells';
import { numberIn, placed, type Attributes, type Package, type XmlListener } from './package';
import { indexOf } from './xlsx-index';

const BUILT_IN_DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

/** With nothing in it that XML escapes, changes or forbids. */
const PLAIN = String.raw`([^<>&\0-\x1f\ufffe\uffff]*)`;
const PLAIN_TEXT = `<t(?: xml:space="preserve")?>${PLAIN}</t>`;
const PLAIN_STRING = new RegExp(`<si>${PLAIN_TEXT}</si>`, 'y');
const PLAIN_CELL = new RegExp(
  String.raw`<c(?: r="(\w+)")?(?: s="(\d+)")?(?: t="(\w+)")?(?:/>|><v>${PLAIN}</v></c>|><is>${PLAIN_TEXT}</is></c>)`,
  'y',
);

/** Takes matches for as long as each follows the last, and gives where they end. */
function takeMatches(
  pattern: RegExp,
  text: string,
  start: number,
  take: (match: RegExpExecArray) => void,
): number {
  let end = (pattern.lastIndex = start);
  for (let match; (match = pattern.exec(text)); end = pattern.lastIndex) take(match);
  return end;
}

interface Lookups {
  readonly strings: readonly string[];
  /** By style. */
  readonly isDate: readonly boolean[];
  readonly from1904: boolean;
}

export async function openXlsx(archive: Package): Promise<Workbook> {
  const { sheets, relations, from1904 } = await indexOf(archive);
  const partOf = (wanted: string): string | undefined =>
    relations.find(({ kind, part }) => kind === wanted && archive.has(part))?.part;
  const lookups = {
    strings: await sharedStrings(archive, partOf('sharedStrings')),
    isDate: await dateStyles(archive, partOf('styles')),
    from1904,
  };
  return {
    kind: 'xlsx',
    sheets: sheets.map(({ name }) => name),
    async *rows(sheet) {
      const { name, kind, part } = sheets[sheet];
      if (kind === 'missing') throw new UserError(`the part for sheet '${name}' is missing`);
      const listener = new SheetListener(name, lookups);
      const scanning = archive.scanning(part, listener);
      try {
        while (!(await scanning.next()).done) yield listener.rows.splice(0);
      } finally {
        await scanning.return(undefined);
      }
    },
  };
}

/** Gathers the text of a value or of a string's runs, without the phonetic hints that Japanese text has. */
class TextListener {
  protected content = '';
  private isWanted = false;
  private isHint = false;

  readonly text = (text: string): void => {
    if (this.isWanted) this.content += text;
  };

  protected enter(name: string): void {
    if (name === 'v' || name === 't') this.isWanted = !this.isHint;
    else if (name === 'rPh') this.isHint = true;
  }

  protected leave(name: string): void {
    this.isWanted = false;
    if (name === 'rPh') this.isHint = false;
  }

  /** `_x000D_` stands for a character that XML cannot hold. */
  protected unescaped(): string {
    const { content } = this;
    if (!content.includes('_x')) return content;
    return content.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
  }
}

class StringsListener extends TextListener implements XmlListener {
  readonly strings: string[] = [];

  open(name: string): void {
    if (name === 'si') this.content = '';
    else this.enter(name);
  }

  close(name: string): void {
    if (name === 'si') this.strings.push(this.unescaped());
    else this.leave(name);
  }

  shortcut(text: string, start: number): number {
    return takeMatches(PLAIN_STRING, text, start, (match) => {
      this.content = match[1];
      this.close('si');
    });
  }
}

async function sharedStrings(archive: Package, part: string | undefined): Promise<string[]> {
  const listener = new StringsListener();
  if (part) await archive.scan(part, listener);
  return listener.strings;
}

async function dateStyles(archive: Package, part: string | undefined): Promise<boolean[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let list = '';
  const open = (name: string, { numFmtId, formatCode = '' }: Attributes): void => {
    if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
    if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode);
    if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId));
  };
  if (part) await archive.scan(part, { open });
  return ids.map((id) =>
    codes.has(id)
      ? isDateFormat(codes.get(id)!)
      : BUILT_IN_DATE_FORMATS.some(([first, last]) => id >= first && id <= last),
  );
}

class SheetListener extends TextListener implements XmlListener {
  readonly rows: SheetRow[] = [];
  private cells: Cell[] = [];
  private row = -1;
  private column = -1;
  private attributes: Attributes = {};
  private hasFormula = false;
  private inData = false;

  constructor(
    private readonly sheet: string,
    private readonly lookups: Lookups,
  ) {
    super();
  }

  open(name: string, attributes: Attributes): void {
    if (!this.inData) this.inData = name === 'sheetData';
    else if (name === 'c') this.openCell(attributes);
    else if (name === 'row') this.openRow(attributes);
    else if (name === 'f') this.hasFormula = true;
    else this.enter(name);
  }

  close(name: string): void {
    if (!this.inData) return;
    if (name === 'c') {
      try {
        this.cells[this.column] = this.cell();
      } catch (error) {
        throw placed(error, this.sheet, cellName(this.row, this.column));
      }
    } else if (name === 'row') this.rows.push({ index: this.row, cells: this.cells });
    else if (name === 'sheetData') this.inData = false;
    else this.leave(name);
  }

  shortcut(text: string, start: number): number {
    if (!this.inData) return start;
    return takeMatches(PLAIN_CELL, text, start, (match) => {
      this.openCell({ r: match[1], s: match[2], t: match[3] });
      this.content = match[4] ?? match[5] ?? '';
      this.close('c');
    });
  }

  private openRow({ r: number }: Attributes): void {
    const row = number === undefined ? this.row + 1 : Number(number) - 1;
    if (!(row > this.row && row < MAX_ROWS && Number.isInteger(row)))
      throw new UserError(
        `in sheet '${this.sheet}', row ${number ?? row + 1} cannot follow row ${this.row + 1}`,
      );
    this.row = row;
    this.column = -1;
    this.cells = [];
  }

  private openCell(attributes: Attributes): void {
    this.column = attributes.r === undefined ? this.column + 1 : columnOf(attributes.r);
    if (this.column < 0 || this.column >= MAX_COLUMNS)
      throw new UserError(`row ${this.row + 1} of sheet '${this.sheet}' has a cell outside the sheet`);
    this.attributes = attributes;
    this.content = '';
    this.hasFormula = false;
  }

  private cell(): Cell {
    const { content, lookups } = this;
    const { t: type = 'n', s: style = '0' } = this.attributes;
    if (type === 'inlineStr' || type === 'str') return this.unescaped();
    if (content === '') return this.hasFormula ? new ErrorCell('') : null;
    if (type === 'b') return content === '1' || content === 'true';
    if (type === 'e') return new ErrorCell(content);
    if (type === 'd') return cellOfIsoDate(content);
    const number = numberIn(content);
    if (type === 'n') return lookups.isDate[Number(style)] ? cellOfSerial(number, lookups.from1904) : number;
    if (type !== 's') throw new UserError(`the type '${type}' is unknown`);
    if (lookups.strings[number] === undefined) throw new UserError(`shared text number ${number} is missing`);
    return lookups.strings[number];
  }
}
