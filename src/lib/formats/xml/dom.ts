// As much of a DOM as the XPath library reads. Workers and Node have none of their own.
import {
  declaredPrefix,
  localPartOf,
  prefixOf,
  XmlParser,
  type Namespaces,
  type ParserOptions,
} from './parser';

/** The DOM's numbers. A declaration of a namespace has none, so that no XPath takes it for an attribute. */
export const NODE = {
  declaration: 0,
  element: 1,
  attribute: 2,
  text: 3,
  cdata: 4,
  instruction: 7,
  comment: 8,
  document: 9,
} as const;

class Attributes extends Array<XmlNode> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  item(index: number): XmlNode {
    return this[index];
  }
}

const NO_ATTRIBUTES = new Attributes();
const [PRECEDES, FOLLOWS] = [2, 4];
let nodesMade = 0;

export class XmlNode {
  /** Nodes are made in document order. */
  private order = nodesMade++;
  parentNode: XmlNode | null = null;
  firstChild: XmlNode | null = null;
  lastChild: XmlNode | null = null;
  previousSibling: XmlNode | null = null;
  nextSibling: XmlNode | null = null;
  attributes = NO_ATTRIBUTES;
  line = 0;
  namespaces: Namespaces | undefined = undefined;

  constructor(
    readonly nodeType: number,
    readonly nodeName = '',
    public nodeValue = '',
  ) {}

  get name(): string {
    return this.nodeName;
  }

  get value(): string {
    return this.nodeValue;
  }

  get localName(): string {
    return localPartOf(this.nodeName);
  }

  get ownerElement(): XmlNode | null {
    return this.nodeType <= NODE.attribute && this.nodeType !== NODE.element ? this.parentNode : null;
  }

  get namespaceURI(): string {
    const prefix = prefixOf(this.nodeName);
    if (this.nodeType === NODE.element) return this.namespaces![prefix] ?? '';
    return (prefix && this.ownerElement?.namespaces![prefix]) || '';
  }

  get isText(): boolean {
    return this.nodeType === NODE.text || this.nodeType === NODE.cdata;
  }

  /** XPath's string value. */
  get text(): string {
    if (this.nodeType !== NODE.element && this.nodeType !== NODE.document) return this.nodeValue;
    let text = '';
    for (let child = this.firstChild; child; child = child.nextSibling)
      if (child.isText || child.nodeType === NODE.element) text += child.text;
    return text;
  }

  children(): XmlNode[] {
    const children: XmlNode[] = [];
    for (let child = this.firstChild; child; child = child.nextSibling) children.push(child);
    return children;
  }

  elements(): XmlNode[] {
    return this.children().filter(({ nodeType }) => nodeType === NODE.element);
  }

  getAttributeNodeNS(uri: string, name: string): XmlNode | null {
    return this.attributes.find((one) => one.namespaceURI === uri && one.localName === name) ?? null;
  }

  /** Only a DTD makes an attribute an ID. */
  getElementById(): null {
    return null;
  }

  compareDocumentPosition(other: XmlNode): number {
    return other.order < this.order ? PRECEDES : FOLLOWS;
  }

  append(child: XmlNode): XmlNode {
    child.parentNode = this;
    child.previousSibling = this.lastChild;
    child.nextSibling = null;
    if (this.lastChild) this.lastChild.nextSibling = child;
    else this.firstChild = child;
    return (this.lastChild = child);
  }

  remove(): void {
    const { parentNode: parent, previousSibling: before, nextSibling: after } = this;
    if (before) before.nextSibling = after;
    else parent!.firstChild = after;
    if (after) after.previousSibling = before;
    else parent!.lastChild = before;
  }

  /** After nodes were added anywhere but at the end of the document. */
  renumber(): void {
    this.order = nodesMade++;
    for (const attribute of this.attributes) attribute.renumber();
    for (let child = this.firstChild; child; child = child.nextSibling) child.renumber();
  }
}

export interface TreeOptions extends ParserOptions {
  readonly dropsComments?: boolean;
  /** Hears of each element once it is complete, and may remove it. */
  onElement?(element: XmlNode): void;
}

/** Give the text to `parser`, and `document` grows. */
export class TreeBuilder {
  readonly document = new XmlNode(NODE.document);
  /** Each prefix with the first URI that the document gives it. */
  readonly prefixes = new Map<string, string>();
  readonly parser: XmlParser;

  constructor(options: TreeOptions = {}) {
    let parent = this.document;
    this.parser = new XmlParser(
      {
        open: (name, attributes, namespaces) => {
          parent = parent.append(new XmlNode(NODE.element, name));
          parent.line = this.parser.line;
          parent.namespaces = namespaces;
          for (const key in attributes) this.addAttribute(parent, key, attributes[key]);
        },
        close() {
          const element = parent;
          parent = element.parentNode!;
          options.onElement?.(element);
        },
        text(text, isCdata) {
          const last = parent.lastChild;
          if (!isCdata && last?.nodeType === NODE.text) last.nodeValue += text;
          else parent.append(new XmlNode(isCdata ? NODE.cdata : NODE.text, '', text));
        },
        comment(text) {
          if (!options.dropsComments) parent.append(new XmlNode(NODE.comment, '', text));
        },
        instruction: (target, body) => parent.append(new XmlNode(NODE.instruction, target, body)),
      },
      options,
    );
  }

  private addAttribute(element: XmlNode, name: string, value: string): void {
    const prefix = declaredPrefix(name);
    if (prefix !== undefined && !this.prefixes.has(prefix)) this.prefixes.set(prefix, value);
    const attribute = new XmlNode(prefix === undefined ? NODE.attribute : NODE.declaration, name, value);
    attribute.parentNode = element;
    if (element.attributes === NO_ATTRIBUTES) element.attributes = new Attributes();
    element.attributes.push(attribute);
  }
}

export function parseDocument(text: string, options?: TreeOptions): TreeBuilder {
  const tree = new TreeBuilder(options);
  tree.parser.write(text);
  tree.parser.end();
  return tree;
}
