// Which part of an xlsx file holds what.
import { UserError } from '$lib/data/errors';
import { isTrue, type Package } from './package';

export interface Relation {
  readonly id: string;
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string;
  readonly part: string;
}

export interface XlsxIndex {
  readonly part: string;
  readonly relations: readonly Relation[];
  readonly sheets: readonly (Relation & { readonly name: string })[];
  readonly from1904: boolean;
}

export function relationsPartOf(part: string): string {
  return part.replace(/[^/]*$/, '_rels/$&.rels');
}

export function partAt(owner: string, target: string): string {
  const steps: string[] = target.startsWith('/') ? [] : owner.split('/').slice(0, -1);
  for (const step of target.split(/[/\\]/)) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export async function relationsOf(archive: Package, part: string): Promise<Relation[]> {
  const relations: Relation[] = [];
  if (!archive.has(relationsPartOf(part))) return relations;
  await archive.scan(relationsPartOf(part), {
    open(_, { Id: id, Type: type = '', Target: target = '' }) {
      if (id) relations.push({ id, kind: type.replace(/.*\//, ''), part: partAt(part, target) });
    },
  });
  return relations;
}

export async function indexOf(archive: Package): Promise<XlsxIndex> {
  const part = (await relationsOf(archive, '')).find(({ kind }) => kind === 'officeDocument')?.part;
  if (part?.endsWith('.bin')) throw new UserError('it is a binary workbook (xlsb). Save it as xlsx');
  if (!part) throw new UserError('it is a zip file, but not a workbook');
  const relations = await relationsOf(archive, part);
  const sheets: XlsxIndex['sheets'][number][] = [];
  let from1904 = false;
  await archive.scan(part, {
    open(element, attributes) {
      if (element === 'workbookPr') from1904 ||= isTrue(attributes.date1904);
      if (element !== 'sheet') return;
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      const relation = relations.find((one) => one.id === id) ?? { id: '', kind: 'missing', part: '' };
      sheets.push({ ...relation, name: attributes.name ?? '' });
    },
  });
  if (sheets.length === 0) throw new UserError('it has no sheets');
  return { part, relations, sheets, from1904 };
}
