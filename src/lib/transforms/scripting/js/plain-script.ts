// Most scripts only work on text and numbers. Those compile to closures, which run several times faster than QuickJS.
// They are confined by what they cannot say: their values are primitives and short, unchanging lists of them, and they
// call only what plain-library.ts lists. On anything else, a fault included, they throw, and the sandbox takes over.
import type { Globals, Loose } from '$lib/formats/script/guest/bridge';
import type { Script } from '$lib/formats/script/source';
import type {
  AnyNode,
  BlockStatement,
  CallExpression,
  ForStatement,
  FunctionDeclaration,
  MemberExpression,
  VariableDeclaration,
} from 'acorn';
import { full } from 'acorn-walk';
import {
  BINARY,
  CONSTANTS,
  FUNCTIONS,
  giveUp,
  limited,
  LIST_METHODS,
  MATH,
  NUMBER_METHODS,
  TEXT_METHODS,
  UNARY,
  type Value,
} from './plain-library';

type Step = () => 'break' | 'continue' | 'return' | void;

const MOST_TURNS = 100_000;

export class PlainScript {
  /** The first are those of `names`, in that order. */
  readonly variables: Loose[];
  private readonly scopes: Map<string, number>[];
  private readonly body: Step;
  private readonly functions = new Map<string, (...values: Loose[]) => Loose>();
  private returned: Loose;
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
    const declarations = script.tree.body.filter((node) => node.type === 'FunctionDeclaration');
    for (const { id } of declarations) this.functions.set(id.name, giveUp);
    for (const node of declarations) this.functions.set(node.id.name, this.function(node));
    this.body = this.sequence(script.tree.body.filter((node) => node.type !== 'FunctionDeclaration'));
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

  /** Its variables have one place each, so it cannot call itself. */
  private function({ params, body, async, generator }: FunctionDeclaration): (...values: Loose[]) => Loose {
    const { variables } = this;
    const own = new Map<string, number>();
    const declare = (node: AnyNode): void => {
      if (node.type !== 'Identifier' || async || generator) giveUp();
      if (!own.has(node.name)) own.set(node.name, variables.push(undefined) - 1);
    };
    const first = variables.length;
    params.forEach(declare);
    full(
      body,
      (node) =>
        node.type === 'VariableDeclaration' &&
        node.kind === 'var' &&
        node.declarations.forEach(({ id }) => declare(id)),
    );
    this.scopes.push(own);
    const run = this.statement(body);
    this.scopes.pop();
    let isRunning = false;
    return (...values) => {
      if (isRunning || ++this.turns > MOST_TURNS) giveUp();
      for (let at = 0; at < own.size; at++)
        variables[first + at] = at < params.length ? values[at] : undefined;
      isRunning = true;
      const result = run() === 'return' ? this.returned : undefined;
      isRunning = false;
      return result;
    };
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
      case 'ReturnStatement': {
        const value = node.argument && this.value(node.argument);
        return () => {
          this.returned = value?.();
          return 'return';
        };
      }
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
      for (start(); test(); next()) {
        const jump = ++this.turns > MOST_TURNS ? giveUp() : body();
        if (jump === 'break') break;
        if (jump === 'return') return jump;
      }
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
    if (!isMethod && this.functions.has(name) && this.slotOf(callee) === undefined)
      return () => apply(this.functions.get(name)!);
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
