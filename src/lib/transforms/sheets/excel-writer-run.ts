import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { messageOf, UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import type { ReadableFile } from '$lib/engine/host';
import { Stopped } from '$lib/engine/gate';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { bytesReader, readWholeFile } from '$lib/engine/whole-files';
import { reading } from '$lib/formats/reading';
import { placeOf, type Place } from '$lib/formats/spreadsheet/cells';
import type { Calculator, Draft, Look, NewCell, SheetPlan } from '$lib/formats/spreadsheet/draft';
import { unwrap } from '$lib/formats/spreadsheet/open';
import { stampOf, type OutputFiles } from '../output/output-files';
import { wholeOutputs } from '../output/whole-outputs';
import { kindOfFile, type ExcelWriterSettings } from './excel-writer';
import { sheetColumns, type SheetColumn } from './sheet-columns';
import { Spools } from './spools';

type Context = TransformContext<ExcelWriterSettings>;

/** What all the files of one copy share. */
interface Job {
  readonly context: Context;
  readonly columns: readonly SheetColumn[];
  readonly outputs: OutputFiles;
  readonly spools: Spools;
  readonly calculator?: Calculator;
}

export async function writeSheets(context: Context): Promise<void> {
  const { settings, files, variables } = context;
  const listed = settings.useSchema
    ? settings.fields.map(({ name, mask }: { name: string; mask?: string }) => ({ name, format: mask }))
    : settings.fields;
  const columns = sheetColumns(listed, context.input.fields);
  const calculator = settings.recalculates
    ? (await import('./calculator')).sheetCalculator(context)
    : undefined;
  const job = {
    context,
    columns,
    calculator,
    outputs: wholeOutputs(context, settings),
    spools: new Spools(files),
  };
  const looks = columns.map(({ look }) => look);
  const naming = { ...settings, compression: 'None', append: false, addPartition: false } as const;
  // As in Hop, a name from a field gets nothing but its extension.
  const stamp = settings.pathInField ? '' : stampOf({ ...context, settings: naming }, Date.now());
  const splitEvery = settings.pathInField ? 0 : settings.splitEvery;
  const byStem = new Map<string, SheetFile>();
  const open = async (stem: string, part: number): Promise<SheetFile> => {
    const path = `${stem}${stamp}${splitEvery > 0 ? `_${part}` : ''}${settings.extension && `.${settings.extension}`}`;
    const file = await SheetFile.open(job, files.resolve(path), part);
    byStem.set(stem, file);
    return file;
  };
  // Two spellings of one path must share a file. The added letter keeps a final slash, which resolving drops.
  const stems = new Map<string, string>();
  const stemOf = (name: string): string =>
    stems.get(name) ?? stems.set(name, files.resolve(`${variables.resolve(name)}x`).slice(0, -1)).get(name)!;

  for await (const borrowed of context.input.borrow()) {
    const problems = context.problems(borrowed);
    const batch = borrowed.reportingTo(problems.report);
    const readers = columns.map((column) => column.cells(batch, problems.report));
    const rows = Array.from({ length: batch.length }, (_, row) => readers.map((read) => read(row)));
    const index = settings.pathInField ? requireField(batch.fields, settings.pathField) : -1;
    const names =
      index < 0 ? undefined : formatColumn(batch.column(index), batch.fields[index], problems.report);
    const rowStems = rows.map((_, row) => {
      const name = names ? textAt(names, row) : settings.path;
      if (!name)
        problems.report({
          row,
          field: settings.pathField,
          message: 'It must hold the name of the file to write.',
        });
      return stemOf(name ?? '');
    });
    await problems.settle(batch);
    for (let row = 0; row < rows.length; row++) {
      let file = byStem.get(rowStems[row]) ?? (await open(rowStems[row], 0));
      if (splitEvery > 0 && file.dataRows === splitEvery) {
        await file.finish();
        file = await open(rowStems[row], file.part + 1);
      }
      file.put(rows[row], looks);
      file.dataRows++;
      if (job.spools.isFull) await job.spools.flush();
    }
    await context.output.write(borrowed);
  }
  if (byStem.size === 0 && !settings.skipIfNoRows && !settings.pathInField) {
    // Hop learns the incoming fields from the first row, so with none it has only the listed titles.
    if (listed.length === 0) job.columns = [];
    await open(settings.path, 0);
  }
  for (const file of byStem.values()) await file.finish();
  await context.checkpoint();
  await job.outputs.commit();
}

function refusal(path: string, error: unknown): unknown {
  if (error instanceof Stopped) return error;
  return new UserError(`Cannot write ${path}: ${messageOf(error).replace(/\.$/, '')}.`);
}

class SheetFile {
  dataRows = 0;
  private readonly start: Place;
  private row: number;

  static async open(job: Job, path: string, part: number): Promise<SheetFile> {
    const { settings, files } = job.context;
    const isReused = settings.ifFileExists === 'reuse' && ((await files.info(path))?.size ?? 0) > 0;
    const source = isReused ? path : settings.usesTemplate ? settings.template : undefined;
    // Held whole and packed, so that the file can be replaced while its parts are still needed.
    const base = source === undefined ? undefined : bytesReader(await readWholeFile(files, source));
    const draft = await draftOf(job, planOf(job, isReused), base, source ?? path).catch((error) =>
      Promise.reject(refusal(path, error)),
    );
    return new SheetFile(job, path, part, draft, isReused && !draft.isNewSheet);
  }

  private constructor(
    private readonly job: Job,
    private readonly path: string,
    readonly part: number,
    private readonly draft: Draft,
    /** As in Hop, a template's sheet counts as a new one. */
    goesOn: boolean,
  ) {
    const { start, appends, offset, emptyRows, header, omitsHeader } = job.context.settings;
    const { row, column } = placeOf(start || 'A1');
    this.start = { row: goesOn ? (appends ? draft.rowCount : row) + offset : row, column };
    this.row = this.start.row + (goesOn ? Math.max(emptyRows, 0) : 0);
    if (this.start.row < 0) throw refusal(path, "'Rows to move the start by' leads above the first row");
    if (column + job.columns.length > draft.maxColumns)
      throw refusal(path, `a sheet has at most ${draft.maxColumns} columns`);
    if (header && !(goesOn && omitsHeader)) this.putTitles();
  }

  put(cells: readonly NewCell[], looks: readonly Look[]): void {
    const { draft } = this;
    const { context } = this.job;
    try {
      if (this.row === draft.maxRows)
        throw new UserError(`a sheet has at most ${draft.maxRows} rows. Set 'Rows in each file'`);
      draft.put(
        { row: this.row++, column: this.start.column },
        cells,
        looks,
        context.settings.method === 'push',
      );
    } catch (error) {
      throw refusal(this.path, error);
    }
  }

  private putTitles(): void {
    const { columns } = this.job;
    if (columns.length > 0)
      this.put(
        columns.map(({ title }) => title),
        columns.map(({ titleLook }) => titleLook),
      );
  }

  async finish(): Promise<void> {
    const { context, outputs } = this.job;
    if (context.settings.footer) this.putTitles();
    context.count('output', this.row - this.start.row);
    const shift =
      context.settings.method === 'push'
        ? { from: this.start.row, by: this.row - this.start.row }
        : undefined;
    const file = await outputs.open(this.path);
    const write = async (bytes: Uint8Array): Promise<void> => {
      await context.checkpoint();
      await file.write(bytes);
    };
    await this.draft.save(write, shift).catch((error) => Promise.reject(refusal(this.path, error)));
  }
}

function planOf({ context: { settings }, columns, calculator }: Job, isReused: boolean): SheetPlan {
  const { sheet, hidesTemplate, activates, fitsColumns, keepsStyles } = settings;
  return {
    name: sheet,
    replaces: settings.ifSheetExists === 'new' && (isReused || !settings.usesTemplate),
    template: settings.usesTemplateSheet ? settings.templateSheet : undefined,
    password: settings.protects ? settings.password : undefined,
    looks: columns.flatMap(({ look, titleLook }) => [look, titleLook]),
    ...{ hidesTemplate, activates, fitsColumns, keepsStyles, calculator },
  };
}

async function draftOf(
  { context, spools }: Job,
  plan: SheetPlan,
  file: ReadableFile | undefined,
  source: string,
): Promise<Draft> {
  const kind = kindOfFile(context.settings);
  if (plan.name === '' || (kind !== 'ods' && /^.{32}|[[\]:*?/\\]|^'|'$/s.test(plan.name)))
    throw new UserError(`a sheet's name has 1 to 31 characters and none of []:*?/\\, unlike '${plan.name}'`);
  const base = file && (await reading(source, () => unwrap(context, file, '')));
  const isXls = base instanceof Uint8Array;
  if (base && kind !== (isXls ? 'xls' : base.has('content.xml') ? 'ods' : 'xlsx'))
    throw new UserError(`${source} is not an ${kind} file`);
  if (isXls || kind === 'xls')
    return (await import('$lib/formats/spreadsheet/xls-writer')).draftXls(isXls ? base : undefined, plan);
  if (kind === 'ods')
    return (await import('$lib/formats/spreadsheet/ods-writer')).draftOds(base, plan, spools.open());
  return (await import('$lib/formats/spreadsheet/xlsx-writer')).draftXlsx(base, plan, spools.open());
}
