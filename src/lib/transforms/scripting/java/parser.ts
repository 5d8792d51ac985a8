// Reads a Java expression, checks its types, and turns it into a function of a row.
import { ValueError } from '$lib/data/errors';
import { CodeError } from '$lib/formats/script/code-error';
import { Tokens, type Token } from '../tokens';
import { classNamed, membersOf } from './classes';
import { literal } from './literals';
import { memberCall, type Member } from './members';
import { binary, cast, conditional, unary } from './operators';
import { converted, fits, isPrimitive, isSubclass, notNull, type JavaType, type Typed } from './types';

export interface JavaScope {
  variable(name: string): Typed | undefined;
  /** For a name that is neither a variable nor a class. */
  unknown(name: string, start: number): Error;
  /** Members of `System` that depend on the run. */
  readonly system: readonly Member[];
}

const DIGITS = String.raw`\d[\d_]*`;
const EXPONENT = String.raw`[eE][+-]?\d+`;
const TOKEN = new RegExp(
  [
    String.raw`(?<space>\s+|//.*|/\*[^]*?\*/)`,
    String.raw`(?<fraction>(?:${DIGITS}\.\d*|\.${DIGITS})(?:${EXPONENT})?[dfDF]?|${DIGITS}(?:${EXPONENT}[dfDF]?|[dfDF]))`,
    String.raw`(?<whole>(?:0[xX][\da-fA-F][\da-fA-F_]*|0[bB][01][01_]*|${DIGITS})[lL]?)`,
    String.raw`(?<text>"(?:[^"\\\n]|\\.)*")|(?<character>'(?:[^'\\\n]|\\.)*')`,
    String.raw`(?<name>[\p{L}_$][\p{L}\p{N}_$]*)`,
    String.raw`(?<mark>>>>|<<|>>|->|\+\+|--|[<>=!]=|&&|\|\||[-+*/%<>!~&|^?:.,;=()\[\]{}])`,
  ].join('|'),
  'uy',
);

/** From the loosest. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >= instanceof', '<< >> >>>', '+ -', '* / %'].map(
  (marks) => marks.split(' '),
);

function fitting(result: Typed | undefined, { text, start }: Token, ...operands: Typed[]): Typed {
  if (result) return result;
  throw new CodeError(
    `${text} cannot be applied to ${operands.map(({ type }) => type).join(' and ')}`,
    start,
  );
}

function unsupported(name: string, start: number): CodeError {
  return new CodeError(
    `${name} is not supported: Sluice has no Java, only its most used classes and methods`,
    start,
  );
}

export function parseJava(source: string, scope: JavaScope): Typed {
  return new JavaParser(new Tokens(source, TOKEN), scope).whole();
}

class JavaParser {
  constructor(
    private readonly tokens: Tokens,
    private readonly scope: JavaScope,
  ) {}

  whole(): Typed {
    const result = this.expression();
    this.tokens.take(';');
    this.tokens.expect('');
    return result;
  }

  private expression(): Typed {
    const test = this.operation(0);
    const mark = this.tokens.take('?');
    if (!mark) return test;
    const yes = this.tokens.nested(() => this.expression());
    this.tokens.expect(':');
    return fitting(
      conditional(
        test,
        yes,
        this.tokens.nested(() => this.expression()),
      ),
      mark,
      test,
    );
  }

  private operation(level: number): Typed {
    if (level === LEVELS.length) return this.prefixed();
    let left = this.operation(level + 1);
    for (let mark; (mark = this.tokens.take(...LEVELS[level]));) {
      if (mark.text === 'instanceof') {
        const [{ value }, type] = [converted(left, 'Object'), this.typeName()];
        left = { type: 'boolean', value: (row) => isSubclass(value(row)?.type, type) };
      } else {
        const right = this.operation(level + 1);
        left = fitting(binary(mark.text, left, right), mark, left, right);
      }
    }
    return left;
  }

  private prefixed(): Typed {
    const { tokens } = this;
    const isCast = this.isAtCast();
    const mark = isCast ? tokens.next() : tokens.take('+', '-', '!', '~');
    if (!mark) return tokens.nested(() => this.suffixed(this.primary()));
    const type = isCast ? this.typeName() : '';
    if (isCast) tokens.expect(')');
    const operand = tokens.nested(() => this.prefixed());
    if (!isCast) return fitting(unary(mark.text, operand), mark, operand);
    return fitting(cast(type, operand), { ...mark, text: `The cast to ${type}` }, operand);
  }

  /** The names, between dots, that begin so many tokens ahead. */
  private namesAhead(from: number): string[] {
    const names: string[] = [];
    for (let at = from; this.tokens.peek(at).kind === 'name'; at += 2) {
      names.push(this.tokens.peek(at).text);
      if (this.tokens.peek(at + 1).text !== '.') break;
    }
    return names;
  }

  private isAtCast(): boolean {
    if (this.tokens.peek().text !== '(') return false;
    const names = this.namesAhead(1);
    const [close, after] = [this.tokens.peek(2 * names.length), this.tokens.peek(2 * names.length + 1)];
    if (names.length === 0 || close.text !== ')') return false;
    const isOperandNext =
      (after.kind !== 'mark' && after.kind !== 'end' && after.text !== 'instanceof') ||
      /^[(!~]$/.test(after.text);
    return isPrimitive(names.join('.')) || isOperandNext;
  }

  private skipNames(count: number): void {
    for (let token = 1; token < 2 * count; token++) this.tokens.next();
  }

  private typeName(): JavaType {
    const { start } = this.tokens.peek();
    const names = this.namesAhead(0);
    if (names.length === 0) throw this.tokens.unexpected('a type');
    const name = names.join('.');
    const type = isPrimitive(name) ? name : classNamed(name);
    if (!type) throw unsupported(`The class ${name}`, start);
    this.skipNames(names.length);
    return type;
  }

  private primary(): Typed {
    const { tokens } = this;
    const token = tokens.peek();
    if (tokens.take('(')) {
      const inner = this.expression();
      tokens.expect(')');
      return inner;
    }
    if (tokens.take('new')) return this.made(token);
    const plain = literal(token) ?? (token.kind === 'name' ? this.scope.variable(token.text) : undefined);
    if (plain) return tokens.next() && plain;
    const names = this.namesAhead(0);
    if (names.length === 0) throw tokens.unexpected('a value');
    for (let count = names.length - 1; count > 0; count--) {
      const type = classNamed(names.slice(0, count).join('.'));
      if (!type) continue;
      this.skipNames(count);
      tokens.expect('.');
      return this.member(type, tokens.next());
    }
    const isClass =
      (names.length > 1 && names.slice(0, -1).some((name) => /^[A-Z][a-z]/.test(name))) ||
      tokens.peek(1).text === '(';
    throw isClass ? unsupported(names.join('.'), token.start) : this.scope.unknown(token.text, token.start);
  }

  private made(token: Token): Typed {
    const type = this.typeName();
    if (!this.tokens.take('[')) return this.member(type, token);
    this.tokens.expect(']');
    this.tokens.expect('{');
    const items = this.tokens.list('}', () => this.expression());
    const values = items.map((item) =>
      fitting(
        fits(item.type, type, true) ? converted(item, type) : undefined,
        { ...token, text: `${type}[]` },
        item,
      ),
    );
    return { type: `${type}[]`, value: (row) => values.map(({ value }) => value(row)) };
  }

  private suffixed(start: Typed): Typed {
    let target = start;
    for (let mark; (mark = this.tokens.take('.', '['));) {
      const isArray = target.type.endsWith('[]');
      const { value } = target;
      if (mark.text === '[') target = this.element(target, mark);
      else if (isArray && this.tokens.take('length'))
        target = { type: 'int', value: (row) => notNull(value(row)).length };
      else if (isPrimitive(target.type))
        throw new CodeError(`A value of the type ${target.type} has no methods`, mark.start);
      else target = this.member(target.type, this.tokens.next(), target);
    }
    return target;
  }

  private element(array: Typed, mark: Token): Typed {
    const index = this.expression();
    this.tokens.expect(']');
    const indexOf = fitting(
      array.type.endsWith('[]') && fits(index.type, 'int', true) ? converted(index, 'int') : undefined,
      mark,
      array,
      index,
    ).value;
    const type = array.type.slice(0, -2);
    return {
      type,
      value(row) {
        const [items, at] = [notNull(array.value(row)), indexOf(row)];
        if (at < 0 || at >= items.length)
          throw new ValueError(`There is no element ${at} in an array of ${items.length}`);
        return type === 'byte' ? (items[at] << 24) >> 24 : items[at];
      },
    };
  }

  private member(owner: JavaType, { text: name, start }: Token, instance?: Typed): Typed {
    const given = this.tokens.take('(') && this.tokens.list(')', () => this.expression());
    const allMembersOf = (type: JavaType): readonly Member[] =>
      type === 'System' ? [...membersOf(type), ...this.scope.system] : membersOf(type);
    const result =
      memberCall(allMembersOf, owner, name, given, instance) ?? memberCall(allMembersOf, owner, name, given);
    if (result) return result;
    const label = name === 'new' ? `new ${owner}` : `${owner}.${name}`;
    const types = given ? `(${given.map(({ type }) => type).join(', ')})` : '';
    const forms = allMembersOf(owner).flatMap((member) =>
      member.name === name && member.parameters
        ? [`(${member.parameters.join(', ').replaceAll('?', '')})`]
        : [],
    );
    throw forms.length > 0
      ? new CodeError(`${label} takes ${forms.join(' or ')}, not ${types || 'nothing'}`, start)
      : unsupported(label + types, start);
  }
}
