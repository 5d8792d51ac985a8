import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import type { Row } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { CsvScanner, type Dialect } from '$lib/formats/csv/scanner';
import { encodingNamed, UTF_8, type Encoding } from '$lib/formats/text/encodings';
import { LineReader } from '$lib/formats/text/line-reader';
import { sampleText } from '$lib/formats/text/sample';
import { TextSource } from '$lib/formats/text/text-source';
import { skipAscii } from '$lib/formats/text/utf8-bytes';
import { pathIn } from '../output/file-per-row';
import type { FileMetadataSettings } from './file-metadata';
import { ColumnType } from './file-metadata-types';

type Context = TransformContext<FileMetadataSettings>;

/** The most lines above or below the table. */
const MAX_ODD_LINES = 30;

export async function describeFiles(context: Context): Promise<void> {
  const { settings, input, output, outputFields } = context;
  const write = async (passed: Row, path: string): Promise<void> => {
    const rows = await describe(context, context.files.resolve(path));
    await output.write(
      Batch.fromRows(
        outputFields,
        rows.map((row) => [...passed, ...row]),
      ),
    );
  };
  if (!input.connected) return write([], settings.path);
  for await (const batch of input)
    for (let row = 0; row < batch.length; row++)
      await write(
        batch.row(row),
        settings.fromField ? pathIn(batch.slice(row, row + 1), settings.pathField) : settings.path,
      );
}

/** The longest run of lines that one dialect cuts into the same number of cells. */
class Streak {
  best = { start: 0, length: 0, width: 0 };
  enclosedLines = 0;
  private current = { start: 0, length: 0, width: 0 };
  private readonly scanner: CsvScanner;

  constructor(readonly dialect: Dialect) {
    this.scanner = new CsvScanner(dialect, 1, 1);
  }

  see(line: Uint8Array, index: number): void {
    const { separator, enclosure } = this.dialect;
    const width = scanLine(this.scanner, line) ? this.scanner.cellCounts[0] : 0;
    if (width !== this.current.width) this.current = { start: index, length: 0, width };
    if (++this.current.length > this.best.length && width > 1) this.best = this.current;
    if (enclosure && `${separator}${decodeUtf8(line)}`.includes(separator + enclosure)) this.enclosedLines++;
  }
}

function scanLine(scanner: CsvScanner, line: Uint8Array): boolean {
  const bytes = new Uint8Array(line.length + 1);
  bytes.set(line);
  scanner.scan(bytes, 0, line.length, true, 1);
  return scanner.rows > 0;
}

async function describe(context: Context, path: string): Promise<Row[]> {
  const { settings } = context;
  const limit = wholeNumber(settings.limit, 'Rows to look at', 0) || Infinity;
  const { charset, encoding } = await encodingOf(context, path);
  const streaks = settings.separators
    .filter(({ text }) => text !== '')
    .flatMap(({ text: separator }) =>
      [...settings.enclosures.map(({ text }) => text).filter(Boolean), ''].map(
        (enclosure) => new Streak({ separator, enclosure }),
      ),
    );
  const lineCount = await eachLine(context, path, encoding, limit + 1, (line, index) => {
    for (const streak of streaks) streak.see(line, index);
  });
  const [found] = streaks
    .filter(({ dialect, enclosedLines }) => dialect.enclosure === '' || enclosedLines > 0)
    .filter(
      ({ best }) =>
        best.length > 0 && Math.max(best.start, lineCount - best.start - best.length) <= MAX_ODD_LINES,
    )
    .sort((a, b) => b.best.length - a.best.length);
  if (!found)
    throw new UserError(`None of the separators cuts the lines of ${path} into one number of fields.`);

  const { start, length, width } = found.best;
  const scanner = new CsvScanner(found.dialect, width, 1);
  const types = Array.from({ length: width }, () => new ColumnType());
  let titles: string[] = [];
  await eachLine(context, path, encoding, start + length, (line, index) => {
    if (index < start || !scanLine(scanner, line)) return;
    const cells = types
      .map((_, column) => scanner.cells(column))
      .map(({ bytes, starts, ends }) => decodeUtf8(bytes, starts[0], ends[0]));
    if (index === start) titles = cells;
    else types.forEach((type, column) => type.see(cells[column]));
  });
  const typed = types.flatMap((type, column) =>
    type.field.type === 'String' ? [] : [type.isUnlike(titles[column])],
  );
  const hasHeader = typed.length === 0 || typed.includes(true);
  if (!hasHeader) types.forEach((type, column) => type.see(titles[column]));
  const counts = [width, start, lineCount - start - length].map(BigInt);
  const layout = [charset, found.dialect.separator, found.dialect.enclosure || null, ...counts, hasHeader];
  return types.map(({ field }, column) => [
    ...layout,
    hasHeader ? titles[column] : `field_${column + 1}`,
    field.type,
    ...[field.length, field.precision].map((size) => (size < 0 ? null : BigInt(size))),
    field.mask ?? null,
    field.decimal ?? '.',
    field.grouping ?? ',',
  ]);
}

async function encodingOf(
  { files, settings }: Context,
  path: string,
): Promise<{ charset: string; encoding: Encoding }> {
  const { encoding, pieces } = await sampleText(files, path);
  const isAscii = pieces.every(({ bytes }) => skipAscii(bytes, 0, bytes.length) === bytes.length);
  if (encoding === UTF_8 && isAscii) return { charset: 'US-ASCII', encoding };
  if (encoding.kind !== 'single-byte') return { charset: encoding.name, encoding };
  const charset = settings.fallbackEncoding || 'ISO-8859-1';
  return { charset, encoding: encodingNamed(charset) };
}

/** Returns how many lines it saw. */
async function eachLine(
  context: Context,
  path: string,
  encoding: Encoding,
  most: number,
  see: (line: Uint8Array, index: number) => void,
): Promise<number> {
  const file = await context.files.openRead(path);
  const lines = new LineReader(
    (await TextSource.open(file, encoding)).stream(),
    'mixed',
    (line) => `line ${line} of ${path}`,
  );
  let count = 0;
  while (count < most && (await lines.fill())) {
    await context.checkpoint();
    while (count < most && lines.take()) see(lines.bytes.subarray(lines.start, lines.end), count++);
  }
  await file.close();
  return count;
}
