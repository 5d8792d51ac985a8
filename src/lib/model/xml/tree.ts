// An immutable XML tree that keeps every character of its source, so that a save changes only what was edited.

export interface XmlElement {
  readonly kind: 'element';
  readonly name: string;
  /** The start tag as written. */
  readonly open: string;
  readonly children: readonly XmlNode[];
  /** The end tag as written; empty when `open` closes itself. */
  readonly close: string;
}

/** `markup` is a comment or a processing instruction. */
export interface XmlLeaf {
  readonly kind: 'text' | 'cdata' | 'markup';
  readonly raw: string;
}

export type XmlNode = XmlElement | XmlLeaf;

export interface XmlDocument {
  readonly before: string;
  readonly root: XmlElement;
  readonly after: string;
}

export const NAMED_ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};

export function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((node) => isNamed(node, name));
}

export function childNamed(parent: XmlElement, name: string): XmlElement | undefined {
  return parent.children.find((node) => isNamed(node, name));
}

// Hop finds elements without regard to case.
function isNamed(node: XmlNode, name: string): node is XmlElement {
  if (node.kind !== 'element' || node.name.length !== name.length) return false;
  return node.name === name || node.name.toLowerCase() === name.toLowerCase();
}

/** Follows a path such as `file/name`. The empty path is the element itself. */
export function descend(parent: XmlElement, path: string): XmlElement | undefined {
  let element: XmlElement | undefined = parent;
  for (const name of path ? path.split('/') : []) element &&= childNamed(element, name);
  return element;
}

/** Every element at a path whose last step repeats. */
export function elementsAt(parent: XmlElement, path: string): XmlElement[] {
  const [containerPath, name] = splitLastStep(path);
  const container = descend(parent, containerPath);
  return container ? childrenNamed(container, name) : [];
}

export function splitLastStep(path: string): [container: string, name: string] {
  const slash = path.lastIndexOf('/');
  return [path.slice(0, Math.max(slash, 0)), path.slice(slash + 1)];
}

export function textOf(element: XmlElement): string {
  let text = '';
  for (const node of element.children) {
    if (node.kind === 'text') text += unescapeText(normalizeLineEnds(node.raw));
    if (node.kind === 'cdata') text += normalizeLineEnds(node.raw.slice('<![CDATA['.length, -']]>'.length));
  }
  return text;
}

function normalizeLineEnds(raw: string): string {
  return raw.replace(/\r\n?/g, '\n');
}

function unescapeText(raw: string): string {
  return raw.replace(/&(#?\w+);/g, (_, name: string) =>
    name.startsWith('#') ? String.fromCodePoint(referencedCode(name)) : NAMED_ENTITIES[name],
  );
}

/** The code point that `#38` or `#x26` names. */
export function referencedCode(name: string): number {
  return Number(name.startsWith('#x') ? `0${name.slice(1)}` : name.slice(1));
}

export function printNode(node: XmlNode): string {
  return node.kind === 'element' ? node.open + node.children.map(printNode).join('') + node.close : node.raw;
}

export function printXml(document: XmlDocument): string {
  return document.before + printNode(document.root) + document.after;
}
