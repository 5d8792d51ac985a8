// Works out every formula of an xlsx file, and stores the results for programs that do not calculate.
import { UserError } from '$lib/data/errors';
import { cellName, columnName, columnOf, DateCell, ErrorCell, placeOf, serialOf, type Cell } from './cells';
import {
  attributeOf,
  contentOf,
  elements,
  escaped,
  unescaped,
  withAttribute,
  withContent,
  type Calculator,
  type Result,
} from './draft';
import { replacedAreas } from './references';
import { indexOf } from './xlsx-index';
import type { XlsxParts } from './xlsx-parts';
import { openXlsx } from './xlsx-reader';

const MAX_CHAIN = 200;

interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly xml: string;
  readonly rows: (readonly (Cell | undefined)[])[];
  /** By cell name. */
  readonly formulas: Map<string, string>;
  readonly results: Map<string, Result | UserError>;
}

/** A shared formula is written once, and moves with each cell that has it as a copied one does. */
function formulasIn(xml: string): Map<string, string> {
  const formulas = new Map<string, string>();
  const shared = new Map<string | undefined, string>();
  for (const [cell] of xml.matchAll(elements('c'))) {
    const [element] = (cell.includes('<f') && cell.match(elements('f'))) || [];
    const name = element && attributeOf(cell, 'r');
    if (!name || attributeOf(element, 't') === 'array') continue;
    const [own, group] = [unescaped(contentOf(element)), attributeOf(element, 'si')];
    if (own) shared.set(group, name);
    const [to, from] = [placeOf(name), placeOf(shared.get(group) ?? name)];
    const moved = (step: string): string => {
      if (step[0] === '$') return step;
      return /\d/.test(step)
        ? String(Number(step) + to.row - from.row)
        : columnName(columnOf(step) + to.column - from.column);
    };
    const copied = (): string =>
      replacedAreas(
        formulas.get(shared.get(group)!) ?? '',
        (area, _, prefix) => prefix + area.replace(/\$?([A-Z]+|\d+)/gi, moved),
      );
    formulas.set(name, own || copied());
  }
  return formulas;
}

export async function storeResults(parts: XlsxParts, calculator: Calculator): Promise<void> {
  const archive = await parts.asPackage();
  const [{ sheets: listed, from1904 }, workbook] = [await indexOf(archive), await openXlsx(archive)];
  const sheets: Sheet[] = [];
  for (const [at, { name, part }] of listed.entries()) {
    const xml = await parts.text(part);
    const rows: Sheet['rows'] = [];
    for await (const some of workbook.rows(at)) for (const { index, cells } of some) rows[index] = cells;
    sheets.push({ name, part, xml, rows, formulas: formulasIn(xml), results: new Map() });
  }

  function valueAt(sheet: Sheet, row: number, column: number, depth: number): Result {
    const name = cellName(row, column);
    const cell = sheet.formulas.has(name)
      ? resultAt(sheet, name, depth + 1)
      : (sheet.rows[row]?.[column] ?? null);
    if (cell instanceof UserError) throw cell;
    return cell instanceof DateCell ? serialOf(cell, from1904) : cell;
  }

  function valuesIn(own: Sheet, area: string, named: string | undefined, depth: number): Result[][] {
    const sheet = named ? sheets.find(({ name }) => name.toLowerCase() === named.toLowerCase()) : own;
    if (!sheet) return [[new ErrorCell('#REF!')]];
    const [first, last = first] = area.replaceAll('$', '').split(':');
    const span = (start: number, end: number): number[] =>
      Array.from({ length: Math.abs(end - start) + 1 }, (_, at) => Math.min(start, end) + at);
    const rowOf = (name: string, otherwise: number): number => Number(/\d+/.exec(name)?.[0] ?? otherwise) - 1;
    const columns =
      columnOf(first) < 0
        ? span(0, sheet.rows[rowOf(first, 1)]?.length ?? 0)
        : span(columnOf(first), columnOf(last));
    return span(rowOf(first, 1), rowOf(last, sheet.rows.length || 1)).map((row) =>
      columns.map((column) => valueAt(sheet, row, column, depth)),
    );
  }

  function resultAt(sheet: Sheet, name: string, depth: number): Result | UserError {
    if (sheet.results.has(name)) return sheet.results.get(name)!;
    if (depth > MAX_CHAIN) return new UserError('It depends on too long a chain of others');
    sheet.results.set(name, new UserError('It depends on itself'));
    try {
      const areas: (() => Result[][])[] = [];
      const formula = replacedAreas(
        sheet.formulas.get(name)!,
        (area, named) => `[${areas.push(() => valuesIn(sheet, area, named, depth)) - 1}]`,
      );
      sheet.results.set(name, calculator.calculate(formula, areas));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      sheet.results.set(name, error);
    }
    return sheet.results.get(name)!;
  }

  for (const sheet of sheets) {
    for (const name of sheet.formulas.keys()) {
      await calculator.checkpoint();
      const result = resultAt(sheet, name, 0);
      if (result instanceof UserError)
        calculator.passedOver(`cell ${name} of sheet '${sheet.name}'`, result.message);
    }
    const stored = (cell: string): string => {
      const result = cell.includes('<f') ? sheet.results.get(attributeOf(cell, 'r') ?? '') : undefined;
      return result === undefined ? cell : withResult(cell, result);
    };
    if (sheet.formulas.size > 0) parts.set(sheet.part, sheet.xml.replace(elements('c'), stored));
  }
}

function withResult(cell: string, result: Result | UserError): string {
  const holding = (type: string | undefined, value: string): string =>
    withAttribute(withContent(cell, cell.match(elements('f'))![0] + value), 't', type);
  if (result instanceof UserError) return holding(undefined, '');
  if (result instanceof ErrorCell) return holding('e', `<v>${result.code}</v>`);
  if (typeof result === 'string') return holding('str', `<v>${escaped(result)}</v>`);
  return holding(typeof result === 'boolean' ? 'b' : undefined, `<v>${Number(result)}</v>`);
}
