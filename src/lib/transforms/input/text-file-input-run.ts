import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { constantColumn, rowsFlagged, takeColumn } from '$lib/data/column-rows';
import { textFormatter } from '$lib/data/convert';
import { UserError, type RowProblem } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import { encodeUtf8 } from '$lib/data/utf8';
import { StreamError } from '$lib/engine/failure';
import type { FoundFile } from '$lib/engine/file-walk';
import type { ReadableFile } from '$lib/engine/host';
import { fileNameOf } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { writeWholeFile } from '$lib/engine/whole-files';
import { LineSplitter } from '$lib/formats/csv/line-splitter';
import { encodingNamed, type Encoding } from '$lib/formats/text/encodings';
import { fixedWidthCutter } from '$lib/formats/text/fixed-width';
import { LineBatch, type CellTable } from '$lib/formats/text/line-batch';
import { LineReader } from '$lib/formats/text/line-reader';
import { TextSource } from '$lib/formats/text/text-source';
import { fileColumns, fileFields } from '../files/file-fields';
import {
  addToResult,
  filesNamedBy,
  listFiles,
  missingFilesError,
  requireNamedFile,
  type NamedFile,
} from '../files/input-files';
import { rowNumbers } from './row-numbers';
import { badFileFields } from './text-file-input';
import { RowLines } from './text-file-input-lines';
import type { TextInputSettings } from './text-file-input-settings';
import { CellValues } from './text-file-input-values';

type Context = TransformContext<TextInputSettings>;

const BATCH_BYTES = 1 << 22;

/** A fault of one file, as opposed to one of a value or of the transforms that follow. */
class BadFile extends UserError {}

export async function readText(context: Context): Promise<void> {
  const { settings } = context;
  const reader = new TextReader(context);
  if (settings.fromField) {
    const names = settings.source ? context.info(settings.source) : context.input;
    for await (const named of filesNamedBy(context, settings.pathField, names)) {
      if (reader.isAtLimit) continue;
      await reader.attempt(named.name, async () => {
        const file = await ofFile(async () => requireNamedFile(named, settings.pathField));
        await reader.read(file, named);
      });
    }
    return;
  }
  const { found, missing } = await listFiles(context, settings.paths);
  if (missing.length > 0 && !settings.ignoreErrors) throw missingFilesError(missing);
  for (const path of missing) await reader.noteMissing(path);
  const total = found.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const file of found) {
    if (reader.isAtLimit) return;
    const advance = (bytes: number): void => void (total > 0 && context.progress(done + bytes, total));
    await reader.attempt(file.path, () => reader.read(file, undefined, advance));
    advance(file.size);
    done += file.size;
  }
}

async function ofFile<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof UserError ? new BadFile(error.message) : error;
  }
}

/** The file that is being read. */
interface Reading {
  readonly file: FoundFile;
  readonly named: NamedFile | undefined;
  readonly encoding: Encoding;
  readonly place: (line: number) => string;
  readonly split: (batch: LineBatch) => CellTable;
  readonly splitter: LineSplitter;
  readonly badLines: number[];
  /** Header lines and rows, good or bad. */
  linesBefore: number;
}

class TextReader {
  private readonly fields: readonly Field[];
  private readonly values: CellValues;
  private readonly encoding: Encoding;
  private readonly stamp = textFormatter(makeField('', 'Date', { mask: 'ddMMyyyy-HHmmss' }))(Date.now());
  private readonly passed: number;
  private rowsWritten = 0;
  private rowNumber = 1;
  /** What the limit counts: header lines, and the rows written. */
  private linesRead = 0;

  constructor(private readonly context: Context) {
    const { settings, outputFields } = context;
    const { fromField, passFields, source } = settings;
    if (/[\r\n]/.test(settings.separator) && settings.fileType === 'CSV')
      throw new UserError('The separator cannot hold a line break.');
    this.passed = fromField && passFields ? (source ? context.info(source) : context.input).fields.length : 0;
    this.fields = outputFields.slice(this.passed, this.passed + settings.fields.length);
    this.values = new CellValues(settings, this.fields);
    this.encoding = encodingNamed(settings.encoding);
  }

  /** As in Hop, one row is read even where the header alone reaches the limit. */
  private get room(): number {
    const { limit } = this.context.settings;
    return limit > 0 ? Math.max(limit - this.linesRead, this.rowsWritten === 0 ? 1 : 0) : Infinity;
  }

  get isAtLimit(): boolean {
    return this.room === 0;
  }

  async attempt(path: string, read: () => Promise<void>): Promise<void> {
    const { context } = this;
    const { ignoreErrors, skipBadFiles, badFileField, badFileMessageField } = context.settings;
    try {
      await read();
    } catch (error) {
      if (!(error instanceof BadFile && ignoreErrors && skipBadFiles)) throw error;
      if (!context.hasErrorHop) return context.log.warn(`A file is skipped. ${error.message}`);
      const row = [...(badFileField ? [path] : []), ...(badFileMessageField ? [error.message] : [])];
      const batch = Batch.fromRows(badFileFields(context.settings), [row]);
      const problems = context.problems(batch);
      problems.report({ row: 0, field: '', message: path, code: 'ERROR_CODE', count: 0 });
      await problems.settle(batch);
    }
  }

  async noteMissing(path: string): Promise<void> {
    const { missingFolder, missingExtension } = this.context.settings;
    this.context.log.warn(`The required file ${path} is missing.`);
    await this.writeNote(missingFolder, path.replace(/ \(wildcard .*/, ''), missingExtension, [
      'This file does not exist',
    ]);
  }

  async read(file: FoundFile, named?: NamedFile, advance?: (bytes: number) => void): Promise<void> {
    const { context } = this;
    const { settings } = context;
    const opened = await ofFile(() => this.open(file));
    try {
      const source = await ofFile(() => TextSource.open(opened, this.encoding));
      if (settings.addToResult) await addToResult(context, file.path);
      if (settings.numberByFile) this.rowNumber = 1;
      const reading = this.readingOf(file, named, source.encoding);
      await this.readLines(source, reading, opened.size > 0 ? advance : undefined);
      if (reading.splitter.firstOddLine > 0)
        context.log.warn(
          `An enclosure at ${reading.place(reading.splitter.firstOddLine)} does not close at the end of its value, so text is lost. ` +
            "If values there hold line breaks, switch on 'Enclosed values may hold line breaks'.",
        );
      await this.writeNote(settings.badLinesFolder, file.path, settings.badLinesExtension, reading.badLines);
    } finally {
      await opened.close();
    }
  }

  private async open({ path }: FoundFile): Promise<ReadableFile> {
    const { files, settings, log } = this.context;
    if (settings.compression === 'None') return files.openRead(path);
    const { openUncompressed } = await import('$lib/formats/text/uncompress');
    return openUncompressed(this.context, path, settings.compression, (message) => log.warn(message));
  }

  private readingOf(file: FoundFile, named: NamedFile | undefined, encoding: Encoding): Reading {
    const { settings } = this.context;
    const splitter = new LineSplitter(settings, this.fields.length, settings.bareEmptyIsNull);
    const split =
      settings.fileType === 'Fixed'
        ? fixedWidthCutter(spansOf(settings), settings.unit === 'Bytes' ? encoding : undefined)
        : (batch: LineBatch) => splitter.split(batch);
    const place = (line: number): string => `line ${line} of ${file.path}`;
    return { file, named, encoding, place, split, splitter, badLines: [], linesBefore: 0 };
  }

  private async readLines(
    source: TextSource,
    reading: Reading,
    advance?: (bytes: number) => void,
  ): Promise<void> {
    const { context } = this;
    const { settings } = context;
    const stream = source.stream();
    const findEnd =
      settings.fileType === 'CSV' && settings.breaksInCells ? reading.splitter.findLineEnd : undefined;
    const lines = new LineReader(stream, settings.lineEnd, reading.place, findEnd);
    const batch = new LineBatch(context.batchRows);
    const rows = new RowLines(settings, batch);
    let headerCounted = 0;
    /** Returns false at the end of the file. */
    const gather = async (): Promise<boolean> => {
      while (!rows.hasEnded && batch.rows < batch.maxRows && (batch.size < BATCH_BYTES || batch.rows === 0)) {
        if (lines.take()) rows.offer(lines.bytes, lines.start, lines.end, lines.line);
        // The rows at hand do not wait for a slow source.
        else if (batch.rows > 0) return true;
        else if (!(await lines.fill())) return false;
        else await context.checkpoint();
        const headerLines = rows.headerLinesSeen - headerCounted;
        if (headerLines > 0) {
          headerCounted += headerLines;
          this.linesRead += headerLines;
          reading.linesBefore += headerLines;
          context.count('input', headerLines);
        }
        if (batch.rows >= this.room) return true;
      }
      return !rows.hasEnded;
    };
    for (let goesOn = true; goesOn && !this.isAtLimit;) {
      goesOn = await ofFile(gather);
      if (!goesOn) rows.finish();
      advance?.(stream.position);
      if (batch.rows > 0) await this.send(batch, reading);
      batch.clear();
    }
  }

  private async send(lines: LineBatch, reading: Reading): Promise<void> {
    const { context, rowsWritten } = this;
    const { settings, outputFields } = context;
    const { rows } = lines;
    const read = this.values.read(reading.split(lines), reading.encoding, reading.splitter.given);
    const problems = new Map<number, RowProblem[]>();
    for (const problem of read.problems.sort((a, b) => a.row - b.row)) {
      problems.set(problem.row, [...(problems.get(problem.row) ?? []), problem]);
      if (settings.badLinesFolder) reading.badLines.push(reading.linesBefore + problem.row);
    }
    reading.linesBefore += rows;
    let columns = settings.ignoreErrors
      ? [...read.columns, ...this.errorColumns(problems, rows)]
      : read.columns;
    const [fatal] = settings.ignoreErrors ? [] : read.problems;
    let count = rows;
    if (fatal || (settings.skipBadLines && problems.size > 0)) {
      const isLeftOut = Uint8Array.from({ length: fatal?.row ?? rows }, (_, row) =>
        Number(problems.has(row)),
      );
      const kept = rowsFlagged(isLeftOut, 0);
      columns = columns.map((column) => takeColumn(column, kept));
      count = kept.length;
    }
    const all = [...this.passedColumns(reading, count), ...columns, ...this.addedColumns(reading, count)];
    this.rowsWritten += count;
    this.rowNumber += count;
    this.linesRead += count;
    context.count('input', count);
    if (count > 0) await context.output.write(new Batch(outputFields, all, count));
    if (fatal)
      throw new StreamError(fatal, rowsWritten + fatal.row + 1, reading.place(lines.lines[fatal.row]));
  }

  private passedColumns({ named }: Reading, count: number): Column[] {
    if (!named || this.passed === 0) return [];
    const sources = new Int32Array(count).fill(named.row);
    return named.batch.stored.map((column) => takeColumn(column, sources));
  }

  private errorColumns(problems: ReadonlyMap<number, readonly RowProblem[]>, rows: number): Column[] {
    const { errorCountField, errorFieldsField, errorTextField } = this.context.settings;
    // Programs read this text, so it is Hop's.
    const sentence = ({ field, value, row }: RowProblem): string => {
      const { type, mask = '' } = this.fields.find(({ name }) => name === field)!;
      return `Couldn't parse field [${type}] with value [${value}], format [${mask}] on data row [${this.rowsWritten + row + 1}].`;
    };
    const joined = (part: (problem: RowProblem) => string, between: string): Column =>
      buildColumn('String', rows, (row) => problems.get(row)?.map(part).join(between) ?? null);
    return [
      errorCountField && buildColumn('Integer', rows, (row) => BigInt(problems.get(row)?.length ?? 0)),
      errorFieldsField && joined(({ field }) => field, '\t'),
      errorTextField && joined(sentence, '\n'),
    ].filter((column) => column !== '');
  }

  private addedColumns({ file }: Reading, count: number): Column[] {
    const { settings } = this.context;
    const facts = fileFields(settings);
    return [
      ...(settings.includePath && settings.pathOutField ? [constantColumn('String', file.path, count)] : []),
      ...(settings.includeRowNumber && settings.rowNumberField ? [rowNumbers(this.rowNumber, count)] : []),
      ...fileColumns(settings, file, count).map((column, index) =>
        facts[index].type === 'Integer' ? constantColumn('String', String(file.size), count) : column,
      ),
    ];
  }

  private async writeNote(
    folder: string,
    about: string,
    extension: string,
    lines: readonly (string | number)[],
  ): Promise<void> {
    const { files, pipeline, name } = this.context;
    if (folder === '' || lines.length === 0) return;
    const path = files.resolve(
      `${folder}/${[fileNameOf(about), this.stamp, extension].filter(Boolean).join('.')}`,
    );
    await files.makeFolder(folder);
    await writeWholeFile(files, path, encodeUtf8(`${lines.join('\n')}\n`), true);
    await pipeline.addResultFile({ path, kind: 'general', origin: name });
  }
}

/** A schema definition has lengths and no positions, so its fields follow one another. */
function spansOf({ fields, useSchema }: TextInputSettings): { position: number; length: number }[] {
  let next = 0;
  return fields.map(({ position, length }) => ({
    position: useSchema ? (next += length) - length : position,
    length,
  }));
}
