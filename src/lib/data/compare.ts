import { valueConverter } from './convert';
import { Decimal } from './decimal';
import type { Field } from './field';
import { addressNumber } from './identifiers';
import { readJson, type JsonTree } from './json-text';
import type { Value } from './value';
import { valueOptions } from './value-options';
import { trimText } from './whitespace';

export interface CompareOptions {
  readonly ignoreCase?: boolean;
  /** Orders text as a dictionary does. 0 heeds letters, 1 accents too, 2 case too, and 3 every difference. */
  readonly collatorStrength?: number;
}

export type Comparator<T = Value> = (a: T, b: T) => number;

/** Whether Hop takes a value as null, which an empty String is unless the two are set to differ. */
export function isNullValue(value: Value): boolean {
  return value === null || (value === '' && !valueOptions().emptyDiffersFromNull);
}

function natural<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Java's order: -0 is below 0, and NaN is above everything and equal to itself. */
export function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? natural(1 / a, 1 / b) : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function foldCharacter(character: string): string {
  const upper = character.toUpperCase();
  // Java maps one character to one, so ß stays as it is.
  return (upper.length === character.length ? upper : character).toLowerCase().slice(0, character.length);
}

/** Texts that are equal but for case fold to the same, and the folded texts sort as Java sorts them. */
export function foldCase(text: string): string {
  return /[^\0-\x7f]/.test(text) ? Array.from(text, foldCharacter).join('') : text.toLowerCase();
}

const SENSITIVITIES = ['base', 'accent', 'variant'] as const;

function collation(strength: number): Comparator<string> {
  const letters = new Intl.Collator('en-US', { sensitivity: 'base' });
  const all = new Intl.Collator('en-US', { sensitivity: SENSITIVITIES[strength] ?? 'variant' });
  // To Java's collator, spaces and hyphens weigh only as much as accents.
  const bare = (text: string): string => text.replace(/[\s\p{Pd}]/gu, '');
  return (a, b) => {
    const order = letters.compare(bare(a), bare(b));
    if (order !== 0 || strength === 0) return order;
    return (
      natural(a.length - bare(a).length, b.length - bare(b).length) ||
      all.compare(a, b) ||
      (strength > 2 ? natural(a, b) : 0)
    );
  };
}

function textOrder({ ignoreCase, collatorStrength }: CompareOptions): Comparator<string> {
  if (collatorStrength !== undefined) return collation(collatorStrength);
  return ignoreCase ? (a, b) => natural(foldCase(a), foldCase(b)) : natural;
}

function compareLists<T>(a: ArrayLike<T>, b: ArrayLike<T>, compare: Comparator<T>): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = compare(a[index], b[index]);
    if (order !== 0) return order;
  }
  return natural(a.length, b.length);
}

// Java compares the two halves of a UUID as signed numbers.
function uuidHalves(uuid: string): bigint[] {
  const number = BigInt(`0x${uuid.replaceAll('-', '')}`);
  return [BigInt.asIntN(64, number >> 64n), BigInt.asIntN(64, number)];
}

const JSON_KINDS = ['null', 'string', 'number', 'boolean', 'array', 'object'] as const;

function jsonKind(tree: JsonTree): (typeof JSON_KINDS)[number] {
  if (typeof tree !== 'string') return Array.isArray(tree) ? 'array' : 'object';
  return tree === 'null' ? 'null' : tree[0] === '"' ? 'string' : /^[tf]/.test(tree) ? 'boolean' : 'number';
}

function compareJson(a: JsonTree, b: JsonTree): number {
  const kind = jsonKind(a);
  if (kind !== jsonKind(b)) return natural(JSON_KINDS.indexOf(kind), JSON_KINDS.indexOf(jsonKind(b)));
  if (kind === 'number') return Decimal.parse(a as string).compare(Decimal.parse(b as string));
  if (typeof a === 'string') return natural(JSON.parse(a), JSON.parse(b as string));
  const items = (tree: JsonTree): JsonTree[] =>
    tree instanceof Map ? [...tree].sort(([x], [y]) => natural(x, y)) : (tree as JsonTree[]);
  const [left, right] = [items(a), items(b)];
  return natural(left.length, right.length) || compareLists(left, right, compareJson);
}

/** For values that are not null. */
function orderWithinType({ type, trim }: Field, options: CompareOptions): Comparator<never> {
  switch (type) {
    case 'String': {
      const order = textOrder(options);
      return !trim || trim === 'none' ? order : (a, b) => order(trimText(a, trim), trimText(b, trim));
    }
    case 'Number':
      return compareDoubles;
    case 'BigNumber':
      return (a: Decimal, b) => a.compare(b);
    case 'Binary':
    case 'Serializable':
    case 'Avro Record':
      return (a: Uint8Array, b) => compareLists(a, b, natural);
    case 'JSON':
      return (a, b) => compareJson(readJson(a), readJson(b));
    case 'UUID':
      return (a, b) => compareLists(uuidHalves(a), uuidHalves(b), natural);
    case 'Internet Address':
      return (a, b) => natural(addressNumber(a), addressNumber(b));
    default:
      return natural;
  }
}

/** The field whose type and trimming a comparison uses: the first, unless it is an Integer against a Number. */
export function comparedAs(a: Field, b: Field): Field {
  return a.type === 'Integer' && b.type === 'Number' ? b : a;
}

/** Orders a value of `a` against one of `b`, with nulls first. Throws `ValueError` if one cannot be converted. */
export function valueComparator(a: Field, b: Field, options: CompareOptions = {}): Comparator {
  const common = comparedAs(a, b);
  const order = orderWithinType(common, options) as Comparator;
  const compare: Comparator = (x, y) => {
    const [xIsNull, yIsNull] = [isNullValue(x), isNullValue(y)];
    return xIsNull || yIsNull ? Number(yIsNull) - Number(xIsNull) : order(x, y);
  };
  if (a.type === b.type) return compare;
  const convert = valueConverter(common === a ? b : a, common);
  return common === a ? (x, y) => compare(x, convert(y)) : (x, y) => compare(convert(x), y);
}
