import { buildColumn } from '$lib/data/cells';
import { isNumeric, isTemporal, makeField, requireField, type Field } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { declaration, fieldStyle } from '$lib/formats/xml/print';
import { printColumn, type Printer } from '../documents/row-texts';
import type { AddXmlSettings } from './add-xml';

interface Element {
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly content: (Element | string)[];
}

export function addXmlField(context: TransformContext<AddXmlSettings>): Promise<void> {
  const { settings, input } = context;
  const style = fieldStyle(settings.encoding);
  const printers = settings.fields.map((row): Printer => {
    const index = requireField(input.fields, row.name);
    return {
      index,
      field: formatOf(input.fields[index], row),
      encode: row.isAttribute ? style.attribute : style.text,
    };
  });
  const nullTexts = settings.fields.map(({ nullText }, at) => printers[at].encode(nullText));
  const header = settings.omitHeader ? '' : declaration(settings.encoding, '"');
  return mapBatches(context, (batch, report) => {
    const columns = printers.map((printer) => printColumn(batch, printer, report));
    const documents = buildColumn('String', batch.length, (row) => {
      const root: Element = { name: settings.root, attributes: new Map(), content: [] };
      settings.fields.forEach(({ name: field, element, isAttribute, parent }, at) => {
        if (columns[at][row] === null && settings.omitNulls) return;
        const [name, text] = [element || field, columns[at][row] ?? nullTexts[at]];
        if (!isAttribute)
          root.content.push(name === root.name ? text : { name, attributes: new Map(), content: [text] });
        else
          (
            root.content.find((one): one is Element => (one as Element).name === parent) ?? root
          ).attributes.set(name, text);
      });
      return header + print(root);
    });
    return batch.append(context.outputFields, documents);
  });
}

function formatOf(
  field: Field,
  { mask, currency, decimal, grouping }: AddXmlSettings['fields'][number],
): Field {
  if (isNumeric(field.type))
    return makeField(field.name, field.type, { mask: mask || '#,##0.###', currency, decimal, grouping });
  return isTemporal(field.type) && mask ? { ...field, mask } : field;
}

function print(node: Element | string): string {
  if (typeof node === 'string') return node;
  let tag = node.name;
  for (const name of [...node.attributes.keys()].sort()) tag += ` ${name}="${node.attributes.get(name)}"`;
  return node.content.length > 0 ? `<${tag}>${node.content.map(print).join('')}</${node.name}>` : `<${tag}/>`;
}
