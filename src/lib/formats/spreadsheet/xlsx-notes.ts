// Links and comments, which an xlsx sheet keeps apart from its cells.
import { cellName, type Place } from './cells';
import { appended, attributeOf, elements, escaped } from './draft';
import { MAIN, OFFICE_TYPE, PROLOGUE, RELATIONS, type XlsxParts } from './xlsx-parts';

export interface Note extends Place {
  readonly text: string;
  readonly author?: string;
}

/** The order that Excel insists on, after the cells. */
const LATER_ELEMENTS = (
  'sheetProtection protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells ' +
  'phoneticPr conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter ' +
  'rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing ' +
  'legacyDrawingHF picture oleObjects controls webPublishItems tableParts extLst'
).split(' ');

/** Puts an element in its place in `tail`, which is what follows a sheet's cells. */
export function inserted(tail: string, name: string, element: string): string {
  const later = LATER_ELEMENTS.slice(LATER_ELEMENTS.indexOf(name) + 1).join('|');
  // What a custom view holds has the same names as the sheet's own elements.
  const outer = tail.replace(elements('customSheetView'), (one) => ' '.repeat(one.length));
  const at = outer.search(`<(${later}|mc:AlternateContent)[\\s/>]|</worksheet>`);
  return tail.slice(0, at) + element + tail.slice(at);
}

/** One that is not an address is a place in the workbook, such as `Sheet2!A1`. */
export function isPlaceInWorkbook(link: string): boolean {
  return !/^[a-z][a-z\d+.-]+:/i.test(link) && /^#|!\$?[a-z]+\$?\d+(:\S+)?$/i.test(link);
}

function withoutThoseAt(xml: string, name: string, notes: readonly Note[]): string {
  const taken = new Set(notes.map(({ row, column }) => cellName(row, column)));
  return xml.replace(elements(name), (one) => (taken.has(attributeOf(one, 'ref') ?? '') ? '' : one));
}

export async function withLinks(
  parts: XlsxParts,
  sheet: string,
  tail: string,
  links: readonly Note[],
): Promise<string> {
  if (links.length === 0) return tail;
  const addresses = [...new Set(links.map(({ text }) => text))].filter((text) => !isPlaceInWorkbook(text));
  const ids = await parts.relate(
    sheet,
    'hyperlink',
    addresses.map((text) => text.replaceAll(' ', '%20')),
  );
  const idOf = new Map(addresses.map((text, at) => [text, ids[at]]));
  const xml = links.map(({ row, column, text }) => {
    const target = idOf.has(text)
      ? `xmlns:r="${RELATIONS}" r:id="${idOf.get(text)}"`
      : `location="${escaped(text.replace(/^#/, ''))}"`;
    return `<hyperlink ref="${cellName(row, column)}" ${target}/>`;
  });
  const others = tail.includes('<hyperlinks') ? tail : inserted(tail, 'hyperlinks', '<hyperlinks/>');
  return appended(withoutThoseAt(others, 'hyperlink', links), 'hyperlinks', xml.join(''));
}

const NO_COMMENTS = `${PROLOGUE}<comments xmlns="${MAIN}"><authors/><commentList/></comments>`;
const VML = 'urn:schemas-microsoft-com';
const NO_BOXES =
  `<xml xmlns:v="${VML}:vml" xmlns:o="${VML}:office:office" xmlns:x="${VML}:office:excel">` +
  '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe"/></xml>';

/** Excel shows a comment only if a box is drawn for it. */
function boxOf({ row, column }: Note): string {
  return (
    `<v:shape xmlns:v="${VML}:vml" xmlns:x="${VML}:office:excel" type="#_x0000_t202" fillcolor="#ffffe1" ` +
    'style="position:absolute;width:144pt;height:60pt;visibility:hidden">' +
    '<v:textbox/><x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>' +
    `<x:Anchor>${column + 1}, 10, ${row}, 0, ${column + 4}, 10, ${row + 4}, 0</x:Anchor>` +
    `<x:Row>${row}</x:Row><x:Column>${column}</x:Column></x:ClientData></v:shape>`
  );
}

export async function withComments(
  parts: XlsxParts,
  sheet: string,
  tail: string,
  notes: readonly Note[],
): Promise<string> {
  if (notes.length === 0) return tail;
  let [list] = await parts.related(sheet, 'comments');
  if (!list) {
    list = await parts.add('xl/comments1.xml', `${OFFICE_TYPE}.spreadsheetml.comments+xml`, NO_COMMENTS);
    await parts.relate(sheet, 'comments', [list]);
  }
  await parts.change(list, (xml) => {
    const known = xml.match(elements('author'))?.length ?? 0;
    const authors = [...new Set(notes.map(({ author = '' }) => author))];
    const comments = notes.map(
      ({ row, column, text, author = '' }) =>
        `<comment ref="${cellName(row, column)}" authorId="${known + authors.indexOf(author)}">` +
        `<text><t xml:space="preserve">${escaped(text)}</t></text></comment>`,
    );
    const named = appended(xml, 'authors', authors.map((one) => `<author>${escaped(one)}</author>`).join(''));
    return appended(withoutThoseAt(named, 'comment', notes), 'commentList', comments.join(''));
  });
  const boxes = notes.map(boxOf).join('');
  if (/<legacyDrawing\s/.test(tail)) {
    await parts.change((await parts.related(sheet, 'vmlDrawing'))[0], (xml) => appended(xml, 'xml', boxes));
    return tail;
  }
  const drawing = await parts.add(
    'xl/drawings/vmlDrawing1.vml',
    `${OFFICE_TYPE}.vmlDrawing`,
    appended(NO_BOXES, 'xml', boxes),
  );
  const [id] = await parts.relate(sheet, 'vmlDrawing', [drawing]);
  return inserted(tail, 'legacyDrawing', `<legacyDrawing xmlns:r="${RELATIONS}" r:id="${id}"/>`);
}
