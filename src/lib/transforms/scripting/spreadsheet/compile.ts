// Turns a formula into a function of a row.
import { textFormatter, valueConverter } from '$lib/data/convert';
import { Decimal } from '$lib/data/decimal';
import { findField, isNumeric, isTemporal, makeField, UnknownFieldError, type Field } from '$lib/data/field';
import { roundToInteger } from '$lib/data/integer';
import { timestampMillis, timestampOf } from '$lib/data/timestamp';
import type { Row, Value } from '$lib/data/value';
import { CodeError } from '$lib/formats/script/code-error';
import type { Compiled } from '../calculations';
import { Tokens, type Token } from '../tokens';
import {
  asNumber,
  asText,
  CellError,
  compareCells,
  ERRORS,
  fail,
  finite,
  instantOfSerial,
  NA,
  serialOfInstant,
  type Cell,
} from './cells';
import { DATES } from './dates';
import { COMPARISONS, LOGIC } from './logic';
import { divide, multiply, NUMBERS, power } from './numbers';
import { attempt, type SheetFunctions, type Term } from './terms';
import { TEXTS } from './texts';

export const SHEET_FUNCTIONS: SheetFunctions = { ...LOGIC, ...NUMBERS, ...DATES, ...TEXTS };

export interface FormulaScope {
  readonly fields: readonly Field[];
  /** More names for fields, in lower case. */
  readonly aliases?: ReadonlyMap<string, number>;
  readonly nullIsNa?: boolean;
  /** In place of fields: what [0], [1] and so on stand for. */
  readonly terms?: readonly Term[];
}

const TOKEN =
  /(?<space>\s+)|(?<number>(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?)|(?<text>"(?:[^"]|"")*")|(?<field>\[[^\]]*\])|(?<error>#[A-Z/0]+[!?]?)|(?<name>[a-z_][\w.]*)|(?<mark><>|[<>]=?|[-+*/^&=%(),;:{}])/iy;

type Operator = (a: Cell, b: Cell) => Cell;
const onNumbers =
  (operate: (a: number, b: number) => number): Operator =>
  (a, b) =>
    finite(operate(asNumber(a), asNumber(b)));

/** From the loosest. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  Object.fromEntries(
    Object.entries(COMPARISONS).map(([mark, holds]) => [
      mark,
      (a: Cell, b: Cell) => holds(compareCells(a, b)),
    ]),
  ),
  { '&': (a, b) => asText(a) + asText(b) },
  { '+': onNumbers((a, b) => a + b), '-': onNumbers((a, b) => a - b) },
  { '*': onNumbers(multiply), '/': onNumbers(divide) },
  { '^': onNumbers(power) },
];
const POWER_LEVEL = LEVELS.length - 1;

function cellReader(field: Field): (value: Value) => Cell {
  if (field.type === 'Date') return (value) => serialOfInstant(value as number);
  if (field.type === 'Timestamp') return (value) => serialOfInstant(timestampMillis(value as bigint));
  if (field.type === 'Boolean') return Boolean;
  if (!isNumeric(field.type)) return textFormatter(field);
  return (value) => finite(value instanceof Decimal ? value.toNumber() : Number(value));
}

class FormulaParser {
  readonly reads = new Set<number>();
  private readonly tokens: Tokens;

  constructor(
    source: string,
    private readonly scope: FormulaScope,
  ) {
    this.tokens = new Tokens(source, TOKEN);
  }

  formula(): Term {
    const { text, start } = this.tokens.peek();
    if (text === '=') throw new CodeError('A formula is written without the = before it', start);
    const term = this.operation();
    this.tokens.expect('');
    return term;
  }

  private operation(level = 0): Term {
    if (level > POWER_LEVEL) return this.tokens.nested(() => this.percentage());
    let term = this.operation(level + 1);
    for (let mark; (mark = this.tokens.take(...Object.keys(LEVELS[level])));) {
      const [left, right, operate] = [term, this.operation(level + 1), LEVELS[level][mark.text]];
      term = { value: (row) => operate(left.value(row), right.value(row)) };
    }
    return term;
  }

  private percentage(): Term {
    let term = this.primary();
    while (this.tokens.take('%')) {
      const whole = term;
      term = { value: (row) => asNumber(whole.value(row)) / 100 };
    }
    return term;
  }

  private primary(): Term {
    const { tokens } = this;
    // As in Hop, -2^2 is -4.
    if (tokens.take('-')) {
      const operand = this.operation(POWER_LEVEL);
      return { value: (row) => 0 - asNumber(operand.value(row)) };
    }
    if (tokens.take('+')) return this.operation(POWER_LEVEL);
    if (tokens.take('(')) {
      const inner = this.operation();
      tokens.expect(')');
      return inner;
    }
    if (tokens.take('{')) return this.array();
    if (tokens.peek().kind === 'field') return this.fields();
    if (tokens.peek().kind === 'name' && tokens.peek(1).text === '(') return this.call(tokens.next());
    const error = ERRORS.find(({ text }) => tokens.take(text));
    if (error) return { value: () => fail(error) };
    const constant = this.constant();
    return { value: () => constant };
  }

  private constant(): Cell {
    const { tokens } = this;
    const { kind, text, start } = tokens.peek();
    if (tokens.take('-')) return -Number(this.constant());
    if (kind === 'name' && !/^(true|false)$/i.test(text))
      throw new CodeError(
        `'${text}' means nothing here. Write a field as [${text}], and text as "${text}"`,
        start,
      );
    if (!['name', 'number', 'text'].includes(kind)) throw tokens.unexpected('a value');
    tokens.next();
    if (kind === 'number' && !Number.isFinite(Number(text)))
      throw new CodeError(`${text} is too large`, start);
    return kind === 'text'
      ? text.slice(1, -1).replaceAll('""', '"')
      : kind === 'number'
        ? Number(text)
        : text.length === 4;
  }

  private array(): Term {
    const lines = [[this.constant()]];
    for (let mark; (mark = this.tokens.take(',', ';'));) {
      if (mark.text === ';') lines.push([]);
      lines.at(-1)!.push(this.constant());
    }
    this.tokens.expect('}');
    return { value: () => lines[0][0], cells: () => lines };
  }

  /** In Hop the fields that a formula names lie side by side, so a range of them is its two ends. */
  private fields(): Term {
    const given = this.scope.terms?.[Number(this.tokens.peek().text.slice(1, -1))];
    if (given && this.tokens.next()) return given;
    const values = [this.field()];
    while (this.tokens.take(':')) values.push(this.field());
    return { value: values[0], cells: (row) => [values.map((value) => value(row))] };
  }

  private field(): Term['value'] {
    if (this.tokens.peek().kind !== 'field') throw this.tokens.unexpected('a field');
    const { fields, aliases, nullIsNa } = this.scope;
    const name = this.tokens.next().text.slice(1, -1);
    const index = aliases?.get(name.toLowerCase()) ?? findField(fields, name);
    if (index < 0) throw new UnknownFieldError(name, fields);
    this.reads.add(index);
    const read = cellReader(fields[index]);
    return (row) => (row[index] !== null ? read(row[index]) : nullIsNa ? fail(NA) : null);
  }

  private call({ text, start }: Token): Term {
    const { tokens } = this;
    const name = text.toUpperCase().replace(/^_XLFN\./, '');
    if (!Object.hasOwn(SHEET_FUNCTIONS, name))
      throw new CodeError(`The function ${name} is not supported`, start);
    tokens.expect('(');
    const missing: Term = { value: () => null, isMissing: true };
    const terms = tokens.list(')', () => (/^[,)]$/.test(tokens.peek().text) ? missing : this.operation()));
    const { parameters, compile } = SHEET_FUNCTIONS[name];
    const kinds = parameters.split(', ').filter(Boolean);
    const isTooMany = terms.length > kinds.length && !parameters.endsWith('…');
    if (isTooMany || terms.length < kinds.filter((kind) => !kind.endsWith('?')).length)
      throw new CodeError(
        `${name}(${parameters}) cannot take ${terms.length} argument${terms.length === 1 ? '' : 's'}`,
        start,
      );
    const compiled = compile(terms);
    return typeof compiled === 'function' ? { value: compiled } : compiled;
  }
}

export function parseFormula(source: string, scope: FormulaScope): Term {
  return new FormulaParser(source, scope).formula();
}

export function checkFormula(source: string, fields: readonly Field[]): void {
  parseFormula(source, { fields });
}

function numberWriter({ type }: Field): ((value: number) => Value) | undefined {
  if (type === 'Number') return (value) => value;
  if (type === 'Integer') return roundToInteger;
  if (type === 'BigNumber') return Decimal.fromNumber;
  if (!isTemporal(type)) return undefined;
  return (value) => {
    const instant = instantOfSerial(value);
    return instant === null || type === 'Date' ? instant : timestampOf(instant);
  };
}

/** An error value gives null. So does a number for a field that is no number or date, and `onLost` is told. */
export function compileFormula(
  source: string,
  scope: FormulaScope,
  target: Field,
  onLost: () => void = () => {},
): Compiled {
  const parser = new FormulaParser(source, scope);
  const term = parser.formula();
  const fromNumber = numberWriter(target);
  const fromText = valueConverter(makeField('', 'String'), target);
  const fromBoolean = target.type === 'String' ? String : valueConverter(makeField('', 'Boolean'), target);
  function evaluate(row: Row): Value {
    const cell = attempt(term, row);
    if (cell instanceof CellError) return null;
    if (typeof cell === 'string') return fromText(cell);
    if (typeof cell === 'boolean') return fromBoolean(cell);
    if (!fromNumber && cell !== null) onLost();
    return fromNumber ? fromNumber(cell ?? 0) : null;
  }
  return { reads: parser.reads, evaluate };
}
