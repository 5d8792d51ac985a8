import type { Batch } from '$lib/data/batch';
import { columnFromValues, textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { DocumentError } from '$lib/formats/text/text-pieces';
import { NODE, parseDocument, type TreeBuilder, type XmlNode } from '$lib/formats/xml/dom';
import { declaration, fieldStyle, printNode } from '$lib/formats/xml/print';
import { XPath } from '$lib/formats/xml/xpath';
import type { XmlJoinSettings } from './xml-join';

export async function joinXml(context: TransformContext<XmlJoinSettings>): Promise<void> {
  const { settings } = context;
  let first: Batch | undefined;
  let documents = 0;
  for await (const batch of context.info(settings.target)) {
    first ??= batch.slice(0, 1);
    documents += batch.length;
  }
  if (documents > 1)
    context.log.warn(`'${settings.target}' gives ${documents} rows, and only the first is used.`);
  const tree =
    first && parse(textsOf(first, settings.targetField)(0), settings.targetField, 1, settings.target);
  let latest: { path: string; element: XmlNode } | undefined;
  const elementAt = (path: string): XmlNode => {
    if (latest?.path === path) return latest.element;
    if (latest) tree!.document.renumber();
    const [element] = new XPath(path).select(tree!.document, { tree: tree!, anyDefaultNamespace: true });
    if (element?.nodeType !== NODE.element)
      throw new UserError(`The XPath ${path} finds no element in the document.`);
    return (latest = { path, element }).element;
  };
  if (tree && !settings.isComplex) elementAt(settings.path);
  let number = 0;
  for await (const batch of context.info(settings.source).borrow()) {
    const parts = textsOf(batch, settings.sourceField);
    const keys = settings.isComplex ? textsOf(batch, settings.compareField) : undefined;
    for (let row = 0; tree && row < batch.length; row++) {
      const [part] = parse(parts(row), settings.sourceField, ++number, settings.source).document.elements();
      elementAt(keys ? settings.path.replaceAll('?', () => keys(row)) : settings.path).append(part);
      if (keys) await context.checkpoint();
    }
  }
  if (!tree) return;
  if (settings.omitNulls) removeEmpty(tree.document);
  const xml =
    (settings.omitHeader ? '' : declaration(settings.encoding, '"')) +
    printNode(tree.document, fieldStyle(settings.encoding));
  await context.output.write(first!.append(context.outputFields, columnFromValues('String', [xml])));
}

function textsOf(batch: Batch, name: string): (row: number) => string {
  const index = requireField(batch.fields, name);
  const column = formatColumn(batch.column(index), batch.fields[index]);
  return (row) => textAt(column, row) ?? '';
}

function parse(text: string, field: string, row: number, transform: string): TreeBuilder {
  try {
    return parseDocument(text, { anyPrefix: true });
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    throw new UserError(error.within(`the field '${field}' of row ${row} from '${transform}'`));
  }
}

function removeEmpty(node: XmlNode): void {
  for (const element of node.elements()) {
    removeEmpty(element);
    if (!element.firstChild && element.attributes.length === 0) element.remove();
  }
}
