// What writing one sheet changes in the rest of an xlsx file.
import { UserError } from '$lib/data/errors';
import {
  appended,
  attributeOf,
  elements,
  escaped,
  unescaped,
  withAttribute,
  type SheetPlan,
  type Shift,
} from './draft';
import { shiftedAreas, shiftedFormula } from './references';
import { relationsPartOf, type XlsxIndex } from './xlsx-index';
import { BLANK_SHEET, OFFICE_TYPE, RELATIONS, type XlsxParts } from './xlsx-parts';

export class XlsxBook {
  private readonly sheets: { name: string; part: string }[];

  constructor(
    readonly parts: XlsxParts,
    readonly index: XlsxIndex,
  ) {
    this.sheets = [...index.sheets];
  }

  private find(name: string): number {
    return this.sheets.findIndex((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
  }

  partOf(name: string): string {
    if (this.find(name) < 0) throw new UserError(`it has no sheet '${name}'`);
    return this.sheets[this.find(name)].part;
  }

  /** Makes or clears the sheet as planned, and tells whether it did. */
  async prepare({ name, replaces, template, hidesTemplate }: SheetPlan): Promise<boolean> {
    const { parts } = this;
    if (this.find(name) >= 0 && !replaces) return false;
    const source = template === undefined ? undefined : this.partOf(template);
    if (this.find(name) < 0) await this.addSheet(name);
    const part = this.partOf(name);
    if (source === part) return true;
    parts.remove(relationsPartOf(part));
    parts.set(part, source ? unselected(await parts.text(source)) : BLANK_SHEET);
    if (source) await parts.copyRelated(source, part);
    await this.setState(name, undefined);
    if (source && hidesTemplate) await this.setState(template!, 'hidden');
    return true;
  }

  private async addSheet(name: string): Promise<void> {
    const { parts, index } = this;
    const part = await parts.add(
      'xl/worksheets/sheet1.xml',
      `${OFFICE_TYPE}.spreadsheetml.worksheet+xml`,
      BLANK_SHEET,
    );
    const [id] = await parts.relate(index.part, 'worksheet', [part]);
    await parts.change(index.part, (xml) => {
      const number =
        Math.max(0, ...Array.from(xml.matchAll(/sheetId=.(\d+)/g), ([, one]) => Number(one))) + 1;
      const namespace = /<workbook[^>]*xmlns:r=/.test(xml) ? '' : ` xmlns:r="${RELATIONS}"`;
      return appended(
        xml,
        'sheets',
        `<sheet name="${escaped(name)}" sheetId="${number}" r:id="${id}"${namespace}/>`,
      );
    });
    this.sheets.push({ name, part });
  }

  private setState(name: string, state: string | undefined): Promise<void> {
    let at = 0;
    return this.parts.change(this.index.part, (xml) =>
      xml.replace(elements('sheet'), (one) =>
        at++ === this.find(name) ? withAttribute(one, 'state', state) : one,
      ),
    );
  }

  async activate(name: string): Promise<void> {
    const { parts, index } = this;
    const [view = '<workbookView/>'] = (await parts.text(index.part)).match(elements('workbookView')) ?? [];
    const former = Number(attributeOf(view, 'activeTab') ?? 0);
    // Two selected sheets would be edited together.
    if (former !== this.find(name) && this.sheets[former])
      await parts.change(this.sheets[former].part, unselected);
    const active = withAttribute(view, 'activeTab', this.find(name));
    await parts.change(index.part, (xml) =>
      xml.includes(view)
        ? xml.replace(view, active)
        : xml.replace('<sheets', `<bookViews>${active}</bookViews>$&`),
    );
  }

  recalculateOnOpening(): Promise<void> {
    return this.parts.change(this.index.part, (xml) => {
      const later =
        /<(oleSize|customWorkbookViews|pivotCaches|webPublishing|fileRecoveryPr|extLst)\b|<\/workbook>/;
      const settled = xml.includes('<calcPr') ? xml : xml.replace(later, '<calcPr/>$&');
      return settled.replace(elements('calcPr'), (one) => withAttribute(one, 'fullCalcOnLoad', 1));
    });
  }

  /** Follows the rows of a sheet in all that points at them from outside it. */
  async shiftOthers(name: string, shift: Shift): Promise<void> {
    const { parts, index } = this;
    const own = this.partOf(name);
    const formulas = (xml: string): string => shiftedFormulas(xml, shift, name, false);
    await parts.change(index.part, formulas);
    for (const { part } of this.sheets) {
      if (part !== own) await parts.change(part, formulas);
      for (const drawing of await parts.related(part, 'drawing'))
        for (const chart of await parts.related(drawing, 'chart')) await parts.change(chart, formulas);
    }
    for (const kind of ['comments', 'table'])
      for (const part of await parts.related(own, kind))
        await parts.change(part, (xml) => shiftedRanges(xml, shift));
    const moved = (row: string): string => String(Number(row) + (Number(row) >= shift.from ? shift.by : 0));
    for (const kind of ['drawing', 'vmlDrawing'])
      for (const part of await parts.related(own, kind))
        await parts.change(part, (xml) => xml.replace(/(?<=<\w*:?row>)\d+/gi, moved));
  }
}

function unselected(sheet: string): string {
  return sheet.replace(/(<sheetView\s[^>]*?)\s?tabSelected="\w+"/, '$1');
}

export function shiftedRanges(xml: string, shift: Shift): string {
  return xml.replace(/(?<=<[^<>]*\s(?:sq)?ref=")[^"]*/g, (areas) => shiftedAreas(areas, shift));
}

/** `isOwn` says that `xml` is of the sheet whose rows move. */
export function shiftedFormulas(xml: string, shift: Shift, sheet: string, isOwn: boolean): string {
  const moves = (named?: string): boolean => (named ? named.toLowerCase() === sheet.toLowerCase() : isOwn);
  return xml.replace(
    /(<(?:\w+:)?(?:f|formula\d?|definedName)(?:\s[^>]*[^/])?>)([^<]+)/g,
    (_, tag, text: string) => {
      return tag + escaped(shiftedFormula(unescaped(text), shift, moves));
    },
  );
}
