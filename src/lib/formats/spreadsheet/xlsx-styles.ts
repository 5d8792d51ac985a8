// The styles of an xlsx file that is being written. A cell names one by its number.
import { appended, attributeOf, contentOf, elements, escaped, withAttribute } from './draft';
import { MAIN, PROLOGUE } from './xlsx-parts';

const PLAIN = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"';
export const BLANK_STYLES =
  `${PROLOGUE}<styleSheet xmlns="${MAIN}"><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  `<cellStyleXfs count="1">${PLAIN}/></cellStyleXfs><cellXfs count="1">${PLAIN} xfId="0"/></cellXfs>` +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

const LAST_BUILT_IN_FORMAT = 163;
const LINK_FONT = '<font><u val="single"/><sz val="11"/><color rgb="FF0000FF"/><name val="Calibri"/></font>';

export class XlsxStyles {
  private readonly made = new Map<string, number>();

  constructor(public xml: string) {
    if (!xml.includes('<numFmts')) this.xml = xml.replace(/<styleSheet[^>]*>/, '$&<numFmts count="0"/>');
  }

  /** A style like `base`. An empty format leaves that one's, or if it has none gives it `fallback`. */
  derived(base: number, format: string, fallback = '', isLink = false): number {
    if (format === '' && fallback === '' && !isLink) return base;
    const key = `${base} ${isLink} ${fallback} ${format}`;
    if (!this.made.has(key)) {
      let style = this.items('cellXfs', 'xf')[base] ?? `${PLAIN}/>`;
      const code = format || (Number(attributeOf(style, 'numFmtId') ?? 0) === 0 ? fallback : '');
      if (code)
        style = withAttribute(withAttribute(style, 'numFmtId', this.formatId(code)), 'applyNumberFormat', 1);
      if (isLink)
        style = withAttribute(
          withAttribute(style, 'fontId', this.place('fonts', 'font', LINK_FONT)),
          'applyFont',
          1,
        );
      this.made.set(key, this.place('cellXfs', 'xf', style));
    }
    return this.made.get(key)!;
  }

  private items(list: string, item: string): string[] {
    return contentOf(this.xml.match(elements(list))?.[0] ?? '').match(elements(item)) ?? [];
  }

  /** Where it is in the list. Each run that appends to a file would otherwise add the same styles again. */
  private place(list: string, item: string, xml: string): number {
    const items = this.items(list, item);
    if (items.includes(xml)) return items.indexOf(xml);
    this.xml = appended(this.xml, list, xml).replace(elements(list), (one) =>
      withAttribute(one, 'count', items.length + 1),
    );
    return items.length;
  }

  private formatId(code: string): number {
    if (code.toLowerCase() === 'general') return 0;
    const formats = this.items('numFmts', 'numFmt');
    const ids = formats.map((one) => Number(attributeOf(one, 'numFmtId')));
    const known = formats.findIndex((one) => attributeOf(one, 'formatCode') === escaped(code));
    if (known >= 0) return ids[known];
    const id = Math.max(LAST_BUILT_IN_FORMAT, ...ids) + 1;
    this.place('numFmts', 'numFmt', `<numFmt numFmtId="${id}" formatCode="${escaped(code)}"/>`);
    return id;
  }
}
