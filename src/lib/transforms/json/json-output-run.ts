import { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { requireField } from '$lib/data/field';
import { bucketCountFor, bucketOf, javaHashAt } from '$lib/data/java-hash';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { SLASH_STYLE } from '$lib/formats/json/value';
import { DocumentFiles } from '../documents/document-files';
import { printedBatches } from '../documents/row-texts';
import type { JsonOutputSettings } from './json-output';
import { jsonTexts } from './json-texts';

const FIRST_BUCKETS = 16;

export async function writeBlocks(context: TransformContext<JsonOutputSettings>): Promise<void> {
  const { settings, input, output, outputFields } = context;
  const [toFile, toField] = [settings.operation !== 'outputvalue', settings.operation !== 'writetofile'];
  const blockRows = wholeNumber(settings.blockRows, 'Rows in each block', 0);
  const members = inHashOrder(
    new Map(settings.fields.map(({ name, element }) => [element, requireField(input.fields, name)])),
  );
  const keys = members.map(([key], at) => `${at > 0 ? ',' : ''}${SLASH_STYLE.string(key)}:`);
  const start = `{${SLASH_STYLE.string(settings.block)}:[`;
  const { path, encoding, append, makeFolder, addToResult } = settings;
  const files = new DocumentFiles(
    context,
    settings.bareName ? { path, encoding, append, makeFolder, addToResult, extension: '' } : settings,
  );
  const open = (): Promise<void> => files.open(blockRows > 0 ? files.count : undefined);
  let [block, rows] = ['', 0];
  const add = (text: string): void => {
    if (toFile) files.add(text);
    if (toField) block += text;
  };
  const finish = (): string => {
    add(']}');
    const whole = block;
    [block, rows] = ['', 0];
    return whole;
  };
  const give = (kept: Batch, blocks: string[]): Promise<void> =>
    output.write(kept.append(outputFields, columnFromValues('String', blocks)));

  for await (const [batch, columns] of printedBatches(context, (given, report) =>
    members.map(([, index]) => jsonTexts(given, index, SLASH_STYLE, report)),
  )) {
    const [ends, blocks]: [number[], string[]] = [[], []];
    for (let row = 0; row < batch.length; row++) {
      if (rows === 0 && toFile) await open();
      let text = rows === 0 ? `${start}{` : ',{';
      for (let at = 0; at < keys.length; at++) text += keys[at] + columns[at][row];
      add(`${text}}`);
      if (++rows !== blockRows) continue;
      ends.push(row);
      blocks.push(finish());
    }
    await files.flush();
    context.count('output', batch.length);
    if (!toField) await output.write(batch);
    else if (ends.length > 0) await give(batch.take(Int32Array.from(ends)), blocks);
  }
  // As in Hop, the other fields are null beside a block that the end of the rows cuts short.
  const last = rows > 0 ? finish() : '';
  if (last) await give(Batch.fromRows(input.fields, [[]]), [last]);
  if (toFile && files.count === 0 && !settings.skipIfNoRows) await open();
  await files.commit();
}

/** Hop keeps an object's keys in a Java hash table. */
function inHashOrder<T>(members: Map<string, T>): [string, T][] {
  const buckets = bucketCountFor(members.size, FIRST_BUCKETS);
  const bucket = (key: string): number =>
    bucketOf(javaHashAt(columnFromValues('String', [key]), 'String', 0), buckets);
  return [...members].sort(([a], [b]) => bucket(a) - bucket(b));
}
