import { Batch } from '$lib/data/batch';
import { textFormatter } from '$lib/data/convert';
import { UserError, ValueError } from '$lib/data/errors';
import { makeField } from '$lib/data/field';
import { encodeUtf8 } from '$lib/data/utf8';
import type { Row, Value } from '$lib/data/value';
import { replaceFile } from '$lib/engine/file-streams';
import type { FoundFile } from '$lib/engine/file-walk';
import { fileNameOf, joinPath } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { cellName, ErrorCell, type SheetRow, type Workbook } from '$lib/formats/spreadsheet/cells';
import { withWorkbook } from '$lib/formats/spreadsheet/open';
import { fileValues } from '../files/file-fields';
import {
  addToResult,
  filesNamedBy,
  listFiles,
  missingFilesError,
  requireNamedFile,
} from '../files/input-files';
import { cellReader } from './cell-values';
import { chosenSheets, isEmptyRow, type ChosenSheet } from './chosen-sheets';
import type { ExcelInputSettings } from './excel-input';

type Context = TransformContext<ExcelInputSettings>;

export async function readSheets(context: Context): Promise<void> {
  const { settings, log } = context;
  const reader = new SheetReader(context);
  for await (const file of filesToRead(context)) {
    if (reader.isFull) continue;
    await withWorkbook(context, file.path, settings.password, async (workbook) => {
      if (settings.addToResult) await addToResult(context, file.path);
      const missed = (name: string): void =>
        log.warn(`${file.path} has no sheet '${name}'. Its sheets are: ${workbook.sheets.join(', ')}.`);
      for (const sheet of chosenSheets(workbook, settings.sheets, missed))
        if (!reader.isFull) await reader.read(file, workbook, sheet);
    });
  }
}

async function* filesToRead(context: Context): AsyncGenerator<FoundFile> {
  const { namesFromField, nameSource, nameField, ignoresErrors, missingFolder, missingExtension } =
    context.settings;
  const passOver = async (path: string): Promise<void> => {
    context.log.warn(`The file ${path} is missing, and is passed over.`);
    await writeNote(context, missingFolder, fileNameOf(path), missingExtension, ['The file does not exist.']);
  };
  if (namesFromField) {
    for await (const named of filesNamedBy(
      context,
      nameField,
      nameSource ? context.info(nameSource) : context.input,
    )) {
      if (named.file || !ignoresErrors) yield requireNamedFile(named, nameField);
      else await passOver(named.name);
    }
    return;
  }
  const { found, missing } = await listFiles(context, context.settings.files);
  if (missing.length > 0 && (!ignoresErrors || found.length === 0)) throw missingFilesError(missing);
  if (found.length === 0) context.log.warn('No file is found, so there are no rows.');
  for (const path of missing) await passOver(path);
  yield* found;
}

async function writeNote(
  context: Context,
  folder: string,
  name: string,
  extension: string,
  lines: readonly unknown[],
): Promise<void> {
  if (folder === '' || lines.length === 0) return;
  const stamp = textFormatter(makeField('', 'Date', { mask: 'ddMMyyyy-HHmmss' }))(Date.now());
  const path = joinPath(folder, `${name}.${stamp}.${extension}`);
  await context.files.makeFolder(folder);
  await replaceFile(context.files, path, (file) => file.write(encodeUtf8(`${lines.join('\n')}\n`)));
  await addToResult(context, path);
}

/** Every row from the first, with those that the file leaves out. */
function* withGaps(rows: readonly SheetRow[], first: number): Generator<SheetRow> {
  for (const row of rows) {
    while (first < row.index) yield { index: first++, cells: [] };
    if (row.index === first) yield row;
    first = Math.max(first, row.index + 1);
  }
}

class SheetReader {
  private readonly readers: ReturnType<typeof cellReader>[];
  private readonly limit: number;
  private given = 0;
  private rows: Row[] = [];
  private readonly told = new Set<string>();

  constructor(private readonly context: Context) {
    const { settings, outputFields } = context;
    this.readers = settings.fields.map((_, at) => cellReader(outputFields[at], settings.isStrict));
    this.limit = settings.limit > 0 ? settings.limit : Infinity;
  }

  get isFull(): boolean {
    return this.given >= this.limit;
  }

  async read(file: FoundFile, workbook: Workbook, sheet: ChosenSheet): Promise<void> {
    const { context } = this;
    const { settings } = context;
    const names = [settings.pathField && file.path, settings.sheetField && sheet.name].filter(Boolean);
    const facts = fileValues(settings, file);
    const repeated = settings.fields.flatMap(({ repeats }, at) => (repeats ? at : []));
    const badRows: number[] = [];
    let previous: Row = [];
    let next = sheet.firstRow + Number(settings.header);
    this.told.clear();
    try {
      reading: for await (const some of workbook.rows(sheet.index)) {
        for (const row of withGaps(some, next)) {
          next = row.index + 1;
          const isEmpty = isEmptyRow(row);
          const values =
            isEmpty && settings.skipsEmpty ? undefined : this.valuesOf(row, file, sheet, badRows);
          if (values) {
            for (const at of repeated)
              if (values[at] === null || values[at] === '') values[at] = previous[at] ?? null;
            values.push(...names);
            if (settings.sheetRowField) values.push(BigInt(next));
            this.given++;
            if (settings.rowNumberField) values.push(BigInt(this.given));
            values.push(...facts);
            if (this.rows.push((previous = values)) === context.batchRows) await this.send();
          }
          if (this.isFull || (isEmpty && settings.stopsAtEmpty)) break reading;
        }
      }
    } finally {
      await this.send();
    }
    await writeNote(
      context,
      settings.badRowsFolder,
      `${file.name}_${sheet.name}`,
      settings.badRowsExtension,
      badRows,
    );
  }

  private async send(): Promise<void> {
    const { context } = this;
    const rows = this.rows.splice(0);
    context.count('input', rows.length);
    if (rows.length > 0) await context.output.write(Batch.fromRows(context.outputFields, rows));
  }

  /** Undefined for a bad row that is to be skipped. */
  private valuesOf(
    { index, cells }: SheetRow,
    file: FoundFile,
    sheet: ChosenSheet,
    badRows: number[],
  ): Row | undefined {
    const { settings } = this.context;
    const values: Value[] = [];
    for (let at = 0; at < this.readers.length; at++) {
      const cell = cells[sheet.firstColumn + at];
      try {
        if (cell instanceof ErrorCell) {
          const held = cell.code ? `It holds the error ${cell.code}` : 'Its formula has no stored result';
          this.warnOnce(cell.code, `${this.place(file, sheet, index, at)}: ${held}, and is read as null.`);
          values.push(null);
        } else values.push(cell === undefined || cell === null ? null : this.readers[at](cell));
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        const message = `${this.place(file, sheet, index, at)}: ${error.message.replace(/\.?$/, '.')}`;
        if (!settings.ignoresErrors) throw new UserError(message);
        this.warnOnce(`field ${at}`, message);
        if (badRows.at(-1) !== index + 1) badRows.push(index + 1);
        if (settings.skipsBadRows) return undefined;
        values.push(null);
      }
    }
    return values;
  }

  private place(file: FoundFile, sheet: ChosenSheet, row: number, at: number): string {
    const { name } = this.context.outputFields[at];
    return `Cell ${cellName(row, sheet.firstColumn + at)} of sheet '${sheet.name}' in ${file.path}, field '${name}'`;
  }

  private warnOnce(kind: string, message: string): void {
    if (!this.told.has(kind))
      this.context.log.warn(`${message} Only the first such cell of a sheet is logged.`);
    this.told.add(kind);
  }
}
