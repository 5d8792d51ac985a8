// Most scripts only work on text and numbers. Those compile to closures, which run several times faster than QuickJS.
// They are confined by what they cannot say: their values are primitives and short, unchanging lists of them, and they
// call only what is listed here. On anything else, a fault included, they throw, and the sandbox takes over.
import type { Globals, Loose } from '$lib/formats/script/guest/bridge';
import { regexOf } from '$lib/formats/script/java-strings';
import { idleBridge } from '$lib/formats/script/program';
import type { Script } from '$lib/formats/script/source';
import type {
  AnyNode,
  BlockStatement,
  CallExpression,
  ForStatement,
  MemberExpression,
  VariableDeclaration,
} from 'acorn';
import { numberHelpers, textHelpers } from './guest/helpers';

type Value = () => Loose;
type Step = () => 'break' | 'continue' | void;

const LONGEST = 16_384;
const MOST_TURNS = 100_000;

export function giveUp(): never {
  throw new Error('This needs the sandbox.');
}

function methods(owner: Loose, names: string): Map<string, (...values: Loose[]) => Loose> {
  return new Map(names.split(' ').map((name) => [name, owner[name]]));
}

const TEXT_METHODS = methods(
  String.prototype,
  'charAt charCodeAt concat endsWith includes indexOf lastIndexOf match padEnd padStart replace replaceAll search slice split ' +
    'startsWith substr substring toLowerCase toString toUpperCase trim trimEnd trimStart',
).set('equals', function (this: string, other: Loose) {
  return other !== null && this === String(other);
});
const NUMBER_METHODS = methods(Number.prototype, 'toFixed');
const LIST_METHODS = methods(Array.prototype, 'includes indexOf join slice');
const MATH = methods(Math, 'abs ceil floor max min round sign sqrt trunc');
const FUNCTIONS = methods(
  { ...textHelpers(idleBridge), ...numberHelpers(idleBridge), parseInt, parseFloat, isNaN, String, Number },
  'trim ltrim rtrim upper lower lpad rpad substr indexOf initCap getDigitsOnly removeDigits removeCRLF isEmpty abs ceil floor ' +
    'trunc decode isNum parseInt parseFloat isNaN String Number',
).set('replace', (text, pattern, replacement, ...more) =>
  typeof text === 'string' && more.length === 0 && replacement !== undefined
    ? regexOf(`${pattern}`).replaceAll(text, `${replacement}`)
    : text === null && more.length === 0 && replacement !== undefined
      ? null
      : giveUp(),
);
const CONSTANTS = new Map(
  Object.entries({
    undefined,
    NaN,
    CONTINUE_PIPELINE: 0,
    SKIP_PIPELINE: 1,
    ABORT_PIPELINE: -1,
    ERROR_PIPELINE: -2,
  }),
);

const limited = (value: Loose): Loose => (value?.length > LONGEST ? giveUp() : value);

const BINARY: Readonly<Record<string, (a: Value, b: Value) => Value>> = {
  '+': (a, b) => () => limited(a() + b()),
  '-': (a, b) => () => a() - b(),
  '*': (a, b) => () => a() * b(),
  '/': (a, b) => () => a() / b(),
  '%': (a, b) => () => a() % b(),
  '<': (a, b) => () => a() < b(),
  '>': (a, b) => () => a() > b(),
  '<=': (a, b) => () => a() <= b(),
  '>=': (a, b) => () => a() >= b(),
  '==': (a, b) => () => a() == b(),
  '!=': (a, b) => () => a() != b(),
  '===': (a, b) => () => a() === b(),
  '!==': (a, b) => () => a() !== b(),
  '&&': (a, b) => () => a() && b(),
  '||': (a, b) => () => a() || b(),
  '??': (a, b) => () => a() ?? b(),
};
const UNARY: Readonly<Record<string, (a: Value) => Value>> = {
  '!': (a) => () => !a(),
  '-': (a) => () => -a(),
  '+': (a) => () => +a(),
  typeof: (a) => () => typeof a(),
};

export class PlainScript {
  /** The first are those of `names`, in that order. */
  readonly variables: Loose[];
  private readonly scopes: Map<string, number>[];
  private readonly body: Step;
  private turns = 0;

  /** Throws for a script that is not plain. `names` are its lasting variables and the fields that it reads. */
  constructor(
    script: Script,
    names: readonly string[],
    private readonly globals: Globals,
  ) {
    const isTaken = (name: string): boolean =>
      name in globals || /^(undefined|NaN|Infinity|escape|unescape)$/.test(name) || FUNCTIONS.has(name);
    if (script.eachLoops.size > 0 || [...script.variables.keys()].some(isTaken)) giveUp();
    this.variables = names.map(() => undefined);
    this.scopes = [new Map(names.map((name, slot) => [name, slot]))];
    this.body = this.sequence(script.tree.body);
  }

  run(): void {
    this.turns = 0;
    this.body();
  }

  private slotOf(node: AnyNode): number | undefined {
    return node.type === 'Identifier'
      ? this.scopes.findLast((scope) => scope.has(node.name))?.get(node.name)
      : undefined;
  }

  private scoped(make: () => Step): Step {
    this.scopes.push(new Map());
    const step = make();
    this.scopes.pop();
    return step;
  }

  private sequence(nodes: readonly AnyNode[]): Step {
    const steps = nodes.map((node) => this.statement(node));
    return () => {
      for (const step of steps) {
        const jump = step();
        if (jump) return jump;
      }
    };
  }

  private statement(node: AnyNode | null | undefined): Step {
    switch (node?.type) {
      case undefined:
      case 'EmptyStatement':
        return () => {};
      case 'BlockStatement':
        return this.scoped(() => this.sequence((node as BlockStatement).body));
      case 'VariableDeclaration':
        return this.declaration(node);
      case 'IfStatement': {
        const [test, yes, no] = [
          this.value(node.test),
          this.statement(node.consequent),
          this.statement(node.alternate),
        ];
        return () => (test() ? yes() : no());
      }
      case 'ForStatement':
      case 'WhileStatement':
        return this.scoped(() => this.loop(node as ForStatement));
      case 'BreakStatement':
      case 'ContinueStatement':
        return node.label ? giveUp() : () => (node.type === 'BreakStatement' ? 'break' : 'continue');
      default: {
        const value = this.value(node!.type === 'ExpressionStatement' ? node.expression : node!);
        return () => void value();
      }
    }
  }

  private declaration({ kind, declarations }: VariableDeclaration): Step {
    const isLocal = kind !== 'var' && this.scopes.length > 1;
    const assignments = declarations.flatMap(({ id, init }) => {
      if (isLocal && id.type === 'Identifier')
        this.scopes.at(-1)!.set(id.name, this.variables.push(undefined) - 1);
      return init || isLocal ? [this.assignment(id, init ? this.value(init) : () => undefined)] : [];
    });
    return () => assignments.forEach((assign) => assign());
  }

  private loop(node: ForStatement): Step {
    const [start, test] = [this.statement(node.init), node.test ? this.value(node.test) : giveUp()];
    const [next, body] = [this.statement(node.update), this.statement(node.body)];
    return () => {
      for (start(); test() && body() !== 'break'; next()) if (++this.turns > MOST_TURNS) giveUp();
    };
  }

  private assignment(target: AnyNode, value: Value): Value {
    const [{ variables }, slot] = [this, this.slotOf(target) ?? giveUp()];
    return () => (variables[slot] = value());
  }

  private value(node: AnyNode): Value {
    switch (node.type) {
      case 'Literal': {
        const { value } = node;
        return node.regex || node.bigint ? giveUp() : () => value;
      }
      case 'TemplateLiteral':
        return node.expressions.reduce<Value>(
          (text, part, at) =>
            BINARY['+'](BINARY['+'](text, this.value(part)), () => node.quasis[at + 1].value.cooked),
          () => node.quasis[0].value.cooked,
        );
      case 'Identifier': {
        const [{ variables }, slot, constant] = [this, this.slotOf(node), CONSTANTS.get(node.name)];
        return slot !== undefined
          ? () => variables[slot]
          : CONSTANTS.has(node.name)
            ? () => constant
            : giveUp();
      }
      case 'ArrayExpression': {
        const items = node.elements.map((item) => this.value(item ?? giveUp()));
        return () => items.map((item) => item()).map((item) => (Array.isArray(item) ? giveUp() : item));
      }
      case 'BinaryExpression':
      case 'LogicalExpression':
        return (BINARY[node.operator] ?? giveUp())(this.value(node.left), this.value(node.right));
      case 'UnaryExpression':
        return (UNARY[node.operator] ?? giveUp())(this.value(node.argument));
      case 'ConditionalExpression': {
        const [test, yes, no] = [node.test, node.consequent, node.alternate].map((part) => this.value(part));
        return () => (test() ? yes() : no());
      }
      case 'AssignmentExpression': {
        const [operator, right] = [node.operator.slice(0, -1), this.value(node.right)];
        return this.assignment(
          node.left,
          operator ? (BINARY[operator] ?? giveUp())(this.value(node.left), right) : right,
        );
      }
      case 'UpdateExpression': {
        const [{ variables }, slot] = [this, this.slotOf(node.argument) ?? giveUp()];
        const step = node.operator === '++' ? 1 : -1;
        return () => {
          const before = +variables[slot];
          variables[slot] = before + step;
          return node.prefix ? before + step : before;
        };
      }
      case 'MemberExpression':
        return this.member(node);
      default:
        return node.type === 'CallExpression' ? this.call(node) : giveUp();
    }
  }

  private member({ object, property, computed }: MemberExpression): Value {
    const owner = this.value(object);
    if (!computed) return (property as { name: string }).name === 'length' ? () => owner().length : giveUp();
    const index = this.value(property);
    return () => {
      const [items, at] = [owner(), index()];
      return typeof at === 'number' ? items[at] : giveUp();
    };
  }

  private call({ callee, arguments: given }: CallExpression): Value {
    const isMethod = callee.type === 'MemberExpression' && !callee.computed;
    const { name = '' } = (isMethod ? callee.property : callee) as { name?: string };
    // A regular expression is no value here, but these take one and keep nothing of it.
    const parts = given.map((part, at): Value => {
      const isPattern = isMethod && at === 0 && /^(match|replace|replaceAll|search|split)$/.test(name);
      const pattern =
        isPattern && part.type === 'Literal' && part.regex && !part.regex.flags.includes('y') && part.value;
      return pattern ? () => pattern : this.value(part);
    });
    const [first, second] = parts;
    const apply = (method: (...values: Loose[]) => Loose, self?: Loose): Loose => {
      if (parts.length > 2)
        return limited(
          method.apply(
            self,
            parts.map((part) => part()),
          ),
        );
      return limited(
        second
          ? method.call(self, first(), second())
          : first
            ? method.call(self, first())
            : method.call(self),
      );
    };
    if (!isMethod || (callee.object.type === 'Identifier' && callee.object.name === 'Math')) {
      const method = isMethod
        ? MATH.get(name)
        : (name in this.globals || name in globalThis) && FUNCTIONS.get(name);
      return method && this.slotOf(isMethod ? callee.object : callee) === undefined
        ? () => apply(method)
        : giveUp();
    }
    if (name === 'test' && callee.object.type === 'Literal' && callee.object.regex && first) {
      const pattern = callee.object.value as RegExp;
      return () => String(first()).search(pattern) >= 0;
    }
    const owner = this.value(callee.object);
    const [ofText, ofNumber, ofList] = [TEXT_METHODS, NUMBER_METHODS, LIST_METHODS].map((known) =>
      known.get(name),
    );
    if (!ofText && !ofNumber && !ofList) giveUp();
    return () => {
      const self = owner();
      const method =
        typeof self === 'string'
          ? ofText
          : typeof self === 'number'
            ? ofNumber
            : Array.isArray(self) && ofList;
      return apply(method || giveUp(), self);
    };
  }
}
