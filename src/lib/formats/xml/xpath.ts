// XPath 1.0, by the `xpath` library. Paths that only name children, parents and an attribute are walked here, which
// is many times faster.
import { messageOf, UserError } from '$lib/data/errors';
import library from 'xpath';
import { NODE, type TreeBuilder, type XmlNode } from './dom';
import { localPartOf, prefixOf } from './parser';

export interface XPathScope {
  readonly tree: Pick<TreeBuilder, 'document' | 'prefixes'>;
  /** Whether a name with no prefix also matches elements in a default namespace. */
  readonly anyDefaultNamespace: boolean;
  readonly variables?: (name: string) => string;
}

interface Result {
  stringValue(): string;
  toArray?(): XmlNode[];
}

interface NodeSet {
  nodes: XmlNode[];
  size: number;
  tree: unknown;
}

// The library's types leave out its compiled expressions.
const { parse, XNodeSet } = library as unknown as {
  parse(text: string): { evaluate(options: object): Result };
  XNodeSet: { prototype: { addArray(this: NodeSet, nodes: XmlNode[]): void } };
};

// The library looks through a whole set for each node that it adds, which takes minutes for a large file.
XNodeSet.prototype.addArray = function (nodes) {
  this.nodes = [...new Set(this.nodes.concat(nodes))];
  this.size = this.nodes.length;
  this.tree = null;
};

/** Those that Hop's XPath has beyond the standard's. */
const FUNCTIONS = new Map<string, (context: unknown, ...values: Result[]) => string | boolean>([
  ['upper-case', (_, text) => text.stringValue().toUpperCase()],
  ['lower-case', (_, text) => text.stringValue().toLowerCase()],
  ['ends-with', (_, text, end) => text.stringValue().endsWith(end.stringValue())],
]);

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
const PLAIN_STEP = new RegExp(`^(\\.\\.?|@?${NAME}(:${NAME})?)$`, 'u');
/** As in Hop, the name of the root matches in any namespace. */
const ROOT_STEP = new RegExp(`^/(${NAME})(?=[/[]|$)`, 'u');

interface Step {
  readonly text: string;
  readonly prefix: string;
  readonly name: string;
}

export class XPath {
  private readonly compiled: ReturnType<typeof parse> | undefined;
  private readonly steps: Step[] = [];

  constructor(readonly text: string) {
    const steps = text.replace(/^\//, '').split('/');
    // Going up after going down would find a node more than once.
    const lastUp = steps.lastIndexOf('..');
    if (steps.every((step, at) => PLAIN_STEP.test(step) && (at > lastUp || step[0] === '.'))) {
      this.steps = steps.filter((step) => step !== '.').map(stepOf);
      return;
    }
    try {
      this.compiled = parse(text.replace(ROOT_STEP, '/*[local-name()="$1"]'));
    } catch {
      throw new UserError(`'${text}' is not an XPath.`);
    }
  }

  /** In document order. */
  select(node: XmlNode, scope: XPathScope): XmlNode[] {
    if (!this.compiled) {
      const found: XmlNode[] = [];
      this.walk(this.start(node, scope), 0, scope, found);
      return found;
    }
    const nodes = this.evaluate(node, scope).toArray?.();
    if (!nodes) throw new UserError(`The XPath '${this.text}' gives a value, where nodes are needed.`);
    return nodes;
  }

  valueOf(node: XmlNode, scope: XPathScope): string {
    if (this.compiled) return this.evaluate(node, scope).stringValue();
    return this.walk(this.start(node, scope), 0, scope)?.text ?? '';
  }

  private start(node: XmlNode, { tree }: XPathScope): XmlNode {
    return this.text[0] === '/' ? tree.document : node;
  }

  /** Adds all matches to `found`. Without it, returns the first. */
  private walk(node: XmlNode, index: number, scope: XPathScope, found?: XmlNode[]): XmlNode | undefined {
    const step = this.steps[index];
    if (!step) return found ? void found.push(node) : node;
    if (step.text === '..')
      return node.parentNode ? this.walk(node.parentNode, index + 1, scope, found) : undefined;
    if (step.text[0] === '@') {
      const attribute = node.attributes.find((one) => this.fits(one, NODE.attribute, step, scope));
      return attribute && this.walk(attribute, index + 1, scope, found);
    }
    for (let child = node.firstChild; child; child = child.nextSibling) {
      const first = this.fits(child, NODE.element, step, scope) && this.walk(child, index + 1, scope, found);
      if (first) return first;
    }
    return undefined;
  }

  private fits(node: XmlNode, type: number, { prefix, name }: Step, scope: XPathScope): boolean {
    if (node.nodeType !== type) return false;
    if (!prefix && node.parentNode === scope.tree.document) return node.localName === name;
    if (!prefix) return node.nodeName === name && (scope.anyDefaultNamespace || !node.namespaceURI);
    if (node.localName !== name) return false;
    // A document that leaves out its declarations can only be matched by its prefixes.
    if (!node.namespaceURI) return prefixOf(node.nodeName) === prefix;
    return node.namespaceURI === (node.parentNode?.namespaces?.[prefix] ?? uriOf(prefix, node, scope));
  }

  private evaluate(node: XmlNode, scope: XPathScope): Result {
    try {
      return this.compiled!.evaluate({
        node,
        namespaces: (prefix: string) => uriOf(prefix, node, scope),
        functions: (name: string) => FUNCTIONS.get(name),
        variables: scope.variables,
        allowAnyNamespaceForNoPrefix: scope.anyDefaultNamespace,
      });
    } catch (error) {
      throw new UserError(`The XPath '${this.text}' cannot be evaluated: ${messageOf(error)}`);
    }
  }
}

function stepOf(text: string): Step {
  const name = text.replace('@', '');
  return { text, prefix: prefixOf(name), name: localPartOf(name) };
}

function uriOf(prefix: string, node: XmlNode, { tree }: XPathScope): string | undefined {
  return node.namespaces?.[prefix] ?? tree.prefixes.get(prefix);
}
