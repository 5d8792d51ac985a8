import { UserError } from '$lib/data/errors';
import { trimText } from '$lib/data/whitespace';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { TextPieces } from '$lib/formats/text/text-pieces';
import { NODE, TreeBuilder, type XmlNode } from '$lib/formats/xml/dom';
import { xmlPieces } from '$lib/formats/xml/encoding';
import { localPartOf } from '$lib/formats/xml/parser';
import { NODE_STYLE, printNode } from '$lib/formats/xml/print';
import { XPath, type XPathScope } from '$lib/formats/xml/xpath';
import { readDocuments } from '../documents/read-documents';
import type { DocumentRecord } from '../documents/record-writer';
import type { XmlInputSettings } from './get-xml-data';

type Context = TransformContext<XmlInputSettings>;

export function readXml(context: Context): Promise<void> {
  const reader = new XmlRecords(context);
  return readDocuments(context, {
    errorRows: { code: 'GetXMLData001', carry: 'output' },
    decode: (file) => xmlPieces(file, context.settings.encoding),
    records: (pieces, isFile) => reader.records(pieces, isFile),
  });
}

class XmlRecords {
  private readonly loop: XPath;
  private readonly paths: XPath[];
  private readonly pruned: string[];
  /** The loop from a pruned element on, where it leads through that. */
  private readonly innerLoop: XPath | undefined;
  private cells: string[] = [];
  private hasWarned = false;

  constructor(private readonly context: Context) {
    const { settings } = context;
    const loop = settings.loop.trim().replace(/^(?![/(])/, '/');
    const steps = settings.prunePath.trim().split('/').filter(Boolean);
    const prune = `/${steps.join('/')}`;
    this.loop = new XPath(loop);
    this.paths = settings.fields.map((field) => new XPath(pathOf(field, settings)));
    this.pruned = steps.map(localPartOf);
    if (`${loop}/`.startsWith(`${prune}/`) && !loop.includes('|') && steps.length > 0)
      this.innerLoop = new XPath(`.${loop.slice(prune.length)}`);
  }

  async *records(pieces: TextPieces, isFile: boolean): AsyncGenerator<DocumentRecord[]> {
    const { settings, batchRows } = this.context;
    const prunes = isFile && this.pruned.length > 0;
    const ready: DocumentRecord[] = [];
    let hasPruned = false;
    const prune = (element: XmlNode): void => {
      if (!this.isPruned(element)) return;
      hasPruned = true;
      for (const node of this.innerLoop?.select(element, scope) ?? this.loop.select(tree.document, scope))
        ready.push(this.recordOf(node, scope));
      const before = element.previousSibling;
      if (before?.nodeType === NODE.text && before.nodeValue.trim() === '') before.remove();
      element.remove();
    };
    const tree = new TreeBuilder({
      dropsComments: settings.ignoreComments,
      onElement: prunes ? prune : undefined,
    });
    const scope: XPathScope = {
      tree,
      anyDefaultNamespace: settings.namespaces,
      variables: (name) => this.tokenText(Number(name.slice(1))),
    };
    for await (const piece of pieces) {
      tree.parser.write(piece);
      yield ready.splice(0);
    }
    tree.parser.end();
    if (hasPruned) return;
    const nodes = this.loop.select(tree.document, scope);
    if (nodes.length === 0 && !settings.namespaces && tree.prefixes.get('')) this.warnOfNamespace();
    for (let start = 0; start < nodes.length; start += batchRows)
      yield nodes.slice(start, start + batchRows).map((node) => this.recordOf(node, scope));
  }

  private isPruned(element: XmlNode): boolean {
    let node = element;
    for (let index = this.pruned.length - 1; index >= 0; index--, node = node.parentNode!)
      if (node.localName !== this.pruned[index]) return false;
    return node.nodeType === NODE.document;
  }

  private recordOf(node: XmlNode, scope: XPathScope): DocumentRecord {
    const cells: string[] = (this.cells = []);
    this.context.settings.fields.forEach(({ result }, index) => {
      const path = this.paths[index];
      if (result === 'valueof') return cells.push(path.valueOf(node, scope));
      const [found] = path.select(node, scope);
      cells.push(found ? printNode(found, NODE_STYLE) : '');
    });
    return { cells, line: node.line || node.parentNode?.line };
  }

  private tokenText(index: number): string {
    return trimText(this.cells[index] ?? '', this.context.settings.fields[index]?.trim);
  }

  private warnOfNamespace(): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    this.context.log.warn(
      "The loop finds nothing. The XML has an xmlns, so try 'Match names in default namespaces'.",
    );
  }
}

/** A token becomes an XPath variable, so that quotes in its value stay text. */
function pathOf(
  { name, path, node }: XmlInputSettings['fields'][number],
  { fields, tokens }: XmlInputSettings,
): string {
  let text = path.trim();
  if (text === '') throw new UserError(`The field '${name}' has no XPath.`);
  if (node === 'Attribute') text = text.replace(/(^|\/)(?!@)([^/]*)$/, '$1@$2');
  if (!tokens) return text;
  return text.replace(/@_(.*?)-/g, (token, wanted: string) => {
    const index = fields.findIndex((field) => field.name.toLowerCase() === wanted.toLowerCase());
    return index < 0 ? token : ` $f${index} `;
  });
}
