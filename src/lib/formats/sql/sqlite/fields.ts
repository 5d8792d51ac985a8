// The field of a result's column: by its declared type, else by its values, else by the look of its expression.
import { makeField, type Field } from '$lib/data/field';
import { decimalField, integerField, textField, timestampField } from '../field-types';
import { tokensOf } from '../statements';
import type { Cell, DeclaredColumn } from './driver';

const INTEGER_FUNCTIONS = /^(count|length|instr|unicode|unixepoch|row_number|rank|dense_rank|exists|\d)$/;
const TEXT_FUNCTIONS =
  /^(upper|lower|[lr]?trim|substr(ing)?|replace|printf|format|concat(_ws)?|group_concat|string_agg|hex|quote|char|typeof|date|time|datetime|strftime|'.*)$/s;

export function fieldsOf(sql: string, columns: readonly DeclaredColumn[], rows: readonly Cell[][]): Field[] {
  return columns.map(({ name, type }, index) => {
    const cells = (): Cell[] => rows.map((row) => row[index]).filter((cell) => cell !== null);
    return (
      declaredField(name, type) ??
      sampledField(name, cells(), type) ??
      (type ? undefined : declaredField(name, expressionType(sql, index, columns.length))) ??
      makeField(name, 'Number')
    );
  });
}

export function isDeclared({ name, type }: DeclaredColumn): boolean {
  return !!declaredField(name, type);
}

function declaredField(name: string, declared: string): Field | undefined {
  const [type, digits, scale = '0'] = declared.toUpperCase().split(/\s*[(,)]\s*/);
  if (/^(DECIMAL|NUMERIC)[_ ]TEXT$/.test(type)) return decimalField(name);
  if (/^(DECIMAL|NUMERIC)$/.test(type) && +digits > 0) return decimalField(name, +digits, +scale);
  if (/^(BIGINT|INT8|UNSIGNED BIG INT)\b/.test(type)) return makeField(name, 'Integer', { length: 16 });
  if (/\b(TINY|SMALL|MEDIUM)?INT(\d|EGER)?\b/.test(type))
    return integerField(name, type === 'TINYINT' ? 1 : /^(SMALLINT|INT2)$/.test(type) ? 2 : 4);
  if (/CHAR|TEXT|CLOB/.test(type)) return textField(name);
  if (/BLOB|BINARY|BYTEA/.test(type)) return makeField(name, 'Binary');
  if (/REAL|FLOA|DOUB/.test(type)) return makeField(name, 'Number');
  if (type.startsWith('TIMESTAMP')) return timestampField(name);
  if (type === 'DATE' || type === 'DATETIME') return makeField(name, 'Date');
  if (type === 'BOOLEAN') return makeField(name, 'Boolean');
  return type === 'JSON' || type === 'UUID' ? makeField(name, type) : undefined;
}

function sampledField(name: string, cells: readonly Cell[], declared: string): Field | undefined {
  if (cells.length === 0) return undefined;
  if (cells.some((cell) => cell instanceof Uint8Array)) return makeField(name, 'Binary');
  if (cells.some((cell) => typeof cell === 'string')) return textField(name);
  const integers = cells.filter((cell) => typeof cell === 'bigint');
  const fit = (bits: number): boolean => integers.every((cell) => BigInt.asIntN(bits, cell) === cell);
  // Such a column stores 2.0 as 2, so whole numbers say nothing about the rest.
  const hasFractions = integers.length < cells.length || /^(NUMERIC|DECIMAL|NUMBER|MONEY)/i.test(declared);
  if (hasFractions) return makeField(name, fit(54) ? 'Number' : 'BigNumber');
  return integerField(name, fit(32) ? 4 : 8);
}

/** For a query that has given no value to go by. Empty where its words do not tell. */
function expressionType(sql: string, index: number, count: number): string {
  const items = selectedItems(sql);
  const words = items.length === count ? items[index] : [];
  const [first = '', second = ''] = words;
  if (first === 'cast')
    return words[words.lastIndexOf('as', words.lastIndexOf(')')) + 1].replace('numeric', '');
  const isText = TEXT_FUNCTIONS.test(first) && (second === '(' || first[0] === "'");
  if (isText || words.join('').includes('||')) return 'TEXT';
  const isWhole = INTEGER_FUNCTIONS.test(first) && !words.some((word) => '.+-/'.includes(word));
  return isWhole && (second === '(' || /\d/.test(first)) ? 'INTEGER' : '';
}

/** The words of each expression of the outermost SELECT. */
function selectedItems(sql: string): string[][] {
  const items: string[][] = [];
  let depth = 0;
  for (const [token] of tokensOf(sql, 'sqlite')) {
    const word = token.toLowerCase();
    if (depth === 0 && items.length > 0 && /^(from|where|union|except|intersect|order)$/.test(word)) break;
    if (depth === 0 && word === (items.length === 0 ? 'select' : ',')) items.push([]);
    else if (word !== 'distinct') items.at(-1)?.push(word);
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
  }
  return items;
}
