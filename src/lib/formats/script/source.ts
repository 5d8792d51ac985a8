// Reads a script, refuses what cannot work here, and rewrites it to run as the body of a function.
import { parse, type AnyNode, type Expression, type Pattern, type Program, type Super } from 'acorn';
import { full, fullAncestor } from 'acorn-walk';
import MagicString from 'magic-string';
import { CodeError } from './code-error';
import type { Globals } from './guest/bridge';

export interface Script {
  readonly text: string;
  readonly tree: Program;
  /** Every name that it reads, assigns or declares, and every member that it asks for. */
  readonly names: ReadonlySet<string>;
  readonly members: ReadonlySet<string>;
  /** Names that it declares at its top level or assigns without declaring, each with the first value given. */
  readonly variables: ReadonlyMap<string, Expression | undefined>;
  /** Every name that it declares, at any depth. */
  readonly declared: ReadonlySet<string>;
  /** Where each of Rhino's `for each` loops begins. */
  readonly eachLoops: ReadonlySet<number>;
}

function namesIn(pattern: Pattern): string[] {
  switch (pattern.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap((element) => (element ? namesIn(element) : []));
    case 'MemberExpression':
      return [];
    default:
      return namesIn(pattern.type === 'RestElement' ? pattern.argument : pattern.left);
  }
}

function isInFunction(ancestors: readonly AnyNode[]): boolean {
  return ancestors.some(({ type }) => type.includes('Function') || type === 'StaticBlock');
}

/** Whether a declaration, the last of `ancestors`, makes variables that last from row to row. */
function isLasting(kind: string, ancestors: readonly AnyNode[]): boolean {
  return kind === 'var' ? !isInFunction(ancestors) : ancestors.length === 2;
}

function parseTree(text: string, eachLoops: Set<number>): Program {
  try {
    return parse(text, { ecmaVersion: 2023, allowReserved: true });
  } catch (error) {
    const { pos, message } = error as SyntaxError & { pos: number };
    const loopStart = text.slice(0, pos).search(/for\s+$/);
    if (loopStart >= 0 && text.startsWith('each', pos))
      return parseTree(`${text.slice(0, pos)}    ${text.slice(pos + 4)}`, eachLoops.add(loopStart));
    const isXml = /^<[a-z?]/i.test(text.slice(pos));
    throw new CodeError(
      isXml ? 'XML literals (E4X) are not supported' : message.replace(/ \(\d+:\d+\)$/, ''),
      pos,
    );
  }
}

export function readScript(text: string): Script {
  const eachLoops = new Set<number>();
  const tree = parseTree(text, eachLoops);
  const [names, members, declared] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const lasting = new Set<string>();
  const variables = new Map<string, Expression | undefined>();
  const note = (name: string, value?: Expression | null): void =>
    void variables.set(name, variables.get(name) ?? value ?? undefined);
  const declare = (pattern: Pattern): void => namesIn(pattern).forEach((name) => declared.add(name));
  fullAncestor(tree, (node, _, ancestors) => {
    if (node.type === 'Identifier') names.add(node.name);
    if (node.type === 'ThisExpression') names.add('this');
    if (node.type === 'MemberExpression' && !node.computed)
      members.add((node.property as { name: string }).name);
    if ('params' in node) [...node.params, ...(node.id ? [node.id] : [])].forEach(declare);
    if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations) {
        declare(id);
        for (const name of isLasting(node.kind, ancestors) ? namesIn(id) : []) {
          lasting.add(name);
          note(name, init);
        }
      }
    }
    if (node.type === 'AssignmentExpression') {
      for (const name of namesIn(node.left)) note(name, node.right);
    }
  });
  for (const name of declared) if (!lasting.has(name)) variables.delete(name);
  return { text, tree, names, members, variables, declared, eachLoops };
}

/** `a.b.c` as its three names. */
function chainOf(node: AnyNode): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'CallExpression' && chainOf(node.callee)?.join('.') === 'Java.type') {
    const [name] = node.arguments;
    return name?.type === 'Literal' ? ['Packages', ...String(name.value).split('.')] : undefined;
  }
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  const start = chainOf(node.object);
  return start && [...start, (node.property as { name: string }).name];
}

function isMissing(chain: readonly string[], globals: Globals): boolean {
  try {
    return (chain.reduce((part, step) => part?.[step], globals), false);
  } catch {
    return true;
  }
}

const NEEDS_JAVA = 'it needs Java, and Sluice has only a few common classes';

/** Names that Hop gives scripts and Sluice does not, with the reason. */
const REFUSED: Readonly<Record<string, string>> = {
  fireToDB: 'a script cannot reach a database',
  execProcess: 'a script cannot start a process',
  resolveIP: 'a script cannot reach the network',
  ...Object.fromEntries(['XML', 'XMLList', 'Namespace', 'QName'].map((name) => [name, 'it is part of E4X'])),
  ...Object.fromEntries(
    ['JavaImporter', 'JavaAdapter', 'importPackage', 'importClass'].map((name) => [name, NEEDS_JAVA]),
  ),
};

/** Throws where the script asks for a Java class, or a part of Hop, that `globals` lacks. */
export function refuseMissing(script: Script, globals: Globals, isOwn: (name: string) => boolean): void {
  fullAncestor(script.tree, (node, _, ancestors) => {
    const chain = chainOf(node);
    const parent = ancestors.at(-2);
    if (!chain || isOwn(chain[0]) || (parent && chainOf(parent))) return;
    const name = chain.join('.').replace(/^Packages\./, '');
    if (Object.hasOwn(REFUSED, chain[0]))
      throw new CodeError(`${chain[0]} is not supported: ${REFUSED[chain[0]]}`, node.start);
    if (isMissing(chain, globals)) throw new CodeError(`${name} is not supported: ${NEEDS_JAVA}`, node.start);
  });
}

export interface Rewriting {
  /** The line of the whole program at which the script begins. */
  readonly firstLine: number;
  /** Keeps the value of the last expression statement in `$$result`. */
  readonly keepsResult?: boolean;
  readonly ticks?: boolean;
}

/** Methods that give a Java string, whose `replace`, `replaceAll` and `split` differ from JavaScript's. */
const GIVES_JAVA_TEXT =
  /^(getVariable|getString|getLogText|getProperty|resolve|format|randomUUID|encodeToString)$/;
const KEEPS_JAVA_TEXT = /^(replace(All|First)?|trim|substring|to(Upper|Lower)Case|toString)$/;

function isJavaText(node: Expression | Super | undefined, script: Script, depth = 0): boolean {
  if (!node || depth > 20) return false;
  if (node.type === 'Identifier') return isJavaText(script.variables.get(node.name), script, depth + 1);
  if (node.type === 'NewExpression')
    return chainOf(node.callee)?.join('.').endsWith('java.lang.String') ?? false;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const { name = '' } = node.callee.property as { name?: string };
  if (chainOf(node.callee)?.includes('java')) return true;
  return (
    GIVES_JAVA_TEXT.test(name) ||
    (KEEPS_JAVA_TEXT.test(name) && isJavaText(node.callee.object, script, depth + 1))
  );
}

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

/** Lasting declarations become assignments to variables that the caller declares. Every line keeps its number. */
export function asFunctionBody(script: Script, { firstLine, keepsResult, ticks }: Rewriting): string {
  const code = new MagicString(script.text);
  const wrap = (node: AnyNode, before: string, after: string): void =>
    void code.prependRight(node.start, before).appendLeft(node.end, after);
  fullAncestor(script.tree, (node, _, ancestors) => {
    if (node.type === 'VariableDeclaration' && isLasting(node.kind, ancestors)) {
      const isLoopHead = (ancestors.at(-2) as { left?: AnyNode }).left === node;
      // A statement cannot begin with a pattern.
      code.update(node.start, node.start + node.kind.length, isLoopHead ? ' ' : '0,');
      // Without its own semicolon, `var a` would run on into a line that begins with a bracket.
      if (!ancestors.at(-2)!.type.startsWith('For') && script.text[node.end - 1] !== ';') wrap(node, '', ';');
    } else if (node.type === 'ExpressionStatement' && keepsResult && !isInFunction(ancestors)) {
      wrap(node.expression, '$$result=(', ')');
    } else if (node.type === 'ThrowStatement') {
      wrap(node.argument, ` $$bridge.thrown(${firstLine + lineAt(script.text, node.start) - 1},(`, '))');
    } else if (node.type === 'ForInStatement' && script.eachLoops.has(node.start)) {
      const keyword = script.text.indexOf('in', node.left.end);
      code.update(keyword, keyword + 2, 'of');
      code.update(node.start + 3, script.text.indexOf('each', node.start) + 4, ' ');
      wrap(node.right, ' Object.values(', ' ?? [])');
    } else if (
      node.type === 'CallExpression' &&
      node.callee.type === 'MemberExpression' &&
      !node.callee.computed
    ) {
      const { object, property } = node.callee;
      const { name } = property as { name: string };
      if (name === 'length' && node.arguments.length === 0 && !script.text.match(/length\s*[:=]\s*function/))
        code.remove(property.end, node.end);
      if (/^(replace|replaceAll|split)$/.test(name) && isJavaText(object, script)) wrap(property, '$$', '');
    }
    if (ticks && /^(For|While|DoWhile)/.test(node.type))
      wrap((node as { body: AnyNode }).body, '{$$bridge.tick();', '}');
  });
  const functions = script.tree.body.flatMap((node) =>
    node.type === 'FunctionDeclaration' ? [node.id.name] : [],
  );
  return `0;${functions.map((name) => `this.${name}=${name};`).join('')}${code}`;
}

/** Whether the script assigns to an element of the array of this name. */
export function changesElementOf(script: Script, array: string): boolean {
  let found = false;
  full(script.tree, (node) => {
    const target = node.type === 'AssignmentExpression' ? node.left : undefined;
    if (target?.type === 'MemberExpression' && chainOf(target.object)?.[0] === array) found = true;
  });
  return found;
}
