import { Batch } from '$lib/data/batch';
import { requireField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { declaration, fileStyle } from '$lib/formats/xml/print';
import { DocumentFiles } from '../documents/document-files';
import { printColumn, printedBatches, type Printer, type Texts } from '../documents/row-texts';
import type { XmlOutputSettings } from './xml-output';
import { splitPart } from './xml-settings';

type Context = TransformContext<XmlOutputSettings>;

interface Cell extends Printer {
  readonly name: string;
  readonly isAttribute: boolean;
}

export async function writeXml(context: Context): Promise<void> {
  const { settings } = context;
  const { root, namespace, splitEvery } = settings;
  const files = new DocumentFiles(context, { ...settings, compression: settings.zipped ? 'Zip' : 'None' });
  const cells = cellsOf(context);
  const xmlns = namespace && ` xmlns="${fileStyle(settings.encoding).attribute(namespace)}"`;
  const close = (): void => files.add(files.count > 0 ? `</${root}>\n` : '');
  const open = async (): Promise<void> => {
    close();
    await files.open(splitPart(settings, files.count));
    files.add(`${declaration(settings.encoding, "'")}\n<${root}${xmlns}>\n`);
  };
  if (!settings.skipIfNoRows) await open();
  let written = 0;
  for await (const [batch, columns] of printedBatches(context, (rows, report) =>
    cells.map((cell) => printColumn(rows, cell, report)),
  )) {
    for (let row = 0; row < batch.length; row++, written++) {
      if (files.count === 0 || (splitEvery > 0 && written === files.count * splitEvery)) await open();
      files.add(elementOf(settings, cells, columns, row));
    }
    await files.flush();
    context.count('output', batch.length);
    await context.output.write(new Batch(context.outputFields, batch.stored, batch.length));
  }
  close();
  await files.commit();
}

function cellsOf({ settings, input }: Context): Cell[] {
  const style = fileStyle(settings.encoding);
  if (settings.fields.length === 0)
    return input.fields.map((field, index) => ({
      index,
      field,
      name: field.name,
      isAttribute: false,
      encode: style.text,
    }));
  return settings.fields.map(
    ({ name, element, kind, mask, length, precision, currency, decimal, grouping }) => {
      const index = requireField(input.fields, name);
      const field = { ...input.fields[index], mask, length, precision, currency, decimal, grouping };
      const isAttribute = kind === 'Attribute';
      return {
        index,
        field,
        name: element || name,
        isAttribute,
        encode: isAttribute ? style.attribute : style.text,
      };
    },
  );
}

function elementOf(settings: XmlOutputSettings, cells: Cell[], columns: Texts[], row: number): string {
  let tag = settings.row;
  let content = '';
  cells.forEach(({ name, isAttribute }, at) => {
    const text = columns[at][row];
    if (isAttribute) return void (tag += text === null ? '' : ` ${name}="${text}"`);
    if (at > 0) content += ' ';
    if (text !== null) content += `<${name}>${text}</${name}>`;
    else if (!settings.omitNulls) content += `<${name}/>`;
  });
  return content ? `<${tag}>${content}</${settings.row}>\n` : `<${tag}/>\n`;
}
