// The parts of an xlsx file that is being written, with their types and the relations between them.
import { appended, attributeOf, elements, escaped, withAttribute } from './draft';
import type { Package } from './package';
import { packageOf, Parts } from './parts';
import { partAt, relationsPartOf } from './xlsx-index';

const FORMATS = 'http://schemas.openxmlformats.org';
export const MAIN = `${FORMATS}/spreadsheetml/2006/main`;
export const RELATIONS = `${FORMATS}/officeDocument/2006/relationships`;
export const PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const OFFICE_TYPE = 'application/vnd.openxmlformats-officedocument';
export const BLANK_SHEET = `${PROLOGUE}<worksheet xmlns="${MAIN}"><sheetData/></worksheet>`;

const TYPES = '[Content_Types].xml';
const NO_RELATIONS = `${PROLOGUE}<Relationships xmlns="${FORMATS}/package/2006/relationships"/>`;

function relation(id: string, kind: string, target: string, more = ''): string {
  return `<Relationship Id="${id}" Type="${RELATIONS}/${kind}" Target="${escaped(target)}"${more}/>`;
}

export function blankXlsx(sheet: string): Package {
  const related = (xml: string): string => appended(NO_RELATIONS, 'Relationships', xml);
  return packageOf({
    [TYPES]:
      `${PROLOGUE}<Types xmlns="${FORMATS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      `<Override PartName="/xl/workbook.xml" ContentType="${OFFICE_TYPE}.spreadsheetml.sheet.main+xml"/>` +
      `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${OFFICE_TYPE}.spreadsheetml.worksheet+xml"/>` +
      `<Override PartName="/xl/sharedStrings.xml" ContentType="${OFFICE_TYPE}.spreadsheetml.sharedStrings+xml"/></Types>`,
    '_rels/.rels': related(relation('rId1', 'officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml':
      `${PROLOGUE}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><workbookPr date1904="false"/>` +
      `<sheets><sheet name="${escaped(sheet)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': related(
      relation('rId1', 'worksheet', 'worksheets/sheet1.xml') +
        relation('rId2', 'sharedStrings', 'sharedStrings.xml'),
    ),
    'xl/sharedStrings.xml': `${PROLOGUE}<sst xmlns="${MAIN}"/>`,
    'xl/worksheets/sheet1.xml': BLANK_SHEET,
  });
}

export class XlsxParts extends Parts {
  /** Without the prefix that some programs put on every element. */
  override async text(name: string): Promise<string> {
    const xml = await super.text(name);
    const [, prefix] = new RegExp(`<(\\w+):\\w+[^>]*xmlns:\\1="${MAIN}"`).exec(xml.slice(0, 4096)) ?? [];
    if (!prefix) return xml;
    return xml.replace(new RegExp(`(</?)${prefix}:`, 'g'), '$1').replace(`xmlns:${prefix}=`, 'xmlns=');
  }

  /** Returns the name that it gets. */
  async add(like: string, type: string, text: string): Promise<string> {
    const name = this.freeName(like);
    this.set(name, text);
    await this.change(TYPES, (xml) =>
      appended(xml, 'Types', `<Override PartName="/${name}" ContentType="${type}"/>`),
    );
    return name;
  }

  private async relationsText(owner: string): Promise<string> {
    return this.has(relationsPartOf(owner)) ? this.text(relationsPartOf(owner)) : NO_RELATIONS;
  }

  /** Returns an id for each target: a part, or with the kind `hyperlink` an address. */
  async relate(owner: string, kind: string, targets: readonly string[]): Promise<string[]> {
    const xml = await this.relationsText(owner);
    let last = Array.from(xml.matchAll(/rId(\d+)/g)).reduce((most, [, id]) => Math.max(most, Number(id)), 0);
    const ids = targets.map(() => `rId${++last}`);
    const added = targets.map((target, at) =>
      kind === 'hyperlink'
        ? relation(ids[at], kind, target, ' TargetMode="External"')
        : relation(ids[at], kind, `/${target}`),
    );
    this.set(relationsPartOf(owner), appended(xml, 'Relationships', added.join('')));
    return ids;
  }

  async related(owner: string, kind: string): Promise<string[]> {
    return ((await this.relationsText(owner)).match(elements('Relationship')) ?? [])
      .filter((one) => attributeOf(one, 'Type')?.endsWith(`/${kind}`))
      .map((one) => partAt(owner, attributeOf(one, 'Target') ?? ''));
  }

  async drop(owner: string, kind: string): Promise<void> {
    for (const part of await this.related(owner, kind)) {
      this.remove(part);
      const without = (element: string, fits: (one: string) => boolean) => (xml: string) =>
        xml.replace(elements(element), (one) => (fits(one) ? '' : one));
      await this.change(
        TYPES,
        without('Override', (one) => one.includes(`/${part}`)),
      );
      await this.change(
        relationsPartOf(owner),
        without('Relationship', (one) => one.includes(`/${kind}"`)),
      );
    }
  }

  /** Gives `to` what `from` has. Two sheets may share a picture, but no drawing, chart, table or comments. */
  async copyRelated(from: string, to: string): Promise<void> {
    let xml = await this.relationsText(from);
    for (const one of xml.match(elements('Relationship')) ?? []) {
      const [, kind] =
        /\/(drawing|vmlDrawing|chart|comments|table)$/.exec(attributeOf(one, 'Type') ?? '') ?? [];
      const part = partAt(from, attributeOf(one, 'Target') ?? '');
      if (!kind || !this.has(part)) continue;
      const overrides = (await this.text(TYPES)).match(elements('Override')) ?? [];
      const override = overrides.find((other) => attributeOf(other, 'PartName') === `/${part}`) ?? '';
      const type = attributeOf(override, 'ContentType') ?? `${OFFICE_TYPE}.${kind}`;
      const copy = await this.add(part, type, await this.text(part));
      if (kind === 'table') await this.change(copy, (table) => renamedTable(table, 1000 + overrides.length));
      if (kind !== 'chart') await this.copyRelated(part, copy);
      else if (this.has(relationsPartOf(part)))
        this.set(relationsPartOf(copy), await this.relationsText(part));
      xml = xml.replace(one, () => withAttribute(one, 'Target', `/${copy}`));
    }
    this.set(relationsPartOf(to), xml);
  }
}

function renamedTable(xml: string, id: number): string {
  return xml.replace(/<table\s[^>]*>/, (tag) => {
    const name = `${attributeOf(tag, 'displayName')}_${id}`;
    return withAttribute(withAttribute(withAttribute(tag, 'id', id), 'name', name), 'displayName', name);
  });
}
