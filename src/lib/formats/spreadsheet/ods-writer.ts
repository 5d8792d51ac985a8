import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import { sha1 } from '@noble/hashes/legacy';
import { DateCell, earlyDateText, MAX_COLUMNS, MAX_ROWS, type Place } from './cells';
import {
  appended,
  attributeOf,
  contentOf,
  elements,
  escaped,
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
import { OdsStyles } from './ods-styles';
import { cellsIn, COLUMNS_REPEATED, itemAt, rowsIn, Run } from './ods-table';
import type { Package } from './package';
import { packageOf, Parts } from './parts';
import { openFormula, shiftedAreas, unquoted } from './references';

const MIME_TYPE = 'application/vnd.oasis.opendocument.spreadsheet';
const OASIS = 'urn:oasis:names:tc:opendocument:xmlns';
const NAMESPACES = {
  office: `${OASIS}:office:1.0`,
  style: `${OASIS}:style:1.0`,
  text: `${OASIS}:text:1.0`,
  table: `${OASIS}:table:1.0`,
  number: `${OASIS}:datastyle:1.0`,
  of: `${OASIS}:of:1.2`,
  xlink: 'http://www.w3.org/1999/xlink',
  dc: 'http://purl.org/dc/elements/1.1/',
};
const PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n';
const COLUMN = '<table:table-column/>';
const BLANK_TABLE = `<table:table>${COLUMN}</table:table>`;
const STYLE = 'table:style-name';
/** Stands for the table that is being written. XML cannot hold it. */
const MARK = '\0';

function blankOds(): Package {
  const entry = (path: string, type: string): string =>
    `<manifest:file-entry manifest:full-path="${path}" manifest:media-type="${type}"/>`;
  return packageOf({
    mimetype: MIME_TYPE,
    'META-INF/manifest.xml':
      `${PROLOGUE}<manifest:manifest xmlns:manifest="${OASIS}:manifest:1.0" manifest:version="1.2">` +
      `${entry('/', MIME_TYPE)}${entry('content.xml', 'text/xml')}${entry('styles.xml', 'text/xml')}</manifest:manifest>`,
    'styles.xml': `${PROLOGUE}<office:document-styles xmlns:office="${NAMESPACES.office}" office:version="1.2"><office:styles/></office:document-styles>`,
    'content.xml':
      `${PROLOGUE}<office:document-content office:version="1.2"><office:body><office:spreadsheet>` +
      '</office:spreadsheet></office:body></office:document-content>',
  });
}

export async function draftOds(base: Package | undefined, plan: SheetPlan, spool: Spool): Promise<Draft> {
  const parts = new Parts(base ?? blankOds());
  let content = (await parts.text('content.xml')).replace(/<office:document-content[^>]*>/, (tag) =>
    Object.entries(NAMESPACES).reduce(
      (xml, [prefix, uri]) => withAttribute(xml, `xmlns:${prefix}`, uri),
      tag,
    ),
  );
  if (!content.includes('<office:automatic-styles'))
    content = content.replace('<office:body', '<office:automatic-styles/>$&');
  const tables: string[] = content.match(elements('table:table')) ?? [];
  const find = (name: string): string | undefined =>
    tables.find((one) => attributeOf(one, 'table:name')?.replaceAll('&apos;', "'") === escaped(name));
  const required = (name: string): string => {
    if (!find(name)) throw new UserError(`it has no sheet '${name}'`);
    return find(name)!;
  };
  const former = find(plan.name);
  const isNewSheet = !former || plan.replaces;
  const template = isNewSheet && plan.template !== undefined ? required(plan.template) : undefined;
  const table = withAttribute(
    isNewSheet ? (template ?? BLANK_TABLE) : former,
    'table:name',
    escaped(plan.name),
  );
  const styles = new OdsStyles(content);
  if (former) content = content.replace(former, MARK);
  else if (tables.length > 0) content = content.replace(tables.at(-1)!, `$&${MARK}`);
  else content = appended(content, 'office:spreadsheet', MARK);
  if (template && template !== former && plan.hidesTemplate) {
    const hidden = styles.add(
      (name) =>
        `<style:style style:name="${name}" style:family="table"><style:table-properties table:display="false"/></style:style>`,
    );
    content = content.replace(template, () => withAttribute(template, STYLE, hidden));
  }
  const copied = new Map<Look, string | undefined>();
  for (const look of plan.looks) {
    const from = look.styleFrom;
    const row = from && itemAt(rowsIn(contentOf(from.sheet ? required(from.sheet) : table)), from.row);
    if (row) copied.set(look, attributeOf(itemAt(cellsIn(row), from.column) ?? '', STYLE));
  }
  return new OdsDraft(parts, plan, spool, content, table, isNewSheet, { styles, copied });
}

class OdsDraft implements Draft {
  readonly maxRows = MAX_ROWS;
  readonly maxColumns = MAX_COLUMNS;
  readonly rowCount: number;
  private readonly rows: Run;
  /** What follows the last row, such as conditional formats. */
  private readonly tail: string;
  private above: string | undefined;
  private readonly widths: number[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly plan: SheetPlan,
    private readonly spool: Spool,
    private readonly content: string,
    private readonly table: string,
    readonly isNewSheet: boolean,
    private readonly styling: { styles: OdsStyles; copied: ReadonlyMap<Look, string | undefined> },
  ) {
    const inner = contentOf(table);
    const end = inner.search(/<table:named-expressions|<calcext:conditional-formats|$/);
    this.rows = rowsIn(inner.slice(0, end));
    this.tail = inner.slice(end);
    this.rowCount = this.rows.used;
  }

  put(start: Place, cells: readonly NewCell[], looks: readonly Look[], inserts: boolean): void {
    this.above ??= this.rows.takeUntil(start.row);
    const [former, after] = inserts ? [] : this.rows.takeOne();
    const run = former ? cellsIn(former) : undefined;
    let xml = (run ?? (start.column > 0 ? cellsIn('') : undefined))?.takeUntil(start.column) ?? '';
    cells.forEach((cell, at) => {
      const [old, between = ''] = run?.takeOne() ?? [];
      xml += this.cell(cell, looks[at], old) + between;
      const width = this.plan.fitsColumns
        ? widthOf(cell instanceof RichCell ? cell.value : cell, looks[at])
        : 0;
      this.widths[start.column + at] = Math.max(this.widths[start.column + at] ?? 0, width);
    });
    this.spool.add(
      run ? withContent(former!, xml + run.takeRest()) + after : `<table:table-row>${xml}</table:table-row>`,
    );
  }

  private cell(cell: NewCell, look: Look, old: string | undefined): string {
    const { value, extras } =
      cell instanceof RichCell ? cell : { value: cell, extras: {} as RichCell['extras'] };
    const { styles, copied } = this.styling;
    const own = old && attributeOf(old, STYLE);
    const style =
      own && this.plan.keepsStyles
        ? own
        : styles.derived(copied.get(look) ?? own, look.format, look.fallbackFormat);
    const spans =
      old
        ?.match(/^<[^>]*/)![0]
        .match(/\stable:number-\w+-spanned="\d+"/g)
        ?.join('') ?? '';
    const { formula, link, comment, author } = extras;
    const [typed, shown] = formula
      ? [` table:formula="${escaped(openFormula(formula))}"`, '']
      : typedValue(value);
    const creator = author ? `<dc:creator>${escaped(author)}</dc:creator>` : '';
    const note = comment ? `<office:annotation>${creator}${paragraphs(comment)}</office:annotation>` : '';
    const text = shown === '' ? '' : paragraphs(shown, link);
    return `<table:table-cell${style ? ` ${STYLE}="${style}"` : ''}${spans}${typed}>${note}${text}</table:table-cell>`;
  }

  /** Declares as many columns as are written, which some readers go by. */
  private withColumns(xml: string): string {
    const end = xml.search(/<table:table-(row|header-rows|rows|row-group)[\s>]|$/);
    const columns = new Run(xml.slice(0, end), elements('table:table-column'), COLUMNS_REPEATED, COLUMN);
    const declared = Array.from(this.widths, (width: number | undefined, at) => {
      const before = columns.takeUntil(at);
      const [column = COLUMN, after] = columns.takeOne();
      const style = (name: string): string =>
        `<style:style style:name="${name}" style:family="table-column"><style:table-column-properties ` +
        `style:column-width="${(Math.min(width!, 255) + 2) * 6}pt" style:use-optimal-column-width="true"/></style:style>`;
      return before + (width ? withAttribute(column, STYLE, this.styling.styles.add(style)) : column) + after;
    });
    return declared.join('') + columns.takeRest() + xml.slice(end);
  }

  async save(write: Sink, shift?: Shift): Promise<void> {
    const { parts, plan, rows } = this;
    const finished = (xml: string, isOwn: boolean): string => {
      const moved = shift ? shiftedFormulas(xml, shift, plan.name, isOwn) : xml;
      return plan.calculator ? withoutResults(moved) : moved;
    };
    let table = this.table.slice(0, this.table.indexOf('>') + 1).replace(/\/>$/, '>');
    if (plan.password !== undefined) {
      const key = plan.password ? btoa(String.fromCharCode(...sha1(encodeUtf8(plan.password)))) : undefined;
      table = withAttribute(
        withAttribute(table, 'table:protection-key-digest-algorithm'),
        'table:protection-key',
        key,
      );
      table = withAttribute(table, 'table:protected', 'true');
    }
    const above = this.withColumns(this.above ?? rows.takeUntil(1));
    const content = appended(this.content, 'office:automatic-styles', this.styling.styles.added);
    const [before, after] = finished(content, false).split(MARK);
    const below = finished(rows.takeRest(shift?.by) + this.tail, true);
    parts.setAround(
      'content.xml',
      before + table + finished(above, true),
      this.spool,
      `${below}</table:table>${after}`,
    );
    if (plan.activates) await this.activate();
    await parts.save(write);
  }

  private async activate(): Promise<void> {
    const { parts, plan } = this;
    const name = escaped(plan.name);
    if (parts.has('settings.xml'))
      return parts.change('settings.xml', (xml) =>
        xml.replace(/(?<=name="ActiveTable"[^>]*>)[^<]*/, () => name),
      );
    parts.set(
      'settings.xml',
      `${PROLOGUE}<office:document-settings xmlns:office="${NAMESPACES.office}" xmlns:config="${OASIS}:config:1.0" ` +
        'xmlns:ooo="http://openoffice.org/2004/office" office:version="1.2"><office:settings>' +
        '<config:config-item-set config:name="ooo:view-settings"><config:config-item-map-indexed config:name="Views">' +
        `<config:config-item-map-entry><config:config-item config:name="ActiveTable" config:type="string">${name}` +
        '</config:config-item></config:config-item-map-entry></config:config-item-map-indexed></config:config-item-set>' +
        '</office:settings></office:document-settings>',
    );
    await parts.change('META-INF/manifest.xml', (xml) =>
      appended(
        xml,
        'manifest:manifest',
        '<manifest:file-entry manifest:full-path="settings.xml" manifest:media-type="text/xml"/>',
      ),
    );
  }
}

function typedValue(value: Plain): [attributes: string, shown: string] {
  if (value === null) return ['', ''];
  if (typeof value === 'boolean')
    return [` office:value-type="boolean" office:boolean-value="${value}"`, value ? 'TRUE' : 'FALSE'];
  if (value instanceof DateCell) {
    const iso = new Date(value.wall).toISOString().replace(/(\.000)?Z/, '');
    return [` office:value-type="date" office:date-value="${iso}"`, earlyDateText(value)];
  }
  if (Number.isFinite(value)) return [` office:value-type="float" office:value="${value}"`, String(value)];
  return [' office:value-type="string"', String(value)];
}

function paragraphs(text: string, link?: string): string {
  const lines = text.split('\n').map((line) => {
    const spaced = escaped(line)
      .replace(/^ +| +$|(?<= ) +/g, ({ length }) => `<text:s text:c="${length}"/>`)
      .replaceAll('\t', '<text:tab/>');
    return link ? `<text:a xlink:type="simple" xlink:href="${escaped(link)}">${spaced}</text:a>` : spaced;
  });
  return `<text:p>${lines.join('</text:p><text:p>')}</text:p>`;
}

function shiftedFormulas(xml: string, shift: Shift, sheet: string, isOwn: boolean): string {
  const shifted = (reference: string, named: string): string => {
    const name = unquoted(named.replace(/^\$/, '').replaceAll('&apos;', "'"));
    if (name ? name !== escaped(sheet) : !isOwn) return reference;
    return reference.replace(/(?<=\.)\$?[A-Z]*\$?\d+(?=[:\]])/g, (cell) => shiftedAreas(cell, shift));
  };
  return xml.replace(/\stable:formula="[^"]*"/g, (formula) =>
    formula.replace(/\[([^\]:]*)\.[^\]]*\]/g, shifted),
  );
}

/** A spreadsheet works out, on opening, the formulas that have no result. */
function withoutResults(xml: string): string {
  return xml.replace(elements('table:table-cell'), (cell) => {
    if (!attributeOf(cell, 'table:formula')) return cell;
    const bare = withContent(cell, cell.match(elements('office:annotation'))?.[0] ?? '');
    return bare.replace(/\s(office|calcext):[\w-]*value[\w-]*="[^"]*"/g, '');
  });
}
