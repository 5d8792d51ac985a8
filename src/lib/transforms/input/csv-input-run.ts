import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { constantColumn } from '$lib/data/column-rows';
import { formatColumn } from '$lib/data/column-text';
import { RowError, throwProblem, UserError, type ReportProblem, type RowProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { readColumns } from '$lib/formats/csv/columns';
import { CsvReader } from '$lib/formats/csv/reader';
import { CsvScanner } from '$lib/formats/csv/scanner';
import { encodingNamed } from '$lib/formats/text/encodings';
import { UnclosedEnclosureError } from '$lib/formats/text/line-reader';
import { TextSource } from '$lib/formats/text/text-source';
import type { CsvInputSettings } from './csv-input';
import { rowNumbers } from './row-numbers';

type Context = TransformContext<CsvInputSettings>;

/** The lines of a file that start between two positions. */
interface Part {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  /** The bytes between them that the file had at the start. */
  readonly size: number;
}

const ERROR_CODE = 'CSVINPUT001';

export async function readCsv(context: Context): Promise<void> {
  const { settings, files } = context;
  if (/^[\r\n]/.test(settings.separator))
    throw new UserError('The separator cannot start with a line break.');
  const encoding = encodingNamed(settings.encoding);
  const parts = await partsToRead(context, await pathsToRead(context));
  const total = parts.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const part of parts) {
    const advance = (bytes: number): void => {
      // A pipe has no size.
      if (total > 0) context.progress(done + Math.min(bytes, part.size), total);
    };
    const file = await files.openRead(part.path);
    await readPart(context, await TextSource.open(file, encoding), part, advance);
    advance(part.size);
    done += part.size;
    await file.close();
    if (settings.addToResult) {
      await context.pipeline.addResultFile({
        path: files.resolve(part.path),
        kind: 'general',
        origin: context.name,
      });
    }
  }
}

async function pathsToRead(context: Context): Promise<string[]> {
  const { input, settings } = context;
  if (!input.connected) {
    if (settings.path === '') throw new UserError('No file is chosen.');
    return [settings.path];
  }
  if (settings.pathField === '') throw new UserError("A hop comes in, so 'File name field' must be chosen.");
  const index = requireField(input.fields, settings.pathField);
  const field = input.fields[index];
  const paths: string[] = [];
  for await (const batch of input.borrow()) {
    const names = formatColumn(batch.column(index), field);
    for (let row = 0; row < batch.length; row++) {
      const path = textAt(names, row);
      if (!path)
        throw new UserError(`Row ${paths.length + 1} has no file name in the field '${field.name}'.`);
      paths.push(path);
    }
  }
  return paths;
}

async function sizeOf(files: Context['files'], path: string, mustKnow: boolean): Promise<number> {
  // A missing file counts as one byte, so that some copy tries it and reports it.
  const size = (await files.info(path))?.size ?? 1;
  if (size >= 0 || !mustKnow) return Math.max(size, 0);
  const file = await files.openRead(path);
  await file.close();
  return file.size;
}

/** Copies that share the work each take an equal span of all the files laid end to end. */
async function partsToRead({ settings, files, copy, copies }: Context, paths: string[]): Promise<Part[]> {
  const isShared = settings.parallel && copies > 1;
  const sizes = await Promise.all(paths.map((path) => sizeOf(files, path, isShared)));
  if (!isShared) return paths.map((path, index) => ({ path, start: 0, end: Infinity, size: sizes[index] }));
  const share = Math.max(1, Math.round(sizes.reduce((sum, size) => sum + size, 0) / copies));
  let start = copy * share;
  let end = copy === copies - 1 ? Infinity : start + share;
  return paths.flatMap((path, index) => {
    const [first, last] = [Math.max(0, start), Math.min(end, sizes[index])];
    const part = start < sizes[index] && end > 0 ? [{ path, start: first, end, size: last - first }] : [];
    start -= sizes[index];
    end -= sizes[index];
    return part;
  });
}

async function readPart(
  context: Context,
  source: TextSource,
  part: Part,
  advance: (bytes: number) => void,
): Promise<void> {
  const { settings } = context;
  const start = await source.lineStart(part.start);
  const end = part.end < source.size ? await source.lineStart(part.end) : Infinity;
  const path = context.files.resolve(part.path);
  const place = (line: number): string => `line ${line}${start > 0 ? ` after byte ${start}` : ''} of ${path}`;
  const scanner = new CsvScanner(settings, settings.fields.length, context.batchRows);
  const stream = source.stream(start, end);
  const reader = new CsvReader(stream, scanner, place);
  const warn = warner(context, scanner, place);
  try {
    let cellsExpected = start > 0 ? Infinity : scanner.width;
    if (settings.header && start === 0 && (await reader.next(1))) {
      context.count('input', 1);
      cellsExpected = Math.max(cellsExpected, scanner.cellCounts[0]);
    }
    scanner.breaksInCells = settings.breaksInCells;
    for (let rowsBefore = 0; await reader.next(context.batchRows); rowsBefore += scanner.rows) {
      if (settings.breaksInCells && end < source.size && scanner.cellCounts[scanner.rows - 1] < scanner.width)
        throw splitRowError(place(scanner.lines[scanner.rows - 1]));
      warn(cellsExpected);
      context.count('input', scanner.rows);
      advance(stream.position - start);
      await writeScanned(
        context,
        scanner.rows,
        (report) => batchOf(context, scanner, source, part.path, rowsBefore, report),
        (row) => place(scanner.lines[row]),
      );
    }
  } catch (error) {
    const isShared = start > 0 || end < source.size;
    throw error instanceof UnclosedEnclosureError && isShared ? splitRowError(place(scanner.line)) : error;
  }
}

async function writeScanned(
  context: Context,
  rows: number,
  read: (report: ReportProblem) => Batch,
  origin: (row: number) => string,
): Promise<void> {
  const readIfSound = (): Batch | undefined => {
    try {
      const batch = read(throwProblem);
      // This counts its rows, for the numbers of later ones.
      context.problems(batch, origin);
      return batch;
    } catch (error) {
      if (error instanceof RowError) return undefined;
      throw error;
    }
  };
  if (await context.output.writeLent?.(rows, readIfSound)) return;
  const found: RowProblem[] = [];
  const batch = read((problem) => found.push(problem));
  const problems = context.problems(batch, origin);
  for (const problem of found) problems.report({ ...problem, code: ERROR_CODE });
  await context.output.write(await problems.settle(batch));
}

function splitRowError(place: string): UserError {
  return new UserError(
    `The row at ${place} does not end within the part that this copy reads. ` +
      "Switch off 'Share the file among copies' for a file with line breaks in its values.",
  );
}

function batchOf(
  { settings, outputFields }: Context,
  scanner: CsvScanner,
  { encoding }: TextSource,
  path: string,
  rowsBefore: number,
  report: (problem: RowProblem) => void,
): Batch {
  const fields = outputFields.slice(0, scanner.width);
  const columns = readColumns(scanner, fields, { encoding, lazy: settings.lazy }, report);
  if (settings.includePath && settings.pathField) columns.push(constantColumn('String', path, scanner.rows));
  if (settings.rowNumberField) columns.push(rowNumbers(rowsBefore + 1, scanner.rows));
  return new Batch(outputFields, columns, scanner.rows);
}

/** Hop drops some text without a word. The rows stay Hop's, and the log tells of each kind once a file. */
function warner(
  { log }: Context,
  scanner: CsvScanner,
  place: (line: number) => string,
): (cellsExpected: number) => void {
  let toldOfStrayText = false;
  let toldOfExtraCells = false;
  return (cellsExpected) => {
    if (!toldOfStrayText && scanner.firstLineWithStrayText > 0) {
      toldOfStrayText = true;
      log.warn(
        `A value at ${place(scanner.firstLineWithStrayText)} goes on after its closing enclosure, and loses its last character.`,
      );
    }
    if (scanner.mostCells <= cellsExpected) return;
    for (let row = 0; row < scanner.rows && !toldOfExtraCells; row++) {
      if (scanner.cellCounts[row] <= cellsExpected) continue;
      toldOfExtraCells = true;
      log.warn(
        `The row at ${place(scanner.lines[row])} has ${scanner.cellCounts[row]} values, and only the first ${scanner.width} are read.`,
      );
    }
  };
}
