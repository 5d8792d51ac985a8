import { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { DocumentFiles } from '../documents/document-files';
import { printedBatches } from '../documents/row-texts';
import type { AdvancedXmlSettings } from './advanced-xml-output';
import { TreePrinter } from './tree-printer';
import { schemaOf } from './tree-schema';
import { splitPart } from './xml-settings';

export async function writeTree(context: TransformContext<AdvancedXmlSettings>): Promise<void> {
  const { settings, input, output } = context;
  const [toFile, toField] = [settings.operation !== 'outputvalue', settings.operation !== 'writetofile'];
  const printer = new TreePrinter(settings, input.fields);
  const files = new DocumentFiles(context, { ...settings, compression: settings.zipped ? 'Zip' : 'None' });
  const schemas = new DocumentFiles(context, { ...settings, extension: 'xsd' });
  let [document, rows] = ['', 0];
  let last: { batch: Batch; row: number } | undefined;
  const add = (text: string): void => {
    if (toFile) files.add(text);
    if (toField) document += text;
  };
  const open = async (): Promise<void> => {
    const part = splitPart(settings, files.count);
    await files.open(part);
    if (!settings.writesSchema) return;
    await schemas.open(part);
    schemas.add(schemaOf(printer.root, input.fields, settings.encoding));
  };
  const finish = async (): Promise<void> => {
    add(printer.close());
    const kept = settings.keepsInput ? last!.batch.slice(last!.row, last!.row + 1).stored : [];
    if (toField)
      await output.write(
        new Batch(context.outputFields, [...kept, columnFromValues('String', [document])], 1),
      );
    [document, rows] = ['', 0];
  };
  for await (const [batch, texts] of printedBatches(context, (...given) => printer.texts(...given))) {
    for (let row = 0; row < batch.length; row++) {
      if (rows === 0 && toFile) await open();
      add(printer.row(texts, row));
      last = { batch, row };
      if (++rows === settings.splitEvery) await finish();
    }
    await files.flush();
    context.count('output', batch.length);
    if (!toField) await output.write(batch);
  }
  if (rows > 0) await finish();
  if (toFile && !last && !settings.skipIfNoRows && !settings.skipEmpty)
    await files.open(splitPart(settings, 0));
  await files.commit();
  await schemas.commit();
}
