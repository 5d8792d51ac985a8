// Older files give a table no element per row: `<file><name/><mask/><name/><mask/></file>` is two rows.
import { childMargin, newElement, withChildren, type Margin } from '../xml/edit';
import { childrenNamed, type XmlElement, type XmlNode } from '../xml/tree';
import type { Schema } from './setting';

function cellsByColumn(columns: Schema, element: XmlElement): XmlElement[][] {
  return Object.values(columns).map(({ key }) => childrenNamed(element, key));
}

function laidOut(element: XmlElement, margin: Margin, nodes: readonly XmlNode[]): XmlElement {
  const lead: XmlNode = { kind: 'text', raw: childMargin(element, margin).lead };
  const children = nodes.flatMap((node) => [lead, node]);
  return withChildren(element, nodes.length > 0 ? [...children, { kind: 'text', raw: margin.lead }] : []);
}

/** An element for each row. As in Hop, the nth cell of each name belongs to the nth row. */
export function unflatten(columns: Schema, element: XmlElement): XmlElement[] {
  const cells = cellsByColumn(columns, element);
  return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, row) => {
    const own = new Set<XmlNode>(cells.map((column) => column[row]));
    return withChildren(
      newElement(element.name),
      element.children.filter((node) => own.has(node)),
    );
  });
}

/** `element` with the cells of these rows in place of its own. Its other children follow them. */
export function flatten(
  columns: Schema,
  element: XmlElement,
  margin: Margin,
  rows: readonly XmlElement[],
): XmlElement {
  const replaced = new Set<XmlNode>(cellsByColumn(columns, element).flat());
  const nodes = [...rows.flatMap(({ children }) => children), ...element.children];
  const cellCount = nodes.length - element.children.length;
  return laidOut(
    element,
    margin,
    nodes.filter((node, index) => node.kind !== 'text' && (index < cellCount || !replaced.has(node))),
  );
}
