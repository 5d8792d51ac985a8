import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { NODE, TreeBuilder, type XmlNode } from '$lib/formats/xml/dom';
import { xmlPieces } from '$lib/formats/xml/encoding';
import { XPath } from '$lib/formats/xml/xpath';
import { guessFields, sampleStart } from '../documents/guess-fields';
import { withDocument } from '../documents/read-documents';
import type { XmlInputSettings } from './get-xml-data';

export function guessXml(
  files: FileSystem,
  path: string,
  chosen?: XmlInputSettings,
): Promise<Partial<XmlInputSettings>> {
  return withDocument(files, path, async (file) => {
    const tree = new TreeBuilder();
    const isWhole = await sampleStart(xmlPieces(file, chosen?.encoding), (piece) => tree.parser.write(piece));
    if (isWhole) tree.parser.end();
    const loop = chosen?.loop.trim() || likeliestLoop(tree.document);
    const nodes = new XPath(loop).select(tree.document, { tree, anyDefaultNamespace: true });
    if (nodes.length === 0)
      throw new UserError(`The loop XPath ${loop} finds nothing at the start of ${path}.`);
    const values = new Map<string, string[]>();
    for (const node of nodes) gather(node, '', values);
    const sampled = Array.from(values, ([path, texts]) => ({
      name: path === '.' ? nodes[0].localName : path.replace(/@|[^/@]*:/g, '').replaceAll('/', '_'),
      path,
      texts,
    }));
    const fields = guessFields(sampled).map((row) => ({ ...row, node: 'Node', result: 'valueof' }) as const);
    if (chosen?.loop.trim()) return { fields };
    return { loop, fields, namespaces: tree.prefixes.size > 0, prunePath: isWhole ? '' : loop };
  });
}

/** Of the elements that repeat and lie in no other that does, those that hold the most. */
function likeliestLoop(document: XmlNode): string {
  let best = { path: '', size: 0 };
  const visit = (parent: XmlNode, path: string): void => {
    const groups = new Map<string, XmlNode[]>();
    for (const element of parent.elements()) addTo(groups, element.nodeName, element);
    for (const [name, elements] of groups) {
      const size = elements.reduce((sum, one) => sum + 1 + one.attributes.length + one.elements().length, 0);
      if (elements.length === 1) visit(elements[0], `${path}/${name}`);
      else if (size > best.size) best = { path: `${path}/${name}`, size };
    }
  };
  visit(document, '');
  if (best.path) return best.path;
  // With one record, it is the first element that is more than a wrapper.
  let path = '';
  for (let inner = document.elements(); inner.length === 1; inner = inner[0].elements())
    if (path === '' || inner[0].elements().length > 0 || inner[0].attributes.length > 0)
      path += `/${inner[0].nodeName}`;
  return path || '/*';
}

function gather(node: XmlNode, path: string, values: Map<string, string[]>): void {
  const inner = node.elements();
  const below = path && `${path}/`;
  for (const { nodeType, nodeName, nodeValue } of node.attributes)
    if (nodeType === NODE.attribute) addTo(values, `${below}@${nodeName}`, nodeValue);
  if (inner.length === 0 && (node.text !== '' || (path !== '' && node.attributes.length === 0)))
    addTo(values, path || '.', node.text);
  for (const element of inner) gather(element, below + element.nodeName, values);
}

function addTo<T>(groups: Map<string, T[]>, key: string, item: T): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}
