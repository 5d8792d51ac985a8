import { textFormatter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { makeField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import {
  startParquet,
  storedValues,
  type ParquetOutput,
  type WrittenCodec,
} from '$lib/formats/parquet/writer';
import { wholeOutputs } from '../output/whole-outputs';
import { writtenFields, type ParquetOutputSettings } from './parquet-output';

type Context = TransformContext<ParquetOutputSettings>;

const SUFFIXES = { UNCOMPRESSED: '', SNAPPY: '.snappy', GZIP: '.gz', ZSTD: '.zstd', LZ4_RAW: '.lz4raw' };
/** Old files count a row group in rows, which as bytes would give very many groups. */
const MIN_GROUP_BYTES = 2 ** 20;

function pathOf({ settings, copy }: Context, started: number, part: number): string {
  const date = (mask: string): string => textFormatter(makeField('', 'Date', { mask }))(started)!;
  const stem = [
    settings.path,
    settings.addDate && date('yyyyMMdd'),
    settings.addTime && date('HHmmss'),
    settings.ownDateMask && date(settings.dateMask),
    settings.addCopy && String(copy).padStart(2, '0'),
    settings.splits && String(part).padStart(4, '0'),
  ];
  const endings = [`.${settings.extension || 'parquet'}`, SUFFIXES[settings.codec as WrittenCodec]];
  return stem.filter(Boolean).join('-') + (settings.codecFirst ? endings.reverse() : endings).join('');
}

export async function writeParquet(context: Context): Promise<void> {
  const { settings } = context;
  const written = writtenFields(settings, context.input.fields);
  const fields = written.map(({ field }) => field);
  const layout = {
    codec: settings.codec as WrittenCodec,
    groupSize: Math.max(wholeNumber(settings.groupSize, 'Row group size', Infinity), MIN_GROUP_BYTES),
    pageSize: wholeNumber(settings.pageSize, 'Page size', 2 ** 20),
    dictionarySize: wholeNumber(settings.dictionarySize, 'Dictionary size', 2 ** 20),
  };
  const splitEvery = settings.splits ? wholeNumber(settings.splitEvery, 'Rows in each file', 0) : 0;
  const outputs = wholeOutputs(context, { makeFolder: settings.makeFolder, addToResult: true });
  const started = Date.now();
  let [output, room, parts]: [ParquetOutput | undefined, number, number] = [undefined, 0, 0];
  for await (const borrowed of context.input.borrow()) {
    if (fields.length === 0) throw new UserError('The rows have no fields to write.');
    const problems = context.problems(borrowed);
    const batch = borrowed.reportingTo(problems.report);
    const columns = written.map(({ index }) =>
      storedValues(batch.column(index), batch.fields[index], problems.report),
    );
    await problems.settle(batch);
    for (let row = 0, count; row < batch.length; row += count) {
      if (room === 0) {
        await output?.finish();
        output = await startParquet(
          fields,
          layout,
          (await outputs.open(pathOf(context, started, ++parts))).write,
        );
        room = splitEvery > 0 ? splitEvery : Infinity;
      }
      count = Math.min(room, batch.length - row);
      const [start, end] = [row, row + count];
      await output!.add(
        columns.map((values) => values.slice(start, end)),
        (batch.byteSize * count) / batch.length,
      );
      room -= count;
    }
    context.count('output', batch.length);
    await context.output.write(borrowed);
  }
  await output?.finish();
  await context.checkpoint();
  await outputs.commit();
}
