// Edits that return a new tree and lay out what they add in the file's own style.
import { UserError } from '$lib/data/errors';
import { childNamed, childrenNamed, type XmlElement, type XmlLeaf, type XmlNode } from './tree';

/** Where an element stands on the page. */
export interface Margin {
  /** The line end and the spaces before the element's tags. */
  readonly lead: string;
  /** What each level of nesting adds. */
  readonly step: string;
}

export type ElementEdit = (element: XmlElement, margin: Margin) => XmlElement;

export function rootMargin(root: XmlElement): Margin {
  const lead = leadOfChildren(root);
  const lineEnd = lead?.startsWith('\r') ? '\r\n' : '\n';
  return { lead: lineEnd, step: lead?.slice(lineEnd.length) ?? '  ' };
}

export function childMargin(parent: XmlElement, margin: Margin): Margin {
  return { ...margin, lead: leadOfChildren(parent) ?? margin.lead + margin.step };
}

function leadOfChildren(parent: XmlElement): string | undefined {
  const before = parent.children[parent.children.findIndex((node) => node.kind === 'element') - 1];
  return before?.kind === 'text' ? /\r?\n[ \t]*$/.exec(before.raw)?.[0] : undefined;
}

export function newElement(name: string): XmlElement {
  return { kind: 'element', name, open: `<${name}/>`, children: [], close: '' };
}

export function withChildren(element: XmlElement, children: readonly XmlNode[]): XmlElement {
  if (children.length === 0)
    return { ...element, open: element.open.replace(/\/?>$/, '/>'), children, close: '' };
  if (element.close) return { ...element, children };
  return { ...element, open: element.open.replace(/\s*\/>$/, '>'), children, close: `</${element.name}>` };
}

const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
// eslint-disable-next-line no-control-regex
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

export function withText(element: XmlElement, text: string, margin: Margin): XmlElement {
  const forbidden = NOT_IN_XML.exec(text)?.[0];
  if (forbidden) {
    const code = forbidden.charCodeAt(0).toString(16).padStart(2, '0');
    throw new UserError(
      `XML cannot hold the control character ${code}. Where variables work, write $[${code}].`,
    );
  }
  const lineEnd = margin.lead.startsWith('\r') ? '\r\n' : '\n';
  const raw = text.replace(/[&<>\r\n]/g, (character) => ESCAPES[character] ?? lineEnd);
  return withChildren(element, raw ? [{ kind: 'text', raw }] : []);
}

/** Applies `edit` to the element at `path`, making whatever is missing on the way. */
export function editAt(parent: XmlElement, margin: Margin, path: string, edit: ElementEdit): XmlElement {
  if (!path) return edit(parent, margin);
  const [name, ...rest] = path.split('/');
  const child = childNamed(parent, name);
  const edited = editAt(child ?? newElement(name), childMargin(parent, margin), rest.join('/'), edit);
  if (!child) return appendChild(parent, margin, edited);
  return edited === child
    ? parent
    : { ...parent, children: parent.children.with(parent.children.indexOf(child), edited) };
}

// Hop ends these parents with these children, and people's diffs are easier to read if we do too.
const CLOSING_CHILDREN = new Set(['transform_error_handling', 'GUI']);

function appendChild(parent: XmlElement, margin: Margin, child: XmlElement): XmlElement {
  const lead = space(childMargin(parent, margin).lead);
  const elements = parent.children.filter((node) => node.kind === 'element');
  if (elements.length === 0) {
    const comments = parent.children.filter((node) => node.kind === 'markup');
    return withChildren(parent, [...comments, lead, child, space(margin.lead)]);
  }
  const closing = elements.findIndex((element) => CLOSING_CHILDREN.has(element.name));
  const after = childrenNamed(parent, child.name).at(-1) ?? elements.at(closing > 0 ? closing - 1 : -1)!;
  return withChildren(parent, parent.children.toSpliced(parent.children.indexOf(after) + 1, 0, lead, child));
}

/** Makes `wanted` the children called `name`. Other children, and comments, stay where they are. */
export function withChildrenNamed(
  parent: XmlElement,
  margin: Margin,
  name: string,
  wanted: readonly XmlElement[],
): XmlElement {
  const present = new Set<XmlNode>(childrenNamed(parent, name));
  if (present.size === 0 && wanted.length === 0) return parent;
  const children: XmlNode[] = [];
  let placed = 0;
  for (const node of parent.children) {
    if (!present.has(node)) children.push(node);
    else if (placed < wanted.length) children.push(wanted[placed++]);
    else if (isSpace(children.at(-1))) children.pop();
  }
  let result = withChildren(parent, children.every(isSpace) ? [] : children);
  for (const child of wanted.slice(placed)) result = appendChild(result, margin, child);
  return result;
}

function space(raw: string): XmlLeaf {
  return { kind: 'text', raw };
}

function isSpace(node: XmlNode | undefined): boolean {
  return node?.kind === 'text' && node.raw.trim() === '';
}
