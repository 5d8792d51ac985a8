import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { takeColumn } from '$lib/data/column-rows';
import { formatColumn } from '$lib/data/column-text';
import type { ReportProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { OutputFiles, type OutputFile } from './output-files';
import type { TextOutputSettings } from './text-file-output';
import { LinePrinter } from './text-lines';

type Context = TransformContext<TextOutputSettings>;

export async function writeText(context: Context): Promise<void> {
  const { settings } = context;
  const printer = new LinePrinter(context);
  const files = new OutputFiles(context);
  const titles = settings.header || settings.footer ? printer.titles() : new Uint8Array();
  const targets = new Map<string, Target>();
  const targetFor = (name: string): Target => {
    if (!targets.has(name)) targets.set(name, new Target(context, files, name, titles, printer.encoder.mark));
    return targets.get(name)!;
  };

  let latest = settings.pathInField ? undefined : targetFor(settings.path);
  if (!settings.skipIfNoRows) await latest?.open(settings.header);
  let hasRows = false;
  for await (const borrowed of context.input.borrow()) {
    const problems = context.problems(borrowed);
    const batch = borrowed.reportingTo(problems.report);
    const lines = printer.lines(batch, problems.report);
    const rowsByName = settings.pathInField ? groupByName(context, batch, problems.report) : undefined;
    await problems.settle(batch);
    if (!rowsByName) await latest!.write(lines);
    for (const [name, rows] of rowsByName ?? []) {
      await targetFor(name).write(takeColumn(lines, Int32Array.from(rows)) as BytesColumn);
      if (rows.at(-1) === batch.length - 1) latest = targetFor(name);
    }
    hasRows = true;
    await context.output.write(new Batch(context.outputFields, batch.stored, batch.length));
  }

  // As in Hop, only the file of the last row gets these.
  if (settings.footer && hasRows) await latest!.writeLine(titles);
  if (settings.lastLine.trim() !== '') await latest?.writeLine(printer.encoder.text(settings.lastLine));
  await context.checkpoint();
  await files.commit();
}

function groupByName(
  { settings, variables, files }: Context,
  batch: Batch,
  report: ReportProblem,
): Map<string, number[]> {
  const index = requireField(batch.fields, settings.pathField);
  const field = batch.fields[index];
  const names = formatColumn(batch.column(index), field, report);
  const rowsByName = new Map<string, number[]>();
  const rowsByText = new Map<string, number[]>();
  for (let row = 0; row < batch.length; row++) {
    const text = textAt(names, row);
    if (!text) {
      report({ row, field: field.name, message: 'It must hold the name of the file to write.' });
      continue;
    }
    if (!rowsByText.has(text)) {
      // Two spellings of one path must share a file. The added letter keeps a final slash, which resolving drops.
      const name = files.resolve(`${variables.resolve(text)}x`).slice(0, -1);
      if (!rowsByName.has(name)) rowsByName.set(name, []);
      rowsByText.set(text, rowsByName.get(name)!);
    }
    rowsByText.get(text)!.push(row);
  }
  return rowsByName;
}

/** The file of one name, or its numbered files if they are split. */
class Target {
  private readonly splitEvery: number;
  private file: OutputFile | undefined;
  private parts = 0;
  private lines = 0;

  constructor(
    private readonly context: Context,
    private readonly files: OutputFiles,
    private readonly name: string,
    private readonly titles: Uint8Array,
    private readonly mark: Uint8Array,
  ) {
    this.splitEvery = Math.max(0, wholeNumber(context.settings.splitEvery, 'Lines in each file', 0));
  }

  async open(withHeader: boolean): Promise<void> {
    this.file = await this.files.open(this.name, this.splitEvery > 0 ? this.parts++ : undefined);
    if (this.file.continues) return;
    if (this.mark.length > 0) await this.file.write(this.mark);
    if (withHeader) await this.writeLine(this.titles);
  }

  async writeLine(bytes: Uint8Array): Promise<void> {
    if (!this.file) await this.open(false);
    await this.put(bytes, 1);
  }

  async write({ values, offsets, length }: BytesColumn): Promise<void> {
    const { header, footer } = this.context.settings;
    if (!this.file) await this.open(header);
    for (let row = 0; row < length;) {
      if (this.room() === 0) {
        if (footer) await this.writeLine(this.titles);
        await this.open(header);
      }
      const end = Math.min(length, row + (this.room() || this.splitEvery));
      await this.put(values.subarray(offsets[row], offsets[end]), end - row);
      row = end;
    }
  }

  /** The rows that fit before a split. Hop splits wherever all lines so far, and a footer, make a whole multiple. */
  private room(): number {
    if (this.splitEvery === 0) return Infinity;
    const over = (this.lines + Number(this.context.settings.footer)) % this.splitEvery;
    return over === 0 && this.lines > 0 ? 0 : this.splitEvery - over;
  }

  private async put(bytes: Uint8Array, lines: number): Promise<void> {
    await this.file!.write(bytes);
    this.lines += lines;
    this.context.count('output', lines);
  }
}
