// The text of XML output (advanced), a row at a time.
import type { Batch } from '$lib/data/batch';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { DocumentError } from '$lib/formats/text/text-pieces';
import { NODE, parseDocument } from '$lib/formats/xml/dom';
import { declaration, fileStyle, printChildren, printNode, type XmlStyle } from '$lib/formats/xml/print';
import { printColumn, type Printer, type Texts } from '../documents/row-texts';
import type { AdvancedXmlSettings } from './advanced-xml-output';
import { loopPath, nodesOf, type TreeNode } from './xml-tree';

export type TreeTexts = ReadonlyMap<TreeNode, Texts>;
type ValueOf = (node: TreeNode) => string | null;

export class TreePrinter {
  readonly root: TreeNode;
  private readonly path: TreeNode[];
  private readonly printers = new Map<TreeNode, Printer>();
  private readonly style: XmlStyle;
  private readonly lineEnd: string;
  /** The key of each element around the loop that is open. */
  private readonly keys: (string | null)[] = [];

  constructor(
    private readonly settings: AdvancedXmlSettings,
    input: readonly Field[],
  ) {
    this.root = settings as unknown as TreeNode;
    this.path = loopPath(this.root, input);
    this.style = fileStyle(settings.encoding);
    this.lineEnd = settings.compact ? '' : '\n';
    for (const node of nodesOf(this.root).filter(({ field }) => field)) {
      const index = requireField(input, node.field);
      this.printers.set(node, {
        index,
        field: this.formatOf(input[index], node),
        encode: (text) => this.encode(node, text),
      });
    }
  }

  texts(batch: Batch, report: ReportProblem): TreeTexts {
    return new Map(
      Array.from(this.printers, ([node, printer]) => [node, printColumn(batch, printer, report)]),
    );
  }

  /** With the start of a document, if none is open. */
  row(texts: TreeTexts, row: number): string {
    const { path, keys, lineEnd } = this;
    const valueOf: ValueOf = (node) => texts.get(node)?.[row] ?? null;
    const changed = keys.findIndex(
      (key, level) => level > 0 && path[level].isGroup && key !== valueOf(path[level]),
    );
    let text = keys.length === 0 ? this.prolog() : changed < 0 ? '' : this.close(changed);
    for (let level = keys.length; level < path.length - 1; level++) {
      const [node, outer] = [path[level], this.namespaceAt(level - 1)];
      // As in Hop, all that stands beside the way to the loop comes before it.
      const beside = node.children.filter((child) => child !== path[level + 1]);
      const own = node.isGroup ? '' : (this.textOf(node, valueOf) ?? '');
      text += `<${this.tag(node, valueOf, outer)}>${own}${this.content(beside, valueOf, this.namespaceAt(level))}${lineEnd}`;
      keys.push(valueOf(node));
    }
    return text + this.element(path.at(-1)!, valueOf, this.namespaceAt(path.length - 2), true) + lineEnd;
  }

  /** Ends the open elements from a level on. Level 0 ends the document. */
  close(level = 0): string {
    let text = '';
    for (; this.keys.length > level; this.keys.pop())
      text += `</${this.path[this.keys.length - 1].name}>${this.lineEnd}`;
    return text;
  }

  private prolog(): string {
    const {
      encoding,
      breakAfterDeclaration,
      doctypeRoot,
      doctypePublic,
      doctypeSystem,
      stylesheet,
      stylesheetType,
    } = this.settings;
    const { attribute } = this.style;
    const ids = doctypePublic
      ? ` PUBLIC "${doctypePublic}" "${doctypeSystem}"`
      : doctypeSystem && ` SYSTEM "${doctypeSystem}"`;
    const lines = [
      doctypeRoot && `<!DOCTYPE ${doctypeRoot}${ids}>`,
      stylesheet &&
        `<?xml-stylesheet type="${attribute(stylesheetType || 'text/xsl')}" href="${attribute(stylesheet)}"?>`,
    ];
    const start = declaration(encoding, "'") + (breakAfterDeclaration ? this.lineEnd : '');
    return start + lines.map((line) => line && line + this.lineEnd).join('');
  }

  private namespaceAt(level: number): string {
    return level < 0 ? '' : this.path[level].namespace || this.namespaceAt(level - 1);
  }

  private tag(node: TreeNode, valueOf: ValueOf, outer: string): string {
    const { nullAttributes, fixedAttributes } = this.settings;
    let tag = node.name;
    if (node.namespace && node.namespace !== outer) tag += ` xmlns="${this.style.attribute(node.namespace)}"`;
    for (const child of node.children) {
      if (child.kind !== 'Attribute') continue;
      if (valueOf(child) !== null || child.isForced || (child.field ? nullAttributes : fixedAttributes))
        tag += ` ${child.name}="${this.textOf(child, valueOf) ?? ''}"`;
    }
    return tag;
  }

  private content(nodes: TreeNode[], valueOf: ValueOf, namespace: string): string {
    let text = '';
    for (const node of nodes) {
      if (node.kind === 'Element') text += this.element(node, valueOf, namespace, node.isForced);
      else if (node.kind === 'DocumentFragment') text += this.textOf(node, valueOf) ?? '';
    }
    return text;
  }

  private element(node: TreeNode, valueOf: ValueOf, outer: string, isForced: boolean): string {
    const own = this.textOf(node, valueOf);
    if (own === null && node.children.length === 0 && !isForced && !this.settings.emptyElements) return '';
    const content = (own ?? '') + this.content(node.children, valueOf, node.namespace || outer);
    const tag = this.tag(node, valueOf, outer);
    return content ? `<${tag}>${content}</${node.name}>` : `<${tag}/>`;
  }

  private textOf(node: TreeNode, valueOf: ValueOf): string | null {
    return valueOf(node) ?? (node.otherwise ? this.encode(node, node.otherwise) : null);
  }

  private encode({ kind, stripsOuter }: TreeNode, given: string): string {
    const text = this.settings.trims ? given.trim() : given;
    if (kind !== 'DocumentFragment')
      return kind === 'Attribute' ? this.style.attribute(text) : this.style.text(text);
    try {
      const xml = text.replace(/^\s*<\?xml\s[^>]*>/, '').trim();
      const nodes = parseDocument(xml, { fragment: true, dropsComments: true }).document.children();
      const outer = stripsOuter && nodes.find(({ nodeType }) => nodeType === NODE.element);
      const kept = nodes.filter((node) => !node.isText || node.nodeValue.trim() !== '');
      return kept.map((node) => (node === outer ? printChildren : printNode)(node, this.style)).join('');
    } catch (error) {
      throw error instanceof DocumentError ? new ValueError(error.message) : error;
    }
  }

  private formatOf(field: Field, node: TreeNode): Field {
    return {
      ...field,
      ...(node.mask && { mask: node.mask }),
      ...(node.length > 0 && { length: node.length }),
      ...(node.precision >= 0 && { precision: node.precision }),
      currency: node.currency || field.currency,
      decimal: node.decimal || this.settings.usualDecimal || field.decimal,
      grouping: node.grouping || this.settings.usualGrouping || field.grouping,
    };
  }
}
